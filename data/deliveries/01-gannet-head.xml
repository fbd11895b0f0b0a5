<?xml version="1.0" encoding="UTF-8"?>
<ead xmlns="urn:isbn:1-931666-22-9">
  <eadheader>
    <eadid mainagencycode="XX-SAMPLE">GHL</eadid>
    <filedesc><titlestmt><titleproper>Guide to the Gannet Head Lighthouse records</titleproper></titlestmt></filedesc>
    <profiledesc><langusage><language langcode="eng">English</language></langusage></profiledesc>
  </eadheader>
  <archdesc level="fonds">
    <did>
      <unitid>GHL</unitid>
      <unittitle>Gannet Head Lighthouse records</unittitle>
      <unitdate normal="1871/1962">1871-1962</unitdate>
      <physdesc><extent>4 boxes and 1 portfolio</extent></physdesc>
      <origination><corpname source="XX-SAMPLE" authfilenumber="A1">Gannet Head Lighthouse Trust</corpname></origination>
      <repository><corpname>Sample Archive</corpname></repository>
      <langmaterial><language langcode="eng">English</language></langmaterial>
      <abstract>Logbooks, letters and plans from ninety years of a lighthouse on a rocky coast.</abstract>
    </did>
    <bioghist>
      <p>After nine ships struck the Gannet Stones in a single winter, the shipowners of Port Sallow formed a trust to build a light. The granite tower was lit in 1874.</p>
      <p>The Thorncastle family kept it from 1890 to 1939. It was made automatic in 1962, and the Trust was wound up.</p>
    </bioghist>
    <custodhist><p>Kept in the oil store until 1962, and then in the loft of the harbour office.</p></custodhist>
    <acqinfo><p>Given by the harbour office in 1988.</p></acqinfo>
    <scopecontent>
      <p>The logbooks give an almost unbroken record of the weather. The letters show how the tower was built, supplied and staffed.</p>
    </scopecontent>
    <appraisal><p>Duplicate receipts were destroyed.</p></appraisal>
    <accruals><p>None are expected.</p></accruals>
    <arrangement><p>In three series: logbooks, correspondence, and plans and photographs.</p></arrangement>
    <accessrestrict><p>Open.</p></accessrestrict>
    <userestrict><p>May be copied freely.</p></userestrict>
    <relatedmaterial><p>Ada Thorncastle's own notebooks are in her papers (ATP).</p></relatedmaterial>
    <prefercite><p>Sample Archive, Gannet Head Lighthouse records, GHL.</p></prefercite>
    <note><p>This is sample data. Every person, body, place and record in it is invented.</p></note>
    <controlaccess>
      <subject>Lighthouses</subject>
      <subject>Shipwrecks</subject>
      <subject>Weather</subject>
      <geogname>Gannet Head</geogname>
      <persname source="XX-SAMPLE" authfilenumber="A2">Thorncastle, Ada</persname>
    </controlaccess>
    <dsc>
      <c01 level="series">
        <did>
          <unitid>GHL-1</unitid>
          <unittitle>Keepers' logbooks</unittitle>
          <unitdate normal="1874/1962">1874-1962</unitdate>
          <physdesc><extent>5 volumes</extent></physdesc>
        </did>
        <scopecontent><p>Wind, weather and passing vessels, entered every four hours. The keepers used the margins for birds, visitors and complaints about the coal.</p></scopecontent>
        <c02 level="file">
          <did>
            <unitid>GHL-1-1</unitid>
            <unittitle>Logbook of the first keeper</unittitle>
            <unitdate normal="1874/1889">1874-1889</unitdate>
            <physdesc><extent>1 volume</extent></physdesc>
            <container type="box">1</container>
          </did>
          <scopecontent><p>Opens with the first lighting of the lamp on 1 November 1874.</p></scopecontent>
          <controlaccess><subject>Weather</subject></controlaccess>
        </c02>
        <c02 level="file">
          <did>
            <unitid>GHL-1-2</unitid>
            <unittitle>Logbook, with the great gale</unittitle>
            <unitdate normal="1890/1905">1890-1905</unitdate>
            <physdesc><extent>1 volume</extent></physdesc>
            <container type="box">1</container>
          </did>
          <scopecontent><p>Records the loss of the schooner <emph render="italic">Marigold</emph> on 17 November 1893, and the rescue of her crew of six.</p></scopecontent>
          <controlaccess><subject>Weather</subject><subject>Shipwrecks</subject><persname source="XX-SAMPLE" authfilenumber="A2">Thorncastle, Ada</persname></controlaccess>
        </c02>
        <c02 level="file">
          <did>
            <unitid>GHL-1-3</unitid>
            <unittitle>Logbook kept by Ada Thorncastle</unittitle>
            <unitdate normal="1906/1921">1906-1921</unitdate>
            <physdesc><extent>1 volume</extent></physdesc>
            <origination><persname source="XX-SAMPLE" authfilenumber="A2">Thorncastle, Ada</persname></origination><container type="box">2</container>
          </did>
          <scopecontent><p>Includes a count of migrating birds for every spring and autumn.</p></scopecontent>
          <controlaccess><subject>Birds</subject><subject>Weather</subject></controlaccess>
        </c02>
        <c02 level="file">
          <did>
            <unitid>GHL-1-4</unitid>
            <unittitle>Logbook</unittitle>
            <unitdate normal="1922/1939">1922-1939</unitdate>
            <physdesc><extent>1 volume</extent></physdesc>
            <container type="box">2</container>
          </did>
          <phystech><p>The last twenty leaves are stained by sea water.</p></phystech>
        </c02>
        <c02 level="file">
          <did>
            <unitid>GHL-1-5</unitid>
            <unittitle>Last logbook</unittitle>
            <unitdate normal="1946/1962">1946-1962</unitdate>
            <physdesc><extent>1 volume</extent></physdesc>
            <container type="box">2</container>
          </did>
          <scopecontent><p>Ends on the day that the light was made automatic: “Wind SW 3. Locked the door.”</p></scopecontent>
        </c02>
      </c01>
      <c01 level="series">
        <did>
          <unitid>GHL-2</unitid>
          <unittitle>Correspondence</unittitle>
          <unitdate normal="1871/1958">1871-1958</unitdate>
          <physdesc><extent>2 boxes</extent></physdesc>
        </did>
        <scopecontent><p>Letters received, and copies of letters sent.</p></scopecontent>
        <c02 level="subseries">
          <did>
            <unitid>GHL-2-1</unitid>
            <unittitle>Building the tower</unittitle>
            <unitdate normal="1871/1875">1871-1875</unitdate>
            <physdesc><extent>1 box</extent></physdesc>
          </did>
          <c03 level="item">
            <did>
              <unitid>GHL-2-1-1</unitid>
              <unittitle>Petition of the shipowners of Port Sallow for a light</unittitle>
              <unitdate normal="1871-03-03">3 March 1871</unitdate>
              <physdesc><extent>2 sheets</extent></physdesc>
              <container type="box">3</container>
            </did>
            <scopecontent><p>Signed by 41 owners and masters.</p></scopecontent>
            <controlaccess><subject>Shipwrecks</subject><geogname>Port Sallow</geogname><genreform>Petitions</genreform></controlaccess>
          </c03>
          <c03 level="item">
            <did>
              <unitid>GHL-2-1-2</unitid>
              <unittitle>Estimate for a second-order lens</unittitle>
              <unitdate normal="1873-06">June 1873</unitdate>
              <physdesc><extent>4 pages</extent></physdesc>
              <langmaterial><language langcode="fre">French</language></langmaterial><container type="box">3</container>
            </did>
            <controlaccess><subject>Lighthouses</subject></controlaccess>
          </c03>
          <c03 level="item">
            <did>
              <unitid>GHL-2-1-3</unitid>
              <unittitle>Letter on the granite lost from a barge</unittitle>
              <unitdate normal="1873">c. 1873</unitdate>
              <physdesc><extent>1 sheet</extent></physdesc>
              <container type="box">3</container>
            </did>
            <controlaccess><genreform>Letters</genreform></controlaccess>
          </c03>
        </c02>
        <c02 level="subseries">
          <did>
            <unitid>GHL-2-2</unitid>
            <unittitle>Stores and staff</unittitle>
            <unitdate normal="1875/1958">1875-1958</unitdate>
            <physdesc><extent>1 box</extent></physdesc>
          </did>
          <c03 level="item">
            <did>
              <unitid>GHL-2-2-1</unitid>
              <unittitle>Ada Thorncastle asks to succeed her father as keeper</unittitle>
              <unitdate normal="1906-01-12">12 January 1906</unitdate>
              <physdesc><extent>3 pages</extent></physdesc>
              <origination><persname source="XX-SAMPLE" authfilenumber="A2">Thorncastle, Ada</persname></origination><container type="box">4</container>
            </did>
            <scopecontent><p>“I have kept the light these four winters, and the Trust has not noticed the difference.”</p></scopecontent>
            <controlaccess><persname source="XX-SAMPLE" authfilenumber="A3">Thorncastle, Ivo</persname><genreform>Letters</genreform></controlaccess>
          </c03>
          <c03 level="file">
            <did>
              <unitid>GHL-2-2-2</unitid>
              <unittitle>Orders for oil, wicks and tea</unittitle>
              <unitdate normal="1875/1958">1875-1958</unitdate>
              <physdesc><extent>212 sheets</extent></physdesc>
              <container type="box">4</container>
            </did>
            <controlaccess><subject>Tea</subject></controlaccess>
          </c03>
          <c03 level="file" audience="internal">
            <did>
              <unitid>GHL-2-2-3</unitid>
              <unittitle>Medical reports on assistant keepers</unittitle>
              <unitdate normal="1948/1958">1948-1958</unitdate>
              <physdesc><extent>1 folder</extent></physdesc>
              <container type="box">4</container>
            </did>
            <accessrestrict><p>For staff only: holds details of health.</p></accessrestrict>
          </c03>
        </c02>
      </c01>
      <c01 level="series">
        <did>
          <unitid>GHL-3</unitid>
          <unittitle>Plans and photographs</unittitle>
          <unitdate normal="1872/1939">1872-1930s</unitdate>
          <physdesc><extent>1 portfolio</extent></physdesc>
        </did>
        <c02 level="item">
          <did>
            <unitid>GHL-3-1</unitid>
            <unittitle>Elevation and section of the tower</unittitle>
            <unitdate normal="1872">1872</unitdate>
            <physdesc><extent>1 sheet</extent></physdesc>
          </did>
          <scopecontent><p>Ink and wash, at eight feet to the inch.</p></scopecontent>
          <controlaccess><subject>Lighthouses</subject><genreform>Architectural drawings</genreform></controlaccess>
        </c02>
        <c02 level="item">
          <did>
            <unitid>GHL-3-2</unitid>
            <unittitle>Chart of the Gannet Stones, with wrecks marked</unittitle>
            <unitdate normal="1894">1894</unitdate>
            <physdesc><extent>1 sheet</extent></physdesc>
          </did>
          <controlaccess><subject>Shipwrecks</subject><genreform>Maps</genreform></controlaccess>
        </c02>
        <c02 level="file">
          <did>
            <unitid>GHL-3-3</unitid>
            <unittitle>Album of the keepers' families</unittitle>
            <unitdate normal="1930/1939">1930s</unitdate>
            <physdesc><extent>48 photographs</extent></physdesc>
          </did>
          <controlaccess><genreform>Photographs</genreform></controlaccess>
        </c02>
      </c01>
    </dsc>
  </archdesc>
</ead>
