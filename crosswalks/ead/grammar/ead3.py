"""EAD3 1.1.1, without the deprecated elements."""

from crosswalks.ead.grammar.common import SHORTHANDS, components
from crosswalks.xml.datatypes import Datatype, is_built_in
from crosswalks.xml.grammar import Grammar


def _is_moment(value: str) -> bool:
    kinds = ("date", "dateTime", "gYearMonth", "gYear")
    return value[:4] < "2099" and not value[:5].isdigit() and any(is_built_in(kind, value) for kind in kinds)


_MOMENT = Datatype("moment", "an ISO 8601 date or time before 2099", _is_moment)

_SHORTHANDS = """
$wordless = id:id altrender audience:external,internal
$any = $wordless lang:token script:token
$field = $any $analog
$typed = $field localtype
$vocabulary = source rules:token identifier
$behaviour = show:new,replace,embed,other,none actuate:onload,onrequest,other,none
$link = href linktitle linkrole:uri arcrole:uri $behaviour
$pointer = $link target:reference xpointer entityref:entity
$verified = lastdatetimeverified:moment
$dating = $calendar certainty:token
$coverage = coverage:whole,part
$rules = colsep:true,false rowsep:true,false
$plain = emph lb ptr abbr expan foreign
$phrase = $plain ref
$points = $terms | title
$data = $points date num quote footnote
$blocks = p | list | chronlist | table | blockquote
$dates = datesingle | daterange | dateset
$notes = odd | scopecontent | bioghist | custodhist | acqinfo | appraisal | accruals | arrangement | fileplan
    | accessrestrict | userestrict | phystech | otherfindaid | originalsloc | altformavail | relatedmaterial
    | separatedmaterial | bibliography | prefercite | processinfo | controlaccess | index | legalstatus
    | relations
"""

_CONTROL = """
ead: control archdesc @ $any relatedencoding base:uri
control: recordid otherrecordid* representation* filedesc maintenancestatus publicationstatus?
    maintenanceagency languagedeclaration* conventiondeclaration* rightsdeclaration* localtypedeclaration*
    localcontrol* maintenancehistory sources?
    @ $field relatedencoding base:uri langencoding:otherlangencoding,iso639-1,iso639-2b,iso639-3
    scriptencoding:otherscriptencoding,iso15924 dateencoding:otherdateencoding,iso8601
    countryencoding:othercountryencoding,iso3166-1 repositoryencoding:otherrepositoryencoding,iso15511
recordid: TEXT @ $field instanceurl:uri
otherrecordid agencycode otheragencycode agencyname eventdescription: TEXT @ $typed
representation: TEXT @ $typed $link
filedesc: titlestmt editionstmt? publicationstmt? seriesstmt? notestmt? @ $field
titlestmt: titleproper+ subtitle* author* sponsor* @ $field
titleproper: TEXT $phrase @ $typed $render
subtitle author sponsor edition publisher num: TEXT $phrase @ $typed
editionstmt: (p | edition)+ @ $field
publicationstmt: (p | publisher | address | date | num)+ @ $field
seriesstmt: (p | titleproper | num)+ @ $field
notestmt: controlnote+ @ $field
controlnote: ($blocks)+ @ $typed
maintenancestatus: TEXT @ $field value!:derived,new,revised,cancelled,deleted,deletedsplit,deletedmerged,\
deletedreplaced
publicationstatus: TEXT @ $field value!:inprocess,approved,published
maintenanceagency: agencycode? otheragencycode* agencyname+ descriptivenote? @ $field countrycode:token
languagedeclaration: language script descriptivenote? @ $field
conventiondeclaration rightsdeclaration: abbr? citation descriptivenote? @ $typed
localtypedeclaration: abbr? citation descriptivenote? @ $field
citation: TEXT $phrase @ $field $link $verified
localcontrol: term? (datesingle | daterange)? @ $typed
term: TEXT @ $field $vocabulary $verified transliteration:token
maintenancehistory: maintenanceevent+ @ $field
maintenanceevent: eventtype eventdatetime agenttype agent eventdescription* @ $field
eventtype: TEXT @ $field value!:unknown,created,revised,updated,derived,cancelled,deleted
eventdatetime: TEXT @ $field standarddatetime:moment
agenttype: TEXT @ $field value!:unknown,human,machine
agent: TEXT @ $field
sources: source+ @ $typed base:uri
source: sourceentry* objectxmlwrap? descriptivenote? @ $field $link $verified
sourceentry: TEXT @ $field transliteration:token
"""

