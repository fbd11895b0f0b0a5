<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eadheader>
    <eadid mainagencycode="GB-Sample">ALL</eadid>
    <filedesc altrender="{supplied=bf7ef9}">
      <titlestmt>
        <titleproper>Port Sallow Allotment Society</titleproper>
      </titlestmt>
    </filedesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid>ALL</unitid>
      <unittitle>Port Sallow Allotment Society</unittitle>
      <unitdate normal="2003">2003</unitdate>
      <physdesc>
        <extent>1 file</extent>
      </physdesc>
      <origination>
        <name>Port Sallow Allotment Society</name>
      </origination>
    </did>
    <note>
      <p>This is sample data. Everything in it is invented.</p>
    </note>
    <dsc>
      <c level="item">
        <did>
          <unitid>ALL-1</unitid>
          <unittitle>Rules of the society</unittitle>
          <unitdate normal="2003-04-12">2003-04-12</unitdate>
          <physdesc>
            <extent>1 file</extent>
          </physdesc>
          <origination>
            <name>Port Sallow Allotment Society</name>
          </origination>
          <dao xlink:type="simple" xlink:href="../../representations/rep1/data/ALL/ALL-1/rules.txt" xlink:title="rules.txt"/>
        </did>
      </c>
    </dsc>
  </archdesc>
</ead>
