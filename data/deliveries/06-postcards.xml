<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
  <responseDate>2024-03-01T09:00:00Z</responseDate>
  <request verb="ListRecords" metadataPrefix="oai_dc">https://postcards.example/oai</request>
  <ListRecords>
    <record>
      <header><identifier>oai:postcards.example:PSP</identifier><datestamp>2024-03-01</datestamp></header>
      <metadata>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:identifier>PSP</dc:identifier>
          <dc:title>Postcards of Port Sallow</dc:title>
          <dc:date>1904-1931</dc:date>
          <dc:type>Collection</dc:type>
          <dc:creator>Pennywort and Daughter</dc:creator>
          <dc:description>Views sold by a stationer on the quay, some with their senders' messages.</dc:description>
          <dc:description>This is sample data. Every person, body, place and record in it is invented.</dc:description>
          <dc:coverage>Port Sallow</dc:coverage>
          <dc:rights>May be copied freely.</dc:rights>
        </oai_dc:dc>
      </metadata>
    </record>
    <record>
      <header><identifier>oai:postcards.example:PSP-1</identifier><datestamp>2024-03-01</datestamp></header>
      <metadata>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:identifier>PSP-1</dc:identifier>
          <dc:title>The lighthouse from the sea</dc:title>
          <dc:date>1904</dc:date>
          <dc:type>Item</dc:type>
          <dc:type>Postcards</dc:type>
          <dc:publisher>Pennywort and Daughter</dc:publisher>
          <dc:description>Tinted. On the back: “Climbed 112 steps. Saw fog.”</dc:description>
          <dc:subject>Lighthouses</dc:subject>
          <dc:format>9 x 14 cm</dc:format>
          <dc:language>eng</dc:language>
          <dc:relation>Part of: PSP</dc:relation>
        </oai_dc:dc>
      </metadata>
    </record>
    <record>
      <header><identifier>oai:postcards.example:PSP-2</identifier><datestamp>2024-03-01</datestamp></header>
      <metadata>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:identifier>PSP-2</dc:identifier>
          <dc:title>The herring fleet at the quay</dc:title>
          <dc:date>c. 1910</dc:date>
          <dc:type>Item</dc:type>
          <dc:type>Postcards</dc:type>
          <dc:publisher>Pennywort and Daughter</dc:publisher>
          <dc:description>Thirty boats, with gulls added by the printer.</dc:description>
          <dc:subject>Fishing</dc:subject>
          <dc:format>9 x 14 cm</dc:format>
          <dc:language>eng</dc:language>
          <dc:relation>Part of: PSP</dc:relation>
        </oai_dc:dc>
      </metadata>
    </record>
    <record>
      <header><identifier>oai:postcards.example:PSP-3</identifier><datestamp>2024-03-01</datestamp></header>
      <metadata>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:identifier>PSP-3</dc:identifier>
          <dc:title>The figurehead of the Marigold</dc:title>
          <dc:date>1922</dc:date>
          <dc:type>Item</dc:type>
          <dc:type>Postcards</dc:type>
          <dc:publisher>Pennywort and Daughter</dc:publisher>
          <dc:description>Shown over the door of the inn where it hung after the wreck.</dc:description>
          <dc:subject>Shipwrecks</dc:subject>
          <dc:format>9 x 14 cm</dc:format>
          <dc:language>eng</dc:language>
          <dc:relation>Part of: PSP</dc:relation>
        </oai_dc:dc>
      </metadata>
    </record>
    <record>
      <header><identifier>oai:postcards.example:PSP-4</identifier><datestamp>2024-03-01</datestamp></header>
      <metadata>
        <oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
          <dc:identifier>PSP-4</dc:identifier>
          <dc:title>Regatta day</dc:title>
          <dc:date>August 1931</dc:date>
          <dc:type>Item</dc:type>
          <dc:type>Postcards</dc:type>
          <dc:publisher>Pennywort and Daughter</dc:publisher>
          <dc:description>On the back: “Father came last, but dry.”</dc:description>
          <dc:subject>Sailing</dc:subject>
          <dc:format>9 x 14 cm</dc:format>
          <dc:language>eng</dc:language>
          <dc:relation>Part of: PSP</dc:relation>
        </oai_dc:dc>
      </metadata>
    </record>
  </ListRecords>
</OAI-PMH>
