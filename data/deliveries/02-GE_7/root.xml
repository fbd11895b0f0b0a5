<?xml version="1.0" encoding="UTF-8"?>
<mets xmlns="http://www.loc.gov/METS/" xmlns:csip="https://DILCIS.eu/XML/METS/CSIPExtensionMETS"
      OBJID="GE_7" LABEL="მწვანეგორის ჩაის საცდელი სადგურის ფონდი" CHECKSUM="337463a8e462db2896c3182ef0b453e895b938b3fd2331bb7f75078ad4165c60" CHECKSUMTYPE="SHA-256">
  <metsHdr ID="metsHdr" CREATEDATE="2024-03-01T09:00:00" RECORDSTATUS="FINISHED" csip:OAISPACKAGETYPE="SIP">
    <agent ID="agent-1" ROLE="CREATOR" TYPE="ORGANIZATION"><name>მწვანეგორის ჩაის საცდელი სადგური</name></agent>
  </metsHdr>
  <dmdSec ID="dmdSec-GE_7" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_dmdVersion-1.xml" SIZE="1850" CHECKSUM="400328326dfd9294ab0d63bb40cdb3fbcc07a6b4c0bf5f161e5190271303b24a" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_dmdVersion-1.xml" SIZE="1147" CHECKSUM="740d1286cadef7f872e51c9efde93598295d43194244445b213d02d475a2a1a7" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_1" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_1" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_1_dmdVersion-1.xml" SIZE="1259" CHECKSUM="4e1c5fa73094b1583ae89f1f2f5b0c3458cf3199e6af0aeba4bcf138a574690e" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_1_1" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_1_1" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_1_1_dmdVersion-1.xml" SIZE="2120" CHECKSUM="a0e77f11bd159e65c2e363be24be3ab6c1ed0fbfd66c229d10641d08b786ae7e" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_1_2" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_1_2" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_1_2_dmdVersion-1.xml" SIZE="1862" CHECKSUM="a5dbb6c7cb59a57aabea6eaeb95c3b5e5a40c0d8a23b07c8a41d64ba4473a586" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_2" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_2" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_2_dmdVersion-1.xml" SIZE="1080" CHECKSUM="52dfcea70deab6fbdbf71ab73ef59233782eb91acf24efc667aea006d46426cf" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_2_1" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_2_1" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_2_1_dmdVersion-1.xml" SIZE="1921" CHECKSUM="c9921f99e4c6a3df505b1b1c8ef45578de8bf1263649841c7ca244b20da0dff0" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_3" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_3" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_3_dmdVersion-1.xml" SIZE="1090" CHECKSUM="dac8faf68f4fd19312817d94c29a09a45c192e98922740f022c9ea7204104f5d" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <dmdSec ID="dmdSec-GE_7_01_3_1" GROUPID="dmdVersion-1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT">
    <mdRef ID="mdRef-dmdSec-GE_7_01_3_1" MIMETYPE="application/xml" LOCTYPE="URL" MDTYPE="EAD" MDTYPEVERSION="2002"
           LABEL="GE_7_01_3_1_dmdVersion-1.xml" SIZE="1834" CHECKSUM="5fdcb55a139ccb17945ff3208e9c395d1beb83b6a90ea5ff9d6436f6c6ffd6ac" CHECKSUMTYPE="SHA-256"/>
  </dmdSec>
  <amdSec ID="amdSec-GE_7_01_1_1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT"/>
  <amdSec ID="amdSec-GE_7_01_1_2" CREATED="2024-03-01T09:00:00" STATUS="CURRENT"/>
  <amdSec ID="amdSec-GE_7_01_2_1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT"/>
  <amdSec ID="amdSec-GE_7_01_3_1" CREATED="2024-03-01T09:00:00" STATUS="CURRENT"/>
  <fileSec ID="fileSec-GE_7_01_1_1">
    <file ID="file-fileSec-GE_7_01_1_1" MIMETYPE="image/jpeg" OWNERID="https://archive.example/GE_7_01_1_1/1" DMDID="dmdSec-GE_7_01_1_1" AMDID="amdSec-GE_7_01_1_1"
          NAME="GE_7_01_1_1_1.jpg" SIZE="64650" CHECKSUM="d6c8ba7187f88c179ac15207afd4aad6ebea1cc37d9bd9ce085f06f30a906676" CHECKSUMTYPE="SHA-256" CREATED="2024-03-01T09:00:00"/>
  </fileSec>
  <fileSec ID="fileSec-GE_7_01_1_2">
    <file ID="file-fileSec-GE_7_01_1_2" MIMETYPE="image/jpeg" OWNERID="https://archive.example/GE_7_01_1_2/1" DMDID="dmdSec-GE_7_01_1_2" AMDID="amdSec-GE_7_01_1_2"
          NAME="GE_7_01_1_2_1.jpg" SIZE="63970" CHECKSUM="488e7a544145b18fe72ae3f1192e31f3f14efa1e657d78f58207f8bbe07d7f2a" CHECKSUMTYPE="SHA-256" CREATED="2024-03-01T09:00:00"/>
  </fileSec>
  <fileSec ID="fileSec-GE_7_01_2_1">
    <file ID="file-fileSec-GE_7_01_2_1" MIMETYPE="image/jpeg" OWNERID="https://archive.example/GE_7_01_2_1/1" DMDID="dmdSec-GE_7_01_2_1" AMDID="amdSec-GE_7_01_2_1"
          NAME="GE_7_01_2_1_1.jpg" SIZE="41567" CHECKSUM="550cc99942aa113eee547a6372b51c62fb3042df3f2ae4685e07b012efbe8c8a" CHECKSUMTYPE="SHA-256" CREATED="2024-03-01T09:00:00"/>
  </fileSec>
  <fileSec ID="fileSec-GE_7_01_3_1">
    <file ID="file-fileSec-GE_7_01_3_1" MIMETYPE="image/jpeg" OWNERID="https://archive.example/GE_7_01_3_1/1" DMDID="dmdSec-GE_7_01_3_1" AMDID="amdSec-GE_7_01_3_1"
          NAME="GE_7_01_3_1_1.jpg" SIZE="46162" CHECKSUM="2ab859aac1d9c73fa1038a277107fa8313aba52d7faab0c2a217319097170e64" CHECKSUMTYPE="SHA-256" CREATED="2024-03-01T09:00:00"/>
  </fileSec>
</mets>
