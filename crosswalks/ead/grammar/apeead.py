"""apeEAD 1.5, the part of EAD 2002 that Archives Portal Europe takes."""

from crosswalks.ead.grammar.code_lists import AGENCY_CODE, COUNTRY_CODE, LANGUAGE_CODE, SCRIPT_CODE
from crosswalks.ead.grammar.common import NORMAL_DATE, SHORTHANDS, XLINK_SHORTHANDS
from crosswalks.xml.grammar import Grammar

_SHORTHANDS = """
$any = id:id audience:external,internal
$dated = $calendar normal:dates
$plain = emph | lb | abbr | expan
$blocks = p | list | table
$notes = odd | scopecontent | bioghist | custodhist | acqinfo | appraisal | accruals | arrangement | fileplan
    | accessrestrict | userestrict | phystech | otherfindaid | originalsloc | altformavail | relatedmaterial
    | separatedmaterial | bibliography | prefercite | processinfo | controlaccess
"""

_HEADER = """
ead: eadheader archdesc @ $any
eadheader: eadid filedesc profiledesc? revisiondesc? @ relatedencoding:token
    langencoding:token scriptencoding:token dateencoding:token countryencoding:token repositoryencoding:token
eadid: TEXT @ url identifier! countrycode!:country mainagencycode!:agency
filedesc: titlestmt publicationstmt? seriesstmt? notestmt?
titlestmt: titleproper+ subtitle* author?
titleproper: TEXT emph lb @ type $analog
subtitle: TEXT emph lb
author publisher: TEXT @ $analog
publicationstmt: (p | publisher | address | date)+
seriesstmt: titleproper+
notestmt: note+ @ $any $analog
profiledesc: creation? langusage? descrules?
creation: TEXT date
langusage: TEXT language
descrules: TEXT extref @ $any $analog
revisiondesc: change+ | list @ $any $analog
change: date item+ @ $any $analog
"""

_UNITS = """
archdesc: did ($notes)* dsc* @ level!:fonds otherlevel:token $analog type:token relatedencoding
dsc: (head? ($blocks)* c+)? @ type:othertype
c: did ($notes)* c* @ $any level:$levels otherlevel:token $analog
did: head? (unittitle | unitid | unitdate | origination | repository | physdesc | physloc | container
    | langmaterial | materialspec | note | dao)+
unittitle: TEXT $plain ref @ type $analog
unitid: MIXED ($plain)* | extptr | ref* | title @ type $analog
unitdate date: TEXT @ $dated $analog
origination: TEXT $names @ label $analog
repository: TEXT corpname name address extref
physdesc: TEXT extent dimensions physfacet genreform ref @ $analog
extent: TEXT @ unit
dimensions: TEXT ref @ type unit
physfacet: TEXT ref @ type
physloc: TEXT ref @ id:id label
container: TEXT ref @ id:id type:token parent:references
langmaterial: TEXT language @ $analog
language: TEXT @ langcode:language scriptcode:script $analog
materialspec entry: TEXT ref
dao extptr: @ $link
"""

_TEXT = """
odd custodhist acqinfo appraisal accruals arrangement accessrestrict otherfindaid originalsloc altformavail
    relatedmaterial separatedmaterial prefercite processinfo: head? ($blocks)+ @ $analog
userestrict: head? ($blocks)+ @ type $analog
scopecontent bioghist: head? ($blocks | dao)+ @ $analog
bibliography: head? ($blocks | bibref)+ @ $analog
fileplan: head? ($blocks)+
phystech: head? p+ @ $analog
controlaccess: head? (p | $terms | title)+
note: p+ @ $any type label $analog
head addressline: TEXT
p: TEXT $plain ref extref note
address: addressline+
list: head? item+ @ type:marked,ordered numeration:arabic
item: TEXT emph lb list ref extref
table: head? tgroup+
tgroup: colspec* thead? tbody @ cols!:token
colspec: @ colnum:token colname:token
thead tbody: row+
row: entry+
emph: TEXT @ render:bold,italic
lb:
abbr: TEXT @ expan
expan: TEXT @ abbr
persname famname corpname name geogname subject occupation function genreform title: TEXT @ authfilenumber
bibref: TEXT imprint name title @ $link
imprint: TEXT publisher geogname date
ref: TEXT $plain @ target:reference $link
extref: TEXT @ $link
"""

GRAMMAR = Grammar(
    "apeEAD",
    "urn:isbn:1-931666-22-9",
    "".join([SHORTHANDS, XLINK_SHORTHANDS, _SHORTHANDS, _HEADER, _UNITS, _TEXT]),
    [NORMAL_DATE, AGENCY_CODE, COUNTRY_CODE, LANGUAGE_CODE, SCRIPT_CODE],
)
