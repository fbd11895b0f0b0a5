<?xml version="1.0" encoding="UTF-8"?>
<eac xmlns="https://archivists.org/ns/eac/v2">
  <control maintenanceStatus="new">
    <recordId>A1</recordId>
    <maintenanceAgency><agencyCode>XX-SAMPLE</agencyCode><agencyName>Sample Archive</agencyName></maintenanceAgency>
    <maintenanceHistory>
      <maintenanceEvent maintenanceEventType="created">
        <agent agentType="machine">A language model</agent>
        <eventDateTime standardDateTime="2024-03-01"/>
      </maintenanceEvent>
    </maintenanceHistory>
  </control>
  <cpfDescription>
    <identity>
      <entityType value="corporateBody"/>
      <nameEntry status="authorized"><part>Gannet Head Lighthouse Trust</part></nameEntry>
      <nameEntry status="alternative"><part>The Light Committee</part></nameEntry>
      <descriptiveNote><p>This is sample data, and is invented.</p></descriptiveNote>
    </identity>
    <description>
      <functions><function><term>Keeping a lighthouse</term></function></functions>
      <existDates><dateRange><fromDate standardDate="1871">1871</fromDate><toDate standardDate="1962">1962</toDate></dateRange></existDates>
      <biogHist>
        <p>Formed by the shipowners of Port Sallow, and paid for by a due of a farthing a ton on passing ships.</p>
      </biogHist>
    </description>
    <relations>
      <relation>
        <targetEntity targetType="person"><part>Thorncastle, Ada</part></targetEntity>
        <targetRole>Keeper</targetRole>
      </relation>
    </relations>
  </cpfDescription>
</eac>
