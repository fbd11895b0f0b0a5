<?xml version="1.0" encoding="UTF-8"?>
<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">
  <object xsi:type="intellectualEntity">
    <objectIdentifier>
      <objectIdentifierType>URI</objectIdentifierType>
      <objectIdentifierValue>http://127.0.0.1:8000/id/ALL</objectIdentifierValue>
    </objectIdentifier>
  </object>
  <object xsi:type="intellectualEntity">
    <objectIdentifier>
      <objectIdentifierType>URI</objectIdentifierType>
      <objectIdentifierValue>http://127.0.0.1:8000/id/ALL-1</objectIdentifierValue>
    </objectIdentifier>
  </object>
  <object xsi:type="file">
    <objectIdentifier>
      <objectIdentifierType>URI</objectIdentifierType>
      <objectIdentifierValue>http://127.0.0.1:8000/id/file-kktp5h3khl7xt64n</objectIdentifierValue>
    </objectIdentifier>
    <objectCharacteristics>
      <fixity>
        <messageDigestAlgorithm>SHA-256</messageDigestAlgorithm>
        <messageDigest>3f21150e9e7983a388940785312005db1b31d98a06b06c1556abd2ac541f0d5a</messageDigest>
      </fixity>
      <size>145</size>
      <format>
        <formatDesignation>
          <formatName>Plain Text File</formatName>
        </formatDesignation>
        <formatRegistry>
          <formatRegistryName>PRONOM</formatRegistryName>
          <formatRegistryKey>x-fmt/111</formatRegistryKey>
        </formatRegistry>
        <formatNote>text/plain</formatNote>
      </format>
    </objectCharacteristics>
    <originalName>rules.txt</originalName>
  </object>
</premis>
