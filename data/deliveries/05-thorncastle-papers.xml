<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="http://ead3.archivists.org/schema/">
  <control>
    <recordid>ATP</recordid>
    <filedesc><titlestmt><titleproper>Guide to the Ada Thorncastle papers</titleproper></titlestmt></filedesc>
    <maintenancestatus value="new"/>
    <maintenanceagency><agencycode>XX-SAMPLE</agencycode><agencyname>Sample Archive</agencyname></maintenanceagency>
    <languagedeclaration><language langcode="eng">English</language><script scriptcode="Latn">Latin</script></languagedeclaration>
    <maintenancehistory>
      <maintenanceevent>
        <eventtype value="created"/>
        <eventdatetime standarddatetime="2024-03-01">1 March 2024</eventdatetime>
        <agenttype value="machine"/>
        <agent>A language model</agent>
      </maintenanceevent>
    </maintenancehistory>
  </control>
  <archdesc level="fonds">
    <did>
      <unitid>ATP</unitid>
      <unittitle>Ada Thorncastle papers</unittitle>
      <unitdate normal="1898/1951">1898-1951</unitdate>
      <physdesc>1 box</physdesc>
      <origination><persname source="XX-SAMPLE" identifier="A2"><part>Thorncastle, Ada</part></persname></origination>
      <repository><corpname><part>Sample Archive</part></corpname></repository>
      <langmaterial><language langcode="eng">English</language></langmaterial>
      <abstract>The notebooks and letters of a lighthouse keeper who taught herself natural history.</abstract>
    </did>
    <scopecontent><p>Observations of the birds and plants of Gannet Head, and letters from the naturalists to whom she sent them.</p></scopecontent>
    <accessrestrict><p>Open.</p></accessrestrict>
    <odd><p>This is sample data. Every person, body, place and record in it is invented.</p></odd>
    <controlaccess><subject><part>Birds</part></subject><subject><part>Botany</part></subject><geogname><part>Gannet Head</part></geogname></controlaccess>
    <dsc>
      <c level="series">
        <did>
          <unitid>ATP-1</unitid>
          <unittitle>Notebooks</unittitle>
          <unitdate normal="1898/1947">1898-1947</unitdate>
          <physdesc>3 volumes</physdesc>
        </did>
        <c level="item">
          <did>
            <unitid>ATP-1-1</unitid>
            <unittitle>Birds at the lantern</unittitle>
            <unitdate normal="1898/1921">1898-1921</unitdate>
            <physdesc>1 volume</physdesc>
          </did>
          <scopecontent><p>Every bird that struck or rested on the lantern, with the wind and the hour.</p></scopecontent>
          <controlaccess><subject><part>Birds</part></subject><geogname><part>Gannet Head</part></geogname></controlaccess>
        </c>
        <c level="item">
          <did>
            <unitid>ATP-1-2</unitid>
            <unittitle>Plants of the headland</unittitle>
            <unitdate normal="1910/1938">1910-1938</unitdate>
            <physdesc>1 volume</physdesc>
          </did>
          <scopecontent><p>Lists 214 species, with pressed specimens of 60.</p></scopecontent>
          <controlaccess><subject><part>Botany</part></subject><geogname><part>Gannet Head</part></geogname></controlaccess>
        </c>
        <c level="item">
          <did>
            <unitid>ATP-1-3</unitid>
            <unittitle>Recollections of the great gale</unittitle>
            <unitdate normal="1947">1947</unitdate>
            <physdesc>1 volume</physdesc>
          </did>
          <scopecontent><p>Written at 68: the night of the <emph render="italic">Marigold</emph>, as she saw it from the gallery at 14.</p></scopecontent>
          <controlaccess><subject><part>Shipwrecks</part></subject></controlaccess>
        </c>
      </c>
      <c level="series">
        <did>
          <unitid>ATP-2</unitid>
          <unittitle>Letters from naturalists</unittitle>
          <unitdate normal="1908/1951">1908-1951</unitdate>
          <physdesc>2 folders</physdesc>
        </did>
        <c level="file">
          <did>
            <unitid>ATP-2-1</unitid>
            <unittitle>Letters on ringed swallows</unittitle>
            <unitdate normal="1912/1936">1912-1936</unitdate>
            <physdesc>37 letters</physdesc>
          </did>
          <controlaccess><subject><part>Birds</part></subject><genreform><part>Letters</part></genreform></controlaccess>
        </c>
        <c level="file">
          <did>
            <unitid>ATP-2-2</unitid>
            <unittitle>Letters on an exchange of seeds with a tea station</unittitle>
            <unitdate normal="1928/1931">1928-1931</unitdate>
            <physdesc>6 letters</physdesc>
          </did>
          <scopecontent><p>She was sent tea seedlings, which survived one winter in the lamp room.</p></scopecontent>
          <controlaccess><subject><part>Tea</part></subject><subject><part>Botany</part></subject><genreform><part>Letters</part></genreform></controlaccess>
        </c>
      </c>
    </dsc>
  </archdesc>
</ead>