_UNITS = """
archdesc: did ($notes | dsc)* @ $typed level!:$levels otherlevel relatedencoding base:uri
dsc: head? ($blocks)* thead? (c+ | c01+)?
    @ $field dsctype:otherdsctype,combined,analyticover,in-depth otherdsctype
did: head? (unittitle | unitid | unitdate | unitdatestructured | origination | repository | physdesc
    | physdescstructured | physdescset | physloc | container | langmaterial | materialspec | abstract
    | didnote | dao | daoset)+ @ $field
unittitle: TEXT $phrase $data @ $typed label normal
unitid: TEXT $phrase @ $typed label identifier countrycode:token repositorycode
unitdate: TEXT $phrase @ $field label $dating datechar normal unitdatetype:inclusive,bulk
unitdatestructured: $dates @ $field label $dating datechar unitdatetype:inclusive,bulk
datesingle fromdate todate: TEXT $phrase @ $any localtype standarddate notbefore notafter
daterange: fromdate? todate? @ $any localtype
dateset: (datesingle | daterange) (datesingle | daterange)+ @ $any localtype
origination: ($names)+ @ $typed label
repository: (corpname | name | persname | famname)+ address? @ $typed label
physdesc materialspec didnote: TEXT $phrase @ $typed label
physdescstructured: quantity unittype (physfacet | dimensions)* descriptivenote?
    @ $field label coverage!:whole,part otherphysdescstructuredtype
    physdescstructuredtype!:otherphysdescstructuredtype,carrier,materialtype,spaceoccupied
physdescset: physdescstructured physdescstructured+ @ $field label $coverage parallel:true,false
quantity: TEXT @ $field approximate:true,false
unittype: TEXT @ $field $vocabulary
physfacet: TEXT $phrase $data @ $typed $vocabulary
dimensions: TEXT $phrase dimensions @ $typed unit
physloc: TEXT $phrase @ $typed label parent:references
container: TEXT $phrase @ $typed label parent:references containerid
langmaterial: (language | languageset)+ descriptivenote? @ $field label
languageset: language+ script+ descriptivenote? @ $field
language: TEXT @ $field label langcode:token
script: TEXT @ $field label scriptcode:token
abstract: TEXT $phrase $data @ $typed label
dao: descriptivenote? @ $typed label $link $coverage identifier xpointer entityref:entity
    daotype!:unknown,borndigital,derived,otherdaotype otherdaotype
daoset: dao dao+ descriptivenote? @ $typed label $coverage base:uri
relations: relation+ @ $typed base:uri
relation: relationentry* objectxmlwrap? ($dates)? geogname? descriptivenote? @ $field $link $verified
    relationtype!:otherrelationtype,cpfrelation,resourcerelation,functionrelation otherrelationtype
relationentry: TEXT @ $typed transliteration:token
objectxmlwrap: FOREIGN @ $any
"""

# Each kind of note may hold itself, and what follows its name.
_NOTE_KINDS = {
    "odd scopecontent bioghist custodhist acqinfo appraisal accruals arrangement fileplan": "",
    "accessrestrict userestrict legalstatus phystech originalsloc altformavail prefercite processinfo": "",
    "bibliography otherfindaid relatedmaterial separatedmaterial": "| archref | bibref",
    "controlaccess": "| $points",
}
_NOTES = "\n".join(
    f"{name}: head? ($blocks | {name} {more})+ @ $typed"
    for names, more in _NOTE_KINDS.items()
    for name in names.split()
)

_TEXT = """
index: head? ($blocks)* (listhead? indexentry+ | index+) @ $typed
indexentry: ($points | namegrp) (ref | ptr | ptrgrp)? indexentry* @ $any
namegrp: ($points)+ @ $any
ptrgrp: (ref | ptr)+ @ $any
descriptivenote: p+ @ $field
footnote: ($blocks)+ @ $any localtype $behaviour
head: TEXT $phrase @ $any althead
p item: TEXT $phrase $data list @ $any
event: TEXT $phrase $data list @ $any localtype
blockquote: (p | list | chronlist | table)+ @ $any
address: addressline+ @ $any
addressline: TEXT $phrase @ $any localtype
list: head? (item+ | listhead? defitem+) @ $any listtype:unordered,ordered,deflist
    mark:disc,circle,square,none,inherit numeration:decimal,decimal-leading-zero,lower-roman,upper-roman,\
lower-alpha,upper-alpha,lower-latin,upper-latin,lower-greek,armenian,georgian,inherit
listhead: head01? head02? head03? @ $any
defitem: label item @ $any
label head01 head02 head03: TEXT $phrase @ $any
chronlist: head? listhead? chronitem+ @ $typed
chronitem: ($dates) (geogname? event | chronitemset+) @ $any localtype
chronitemset: geogname* event+ @ $any
table: head? tgroup+ @ $any $frame $rules pgwide:true,false
tgroup: colspec* thead? tbody @ $any cols!:token $rules $align
colspec: @ colnum:token colname:token colwidth $rules $align char charoff:token
thead tbody: row+ @ $any $valign
row: entry+ @ $any rowsep:true,false $valign
entry: TEXT $phrase $data list
    @ $any colname:token namest:token nameend:token morerows:token $rules $align $valign char charoff:token
emph: TEXT $phrase @ $any $render
foreign: TEXT @ $any $render
quote: TEXT $phrase @ $any localtype $render
lb:
abbr: TEXT @ $any expan
expan: TEXT @ $any abbr
date: TEXT $phrase @ $typed $dating normal
persname corpname famname name subject genreform occupation function: part+
    @ $typed $vocabulary normal relator
geogname: part+ geographiccoordinates* @ $typed $vocabulary normal relator
geographiccoordinates: TEXT @ $any coordinatesystem!
title: part+ @ $typed $vocabulary normal relator $render
part: TEXT $phrase date @ $typed $vocabulary
archref bibref: TEXT $phrase $data @ $field
ptr: @ $wordless $pointer
ref: TEXT $plain $data @ $any $pointer
"""

_COMPONENTS = components("head? did ($notes)*", "$field level:$levels otherlevel base:uri")

GRAMMAR = Grammar(
    "EAD3",
    "http://ead3.archivists.org/schema/",
    "".join([SHORTHANDS, _SHORTHANDS, _CONTROL, _UNITS, _NOTES, _TEXT, _COMPONENTS]),
    [_MOMENT],
)
