<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid countrycode="GE">GE_7</eadid>
    <filedesc><titlestmt><titleproper>მწვანეგორის ჩაის საცდელი სადგურის ფონდი</titleproper></titlestmt></filedesc>
    <profiledesc><langusage><language langcode="geo">ქართული</language></langusage></profiledesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid>GE_7</unitid>
      <unittitle>მწვანეგორის ჩაის საცდელი სადგურის ფონდი</unittitle>
      <unitdate datechar="creation">1928 - 1958</unitdate>
      <unitdate datechar="receipt">26.02.2024</unitdate>
      <origination><corpname authfilenumber="7001">მწვანეგორის ჩაის საცდელი სადგური</corpname></origination>
      <langmaterial><language langcode="geo">ქართული</language></langmaterial>
    </did>
    <odd type="level-number"><p>1</p></odd>
    <scopecontent><p>ბრძანებები, გეგმები და ნახატები ჩაის ახალი ჯიშების გამოცდის შესახებ.</p></scopecontent>
    <bioghist><p>სადგური დაარსდა 1928 წელს, ყინვაგამძლე ჩაის ჯიშების გამოსაყვანად.</p></bioghist>
    <note><p>ეს სანიმუშო მონაცემებია. ყველა პირი, დაწესებულება და დოკუმენტი გამოგონილია.</p><p>This is sample data, the records of a tea research station. Everything in it is invented.</p></note>
  </archdesc>
</ead>
