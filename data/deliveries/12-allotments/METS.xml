<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS" xmlns:sip="https://DILCIS.eu/XML/METS/SIPExtensionMETS" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.loc.gov/METS/ https://www.loc.gov/standards/mets/mets.xsd http://www.w3.org/1999/xlink https://www.loc.gov/standards/xlink/xlink.xsd https://DILCIS.eu/XML/METS/CSIPExtensionMETS https://earkcsip.dilcis.eu/schema/DILCISExtensionMETS.xsd https://DILCIS.eu/XML/METS/SIPExtensionMETS https://earksip.dilcis.eu/schema/DILCISExtensionSIPMETS.xsd" OBJID="ALL" LABEL="Port Sallow Allotment Society" TYPE="Mixed" csip:CONTENTINFORMATIONTYPE="MIXED" PROFILE="https://earksip.dilcis.eu/profile/E-ARK-SIP.xml">
  <metsHdr CREATEDATE="2026-12-21T16:01:20Z" LASTMODDATE="2026-12-21T16:01:20Z" RECORDSTATUS="NEW" csip:OAISPACKAGETYPE="SIP">
    <agent ROLE="CREATOR" TYPE="OTHER" OTHERTYPE="SOFTWARE">
      <name>fondsgraph</name>
      <note csip:NOTETYPE="SOFTWARE VERSION">0.1.0</note>
    </agent>
    <agent ROLE="OTHER" OTHERROLE="SUBMITTER" TYPE="ORGANIZATION">
      <name>archive</name>
      <note csip:NOTETYPE="IDENTIFICATIONCODE">GB-Sample</note>
    </agent>
    <altRecordID TYPE="REFERENCECODE">ALL</altRecordID>
  </metsHdr>
  <dmdSec ID="dmd-ead-1" CREATED="2026-12-21T16:01:20Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/descriptive/ead.xml" MIMETYPE="application/xml" MDTYPE="EAD" MDTYPEVERSION="2002" SIZE="1350" CREATED="2026-12-21T16:01:20Z" CHECKSUM="915e163bf0145c8bacbbcc59dfa5b2f2461cbd7869b55ea83bf5b7018a38f316" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmd-rdf" CREATED="2026-12-21T16:01:20Z" STATUS="CURRENT">
    <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/other/fondsgraph.ttl" MIMETYPE="text/turtle" MDTYPE="OTHER" OTHERMDTYPE="RDF" SIZE="3544" CREATED="2026-12-21T16:01:20Z" CHECKSUM="7b7b5b1857bd83834ef7eed05c4411ffba360e5f8ad8e0928f8d64c571aa604c" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <amdSec ID="amd">
    <digiprovMD ID="amd-premis" CREATED="2026-12-21T16:01:20Z" STATUS="CURRENT">
      <mdRef LOCTYPE="URL" xlink:type="simple" xlink:href="metadata/preservation/premis.xml" MIMETYPE="application/xml" MDTYPE="PREMIS" MDTYPEVERSION="3.0" SIZE="1554" CREATED="2026-12-21T16:01:20Z" CHECKSUM="5668163b112881e72b876fe46ddaee93b3c9e18632b519fad7979e57fd904931" CHECKSUMTYPE="SHA-256"/>
    </digiprovMD>
  </amdSec>
  <fileSec ID="files">
    <fileGrp ID="group-documentation" USE="Documentation">
      <file ID="file-guide" MIMETYPE="text/plain" SIZE="539" CREATED="2026-12-21T16:01:20Z" CHECKSUM="d6aac1e4a2037dfe85b31ef42323f9805964bfbf4c67a4e820b2e7c3dcdafd8b" CHECKSUMTYPE="SHA-256">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="documentation/README.txt"/>
      </file>
    </fileGrp>
    <fileGrp ID="group-schemas" USE="Schemas">
      <file ID="file-schema" MIMETYPE="application/xml" SIZE="863" CREATED="2026-12-21T16:01:20Z" CHECKSUM="713185e200309c4f40a69c329bf4480bc3c81562d7758de0f3c15a67145a3a7f" CHECKSUMTYPE="SHA-256">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="schemas/package.xsd"/>
      </file>
    </fileGrp>
    <fileGrp ID="group-records" USE="Representations/rep1/data" csip:CONTENTINFORMATIONTYPE="MIXED">
      <file ID="file-1" MIMETYPE="text/plain" OWNERID="http://127.0.0.1:8000/id/file-kktp5h3khl7xt64n" sip:FILEFORMATNAME="Plain Text File" sip:FORMATREGISTRY="PRONOM" sip:FORMATREGISTRYKEY="x-fmt/111" SIZE="145" CREATED="2026-12-21T16:01:20Z" CHECKSUM="3f21150e9e7983a388940785312005db1b31d98a06b06c1556abd2ac541f0d5a" CHECKSUMTYPE="SHA-256">
        <FLocat LOCTYPE="URL" xlink:type="simple" xlink:href="representations/rep1/data/ALL/ALL-1/rules.txt"/>
      </file>
    </fileGrp>
  </fileSec>
  <structMap ID="map-csip" TYPE="PHYSICAL" LABEL="CSIP">
    <div ID="div-package" LABEL="ALL">
      <div ID="div-metadata" LABEL="Metadata" DMDID="dmd-ead-1 dmd-rdf" ADMID="amd-premis"/>
      <div ID="div-documentation" LABEL="Documentation">
        <fptr FILEID="group-documentation"/>
      </div>
      <div ID="div-schemas" LABEL="Schemas">
        <fptr FILEID="group-schemas"/>
      </div>
      <div ID="div-records" LABEL="Representations">
        <fptr FILEID="group-records"/>
      </div>
    </div>
  </structMap>
</mets>
