"""What EAC-CPF 2.0 allows. Each model is a plain sequence; conform.py sees to the few that are more."""

from crosswalks.xml.datatypes import Datatype, is_built_in
from crosswalks.xml.grammar import Grammar

NAMESPACE = "https://archivists.org/ns/eac/v2"
# Any element may have attributes of another namespace. Those that 2.0 does not know move into this one.
KEPT = "https://w3id.org/fondsgraph/kept"

_NOTATION = """
$bare = audience:external,internal id:id
$language = languageOfElement:token scriptOfElement:token
$core = $bare target:references $language
$all = $core conventionDeclarationReference:references maintenanceEventReference:references
    sourceReference:references
$local = localType localTypeDeclarationReference:references
$vocabulary = vocabularySource vocabularySourceURI:uri valueURI:uri
$link = href:uri linkRole:uri linkTitle
$status = status:authorized,alternative
$dates = (date | dateRange | dateSet)
$date = $all $local calendar:token certainty:token era:token notAfter notBefore standardDate
$note = descriptiveNote?

eac: control (cpfDescription | multipleIdentities) @ $bare $language base:uri
control: recordId maintenanceAgency maintenanceHistory sources? (conventionDeclaration | languageDeclaration
    | localControl | localTypeDeclaration | otherRecordId | representation | rightsDeclaration)*
    @ $core base:uri detailLevel:minimal,basic,extended publicationStatus:approved,published,inProcess
    maintenanceStatus!:derived,new,revised,deleted,deletedSplit,deletedMerged,deletedReplaced,cancelled
    languageEncoding:iso639-1,iso639-2b,iso639-3,ietf-bcp-47,otherLanguageEncoding
    scriptEncoding:iso15924,otherScriptEncoding dateEncoding:iso8601,otherDateEncoding
    countryEncoding:iso3166-1,otherCountryEncoding repositoryEncoding:iso15511,otherRepositoryEncoding
recordId shortCode: TEXT @ $core
otherRecordId: TEXT @ $core $local $vocabulary
representation: TEXT @ $core $local $link
maintenanceAgency: agencyCode? agencyName* otherAgencyCode* $note @ $core $vocabulary countryCode:token
agencyCode: TEXT @ $core $vocabulary $status
agencyName: TEXT @ $core $vocabulary
otherAgencyCode: TEXT @ $core $local $vocabulary $status
maintenanceHistory: maintenanceEvent+ @ $core
maintenanceEvent: agent eventDateTime eventDescription*
    @ $core maintenanceEventType!:unknown,cancelled,created,deleted,derived,revised,updated
agent: TEXT @ $core $vocabulary agentType!:unknown,human,machine
eventDateTime: TEXT @ $core standardDateTime:moment
eventDescription: TEXT reference span @ $core
sources: source+ $note @ $core base:uri
source: reference+ citedRange* $note objectXMLWrap? @ $core $link $vocabulary
citedRange: TEXT @ $core unit
conventionDeclaration localTypeDeclaration rightsDeclaration: reference shortCode? $note @ $core $vocabulary
languageDeclaration: $note @ $core languageCode!:token scriptCode:token
localControl: term+ (date | dateRange)? @ $core $local $vocabulary

multipleIdentities: cpfDescription+ @ $bare target:references base:uri
cpfDescription: identity description? relations? alternativeSet? @ $all base:uri
identity: entityType (nameEntry | nameEntrySet)+ otherEntityTypes? identityId* $note
    @ $all $local base:uri identityType:given,acquired
entityType: @ $bare target:references value!:corporateBody,person,family
nameEntry: part+ useDates* @ $all $local $vocabulary $status preferredForm:true,false,1,0
nameEntrySet: nameEntry+ useDates* @ $all $local
part: TEXT @ $all $local
useDates: $dates @ $all
identityId componentEntry relationType targetRole: TEXT @ $all $local $vocabulary

description: demographicDescriptions? functions? languagesUsed? legalStatuses? localDescriptions? mandates?
    occupations? places? (biogHist | existDates | generalContext | structureOrGenealogy)* @ $all base:uri
otherEntityTypes: otherEntityType+ $note @ $all
demographicDescriptions: demographicDescription+ $note @ $all $local
functions: function+ $note @ $all $local
languagesUsed: languageUsed+ $note @ $all $local
legalStatuses: legalStatus+ $note @ $all $local
localDescriptions: localDescription+ $note @ $all $local
mandates: mandate+ $note @ $all $local
occupations: occupation+ $note @ $all $local
places: place+ $note @ $all $local
otherEntityType demographicDescription function legalStatus localDescription mandate occupation:
    term+ $dates? placeName* $note @ $all $local $vocabulary
term: TEXT @ $all
languageUsed: (language | writingSystem)* $note @ $all $local
language: TEXT @ $all languageCode:token
writingSystem: TEXT @ $all scriptCode:token
place: (placeName | placeRole | geographicCoordinates | address | contact)+ $dates? $note
    @ $all $local $vocabulary
placeName: TEXT @ $all $local $vocabulary countryCode:token
placeRole: TEXT @ $all $vocabulary
geographicCoordinates: TEXT @ $all coordinateSystem!
address: addressLine+ @ $all $local
contact: contactLine+ @ $all $local
addressLine: TEXT @ $all $local
    addressLineType:county,country,district,municipality,postBox,postalCode,region,street
contactLine: TEXT @ $all $local $link contactLineType:directions,email,fax,homepage,mobileNumber,phoneNumber
existDates: $dates $note @ $all $local
biogHist: head? abstract? (p | list | chronList)* @ $all $local
generalContext structureOrGenealogy: head? (p | list)* @ $all $local
chronList: chronItem+ @ $all $local
chronItem: $dates event? place? chronItemSet* reference* @ $all $local
chronItemSet: event+ (place | reference)* @ $all
event: TEXT reference span @ $all $local $vocabulary

relations: relation+ $note @ $all base:uri
relation: targetEntity $dates? (place | relationType | targetRole)* $note objectXMLWrap? @ $all
targetEntity: part+ @ $all $vocabulary targetType!:agent,corporateBody,person,family,function,resource
alternativeSet: setComponent+ @ $all base:uri
setComponent: componentEntry* $note objectXMLWrap? @ $all $link
objectXMLWrap: FOREIGN @ $bare target:references

date fromDate: TEXT @ $date status:unknown
toDate: TEXT @ $date status:ongoing,unknown
dateRange: fromDate? toDate? @ $all $local
dateSet: (date | dateRange)+ @ $all $local
descriptiveNote: p+ @ $all
p: TEXT reference span @ $all
abstract item: TEXT reference span @ $all $local
list: head? (item | list)* @ $all $local style listType:ordered,unordered
head: TEXT span @ $all
reference: TEXT span @ $all $link
span: TEXT @ $all $local style
"""


def _is_moment(value: str) -> bool:
    return any(is_built_in(kind, value) for kind in ("date", "gYear", "gYearMonth", "dateTime"))


EAC = Grammar("EAC-CPF 2.0", NAMESPACE, _NOTATION, [Datatype("moment", "an ISO 8601 date", _is_moment)])
