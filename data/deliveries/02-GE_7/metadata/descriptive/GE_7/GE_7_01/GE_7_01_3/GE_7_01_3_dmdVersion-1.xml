<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid countrycode="GE">GE_7_01_3</eadid>
    <filedesc><titlestmt><titleproper>თანამშრომელთა განცხადებები</titleproper></titlestmt></filedesc>
    <profiledesc><langusage><language langcode="geo">ქართული</language></langusage></profiledesc>
  </eadheader>
  <archdesc level="file">
    <did>
      <unitid>GE_7_01_3</unitid>
      <unittitle>თანამშრომელთა განცხადებები</unittitle>
      <unitdate datechar="creation">1958</unitdate>
      <unitdate datechar="receipt">26.02.2024</unitdate>
      <origination><corpname authfilenumber="7001">მწვანეგორის ჩაის საცდელი სადგური</corpname></origination>
      <langmaterial><language langcode="geo">ქართული</language></langmaterial>
    </did>
    <odd type="level-number"><p>3</p></odd>
    <odd type="parent-identifier"><p>GE_7_01</p></odd>
  </archdesc>
</ead>
