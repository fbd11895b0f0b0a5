<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid countrycode="GE">GE_7_01_1_1</eadid>
    <filedesc><titlestmt><titleproper>ბრძანება საცდელი ნაკვეთების გაშენების შესახებ</titleproper></titlestmt></filedesc>
    <profiledesc><langusage><language langcode="geo">ქართული</language></langusage></profiledesc>
  </eadheader>
  <archdesc level="item">
    <did>
      <unitid>GE_7_01_1_1</unitid>
      <unittitle>ბრძანება საცდელი ნაკვეთების გაშენების შესახებ</unittitle>
      <unitdate datechar="creation">14.02.1928</unitdate>
      <unitdate datechar="receipt">26.02.2024</unitdate>
      <origination><corpname authfilenumber="7001">მწვანეგორის ჩაის საცდელი სადგური</corpname></origination>
      <langmaterial><language langcode="geo">ქართული</language></langmaterial>
    </did>
    <odd type="level-number"><p>4</p></odd>
    <odd type="parent-identifier"><p>GE_7_01_1</p></odd>
    <scopecontent><p>ოცდაოთხი ნაკვეთის გაშენება მდინარის მარჯვენა ნაპირზე.</p></scopecontent>
    <accessrestrict><p>შეზღუდვის გარეშე</p></accessrestrict>
    <userestrict><p>შეზღუდვის გარეშე</p></userestrict>
    <relatedmaterial type="document-status"><p>ძირითადი დოკუმენტი</p></relatedmaterial>
    <controlaccess>
      <genreform type="document-type">ნაბეჭდი დოკუმენტი</genreform>
      <genreform type="document-kind">ბრძანება</genreform>
      <subject authfilenumber="701">მეჩაიეობა</subject>
      <geogname>მწვანეგორა</geogname>
      <persname role="mentioned">ნინო ფოთოლაძე</persname>
    </controlaccess>
  </archdesc>
</ead>
