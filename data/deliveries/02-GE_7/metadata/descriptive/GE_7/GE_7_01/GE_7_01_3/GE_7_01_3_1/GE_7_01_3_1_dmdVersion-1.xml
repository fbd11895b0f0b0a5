<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid countrycode="GE">GE_7_01_3_1</eadid>
    <filedesc><titlestmt><titleproper>განცხადება შვებულების შესახებ</titleproper></titlestmt></filedesc>
    <profiledesc><langusage><language langcode="geo">ქართული</language></langusage></profiledesc>
  </eadheader>
  <archdesc level="item">
    <did>
      <unitid>GE_7_01_3_1</unitid>
      <unittitle>განცხადება შვებულების შესახებ</unittitle>
      <unitdate datechar="creation">1958-06-09</unitdate>
      <unitdate datechar="receipt">26.02.2024</unitdate>
      <origination><corpname authfilenumber="7001">მწვანეგორის ჩაის საცდელი სადგური</corpname></origination>
      <langmaterial><language langcode="geo">ქართული</language></langmaterial>
    </did>
    <odd type="level-number"><p>4</p></odd>
    <odd type="parent-identifier"><p>GE_7_01_3</p></odd>
    <accessrestrict><p>პერსონალურ მონაცემთა დაცვის შესახებ კანონი</p></accessrestrict>
    <userestrict><p>შეზღუდვის გარეშე</p></userestrict>
    <relatedmaterial type="document-status"><p>ძირითადი დოკუმენტი</p></relatedmaterial>
    <controlaccess>
      <genreform type="document-type">ნაბეჭდი დოკუმენტი</genreform>
      <genreform type="document-kind">განცხადება</genreform>
      <subject authfilenumber="702">კადრები</subject>
      <geogname>მწვანეგორა</geogname>
    </controlaccess>
  </archdesc>
</ead>
