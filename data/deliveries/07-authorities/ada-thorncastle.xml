<?xml version="1.0" encoding="UTF-8"?>
<eac xmlns="https://archivists.org/ns/eac/v2">
  <control maintenanceStatus="new">
    <recordId>A2</recordId>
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
      <entityType value="person"/>
      <nameEntry status="authorized"><part>Thorncastle, Ada</part></nameEntry>
      <descriptiveNote><p>This is sample data, and is invented.</p></descriptiveNote>
    </identity>
    <description>
      <occupations><occupation><term>Lighthouse keeper</term></occupation><occupation><term>Naturalist</term></occupation></occupations>
      <existDates><dateRange><fromDate standardDate="1879">1879</fromDate><toDate standardDate="1953">1953</toDate></dateRange></existDates>
      <biogHist>
        <p>Ada Thorncastle kept the light on Gannet Head for 33 years, and counted the birds that it drew.</p>
        <chronList>
          <chronItem><date>1890</date><event>Came to the lighthouse with her father.</event></chronItem>
          <chronItem><date>1906</date><event>Appointed keeper.</event></chronItem>
          <chronItem><date>1939</date><event>Retired to Port Sallow.</event></chronItem>
        </chronList>
      </biogHist>
    </description>
    <relations>
      <relation>
        <targetEntity targetType="person"><part>Thorncastle, Ivo</part></targetEntity>
        <targetRole>Father</targetRole>
      </relation>
      <relation>
        <targetEntity targetType="corporateBody"><part>Gannet Head Lighthouse Trust</part></targetEntity>
        <targetRole>Employer</targetRole>
      </relation>
    </relations>
  </cpfDescription>
</eac>
