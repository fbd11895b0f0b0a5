<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid countrycode="GE">GE_7_01_1_2</eadid>
    <filedesc><titlestmt><titleproper>საცდელი ნაკვეთების გეგმა</titleproper></titlestmt></filedesc>
    <profiledesc><langusage><language langcode="geo">ქართული</language></langusage></profiledesc>
  </eadheader>
  <archdesc level="item">
    <did>
      <unitid>GE_7_01_1_2</unitid>
      <unittitle>საცდელი ნაკვეთების გეგმა</unittitle>
      <unitdate datechar="creation">20.03.1928</unitdate>
      <unitdate datechar="receipt">26.02.2024</unitdate>
      <origination><corpname authfilenumber="7001">მწვანეგორის ჩაის საცდელი სადგური</corpname></origination>
      <langmaterial><language langcode="geo">ქართული</language></langmaterial>
    </did>
    <odd type="level-number"><p>4</p></odd>
    <odd type="parent-identifier"><p>GE_7_01_1</p></odd>
    <scopecontent><p>ფერადი გეგმა ნაკვეთების ნომრებით.</p></scopecontent>
    <accessrestrict><p>შეზღუდვის გარეშე</p></accessrestrict>
    <userestrict><p>შეზღუდვის გარეშე</p></userestrict>
    <relatedmaterial type="document-status"><p>ძირითადი დოკუმენტი</p></relatedmaterial>
    <controlaccess>
      <genreform type="document-type">მიწის ნაკვეთის გეგმა</genreform>
      <genreform type="document-kind">გეგმა</genreform>
      <subject authfilenumber="701">მეჩაიეობა</subject>
      <geogname>მწვანეგორა</geogname>
    </controlaccess>
  </archdesc>
</ead>
