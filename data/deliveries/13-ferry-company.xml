<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid mainagencycode="GB-Sample" countrycode="GB" identifier="GB-Sample_FER">FER</eadid>
    <filedesc>
      <titlestmt>
        <titleproper>Sallow Ferry Company</titleproper>
      </titlestmt>
    </filedesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid>FER</unitid>
      <unittitle>Sallow Ferry Company</unittitle>
      <unitdate normal="1902/1938">1902-1938</unitdate>
      <physdesc>
        <extent>1 box</extent>
      </physdesc>
      <origination>
        <name>Sallow Ferry Company</name>
      </origination>
      <note>
        <p>This is sample data. Everything in it is invented.</p>
      </note>
    </did>
    <dsc>
      <c level="file">
        <did>
          <unitid>FER-1</unitid>
          <unittitle>Timetables and fares</unittitle>
          <unitdate normal="1902/1938">1902-1938</unitdate>
          <physdesc>
            <extent>1 folder</extent>
          </physdesc>
          <origination>
            <name>Sallow Ferry Company</name>
          </origination>
        </did>
      </c>
    </dsc>
  </archdesc>
</ead>
