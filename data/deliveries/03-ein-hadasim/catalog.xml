<?xml version="1.0" encoding="UTF-8"?>
<ead>
  <eadheader>
    <eadid repositoryCode="XX-SAMPLE" countryCode="IL" identifier="EH">EH</eadid>
    <profiledesc><creation><date normal="2024-03-01"/></creation><descrules>ISAD(G)</descrules></profiledesc>
    <revisiondesc><change><date normal="2024-03-04"/><item>נוספו סריקות</item></change></revisiondesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid>EH</unitid>
      <unittitle><title><language langcode="heb">ארכיון מושב עין הדסים</language><language langcode="eng">Ein Hadasim village archive</language></title></unittitle>
      <unitdate normal="1934/1984"/>
      <physdesc><extent>3 מכלים</extent></physdesc>
      <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
      <langmaterial><language langcode="heb" scriptcode="Hebr"/></langmaterial>
    </did>
    <scopecontent><p>פרוטוקולים, מפות, כרזות והקלטות מחמישים שנותיו הראשונות של המושב.</p></scopecontent>
    <bioghist><p>המושב נוסד בשנת 1934 בידי תשע משפחות.</p></bioghist>
    <note><p>אלה נתונים לדוגמה. כל האנשים, המקומות והמסמכים בדויים.</p><p>This is sample data. Everything in it is invented.</p></note>
    <dsc>
      <c level="series">
        <did>
          <unitid>EH-1</unitid>
          <unittitle><title><language langcode="heb">פרוטוקולים</language><language langcode="eng">Minutes</language></title></unittitle>
          <unitdate normal="1934/1961"/>
          <physdesc><extent>2 מכלים</extent></physdesc>
          <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
        </did>
        <c level="item">
          <did>
            <unitid>EH-1-1</unitid>
            <unittitle><title><language langcode="heb">פרוטוקול האספה הראשונה</language><language langcode="eng">Minutes of the first meeting</language></title></unittitle>
            <unitdate normal="1934-10-21"/>
            <physdesc><extent>2 עמודים</extent></physdesc>
            <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname><persname role="author">מרים שתילי</persname></origination>
          </did>
          <scopecontent><p>החלטות על חפירת באר, חלוקת האדמה ופתיחת ספרייה.</p></scopecontent>
          <digitalCopies><file type="image" path="copies/minutes-1.jpg"/><file type="image" path="copies/minutes-2.jpg"/></digitalCopies>
        </c>
        <c level="file">
          <did>
            <unitid>EH-1-2</unitid>
            <unittitle><title><language langcode="heb">ועדת המים</language><language langcode="eng">The water committee</language></title></unittitle>
            <unitdate normal="1935/1961"/>
            <physdesc><extent>תיק אחד</extent></physdesc>
            <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
          </did>
          <scopecontent><p>תורנויות השקיה ותיקוני המשאבה.</p></scopecontent>
        </c>
      </c>
      <c level="series">
        <did>
          <unitid>EH-2</unitid>
          <unittitle><title><language langcode="heb">מפות, כרזות והקלטות</language><language langcode="eng">Maps, posters and recordings</language></title></unittitle>
          <unitdate normal="1935/1984"/>
          <physdesc><extent>3 פריטים</extent></physdesc>
          <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
        </did>
        <c level="item">
          <did>
            <unitid>EH-2-1</unitid>
            <unittitle><title><language langcode="heb">מפת החלקות</language><language langcode="eng">Map of the plots</language></title></unittitle>
            <unitdate normal="1935"/>
            <physdesc><extent>גיליון אחד</extent><genreform type="map"/><dimensions type="width" unit="centimeters" formattedValue="70"/><dimensions type="height" unit="centimeters" formattedValue="50"/></physdesc>
            <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
          </did>
          <scopecontent><p>עשרים וארבע החלקות הראשונות, על גדת הנחל.</p></scopecontent>
          <genreSpecificData><maps><type value="cadastral"/><scale value="2500" system="metric"/></maps></genreSpecificData>
          <geographicalLocation><location coordinateSystem="WGS-84" geoType="point"><vertex><latitude>32.65</latitude><longitude>35.25</longitude></vertex></location><context>מרכז המושב</context></geographicalLocation>
          <digitalCopies><file type="image" path="copies/plots.jpg"/></digitalCopies>
        </c>
        <c level="item">
          <did>
            <unitid>EH-2-2</unitid>
            <unittitle><title><language langcode="heb">כרזה לחג הביכורים</language><language langcode="eng">Poster for the feast of first fruits</language></title></unittitle>
            <unitdate>סיון תשי"ב</unitdate>
            <physdesc><extent>כרזה אחת</extent><genreform type="poster"/><dimensions type="width" unit="centimeters" formattedValue="50"/><dimensions type="height" unit="centimeters" formattedValue="70"/></physdesc>
            <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
          </did>
          <controlaccess><subject>שבועות</subject></controlaccess>
          <digitalCopies><file type="image" path="copies/poster.jpg"/></digitalCopies>
        </c>
        <c level="item">
          <did>
            <unitid>EH-2-3</unitid>
            <unittitle><title><language langcode="heb">ריאיון עם מרים שתילי</language><language langcode="eng">Interview with Miriam Shtili</language></title></unittitle>
            <unitdate normal="1984-10-21"/>
            <physdesc><extent>קלטת אחת</extent><genreform type="oral history"/><dimensions type="duration" unit="minute" formattedValue="52"/></physdesc>
            <origination><corpname role="creator" source="XX-SAMPLE" authfilenumber="A4">ועד מושב עין הדסים</corpname></origination>
          </did>
          <scopecontent><p>זיכרונות מן השנה הראשונה, במלאת חמישים שנה למושב.</p></scopecontent>
          <genreSpecificData><oralHistory><interviewee>מרים שתילי</interviewee><isTranscribed>false</isTranscribed></oralHistory></genreSpecificData>
        </c>
      </c>
    </dsc>
  </archdesc>
</ead>
