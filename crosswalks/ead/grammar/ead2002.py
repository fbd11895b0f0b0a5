"""EAD 2002, as its W3C schema of 2021 has it."""

from crosswalks.ead.grammar.common import NORMAL_DATE, SHORTHANDS, XLINK_SHORTHANDS, components
from crosswalks.xml.grammar import Grammar

_SHORTHANDS = """
$any = id:id altrender audience:external,internal
$field = $any $analog
$vocabulary = source:token rules:token
$authority = $vocabulary authfilenumber normal
$dated = $calendar normal:dates certainty
$inward = target:reference xpointer
$outward = entityref:entity xpointer
$locator = xlink.type:locator xlink.href!:uri xlink.role xlink.title xlink.label
$rules = colsep:token rowsep:token
$bare = emph lb ptr extptr
$plain = $bare abbr expan
$citations = ref | extref | linkgrp | bibref | title | archref
$phrase = $plain $citations
$data = $terms date num origination repository unitdate unittitle
$displays = list | chronlist | table | address | note
$blocks = p | $displays | blockquote
$unlinked = $plain $data $displays blockquote
$link-parts = resource | arc | ptrloc | extptrloc | refloc | extrefloc
$identity = unittitle | unitid | unitdate | origination | repository | physdesc | physloc | container
    | langmaterial | materialspec | abstract | note | dao | daogrp
$notes = odd | scopecontent | bioghist | custodhist | acqinfo | appraisal | accruals | arrangement | fileplan
    | accessrestrict | userestrict | phystech | otherfindaid | originalsloc | altformavail | relatedmaterial
    | separatedmaterial | bibliography | prefercite | processinfo | controlaccess | index | descgrp
$description = ($notes | note | dao | daogrp | dsc)*
"""

_HEADER = """
ead: eadheader frontmatter? archdesc @ $any relatedencoding
eadheader: eadid filedesc profiledesc? revisiondesc? @ $field relatedencoding findaidstatus:token
    langencoding:token scriptencoding:token dateencoding:token countryencoding:token repositoryencoding:token
eadid: TEXT @ $analog identifier publicid url urn countrycode:token mainagencycode:token
filedesc: titlestmt editionstmt? publicationstmt? seriesstmt? notestmt? @ $field
titlestmt: titleproper+ subtitle* author? sponsor? @ $field
titleproper: TEXT $plain date num @ $field type $render
subtitle: TEXT $plain date num @ $field
editionstmt: (p | edition)+ @ $field
publicationstmt: (p | publisher | address | date | num)+ @ $field
seriesstmt: (p | titleproper | num)+ @ $field
notestmt: note+ @ $field
profiledesc: creation? langusage? descrules? @ $field
creation: TEXT $phrase date @ $field
langusage: TEXT $phrase language @ $field
descrules: TEXT $phrase @ $field
revisiondesc: change+ | list @ $field
change: date item+ @ $field
frontmatter: titlepage? div* @ $any
titlepage: ($blocks | titleproper | subtitle | author | sponsor | publisher | edition | bibseries | date
    | num)+ @ $any
div: head? ($blocks)* div* @ $any
"""

_UNITS = """
archdesc: runner* did $description @ $field level!:$levels otherlevel:token type:token relatedencoding
runner: TEXT $bare @ $any role placement:header,footer,watermark
dsc: head? ($blocks)* (thead? ((c thead?)+ | (c01 thead?)+) | dsc*)
    @ $field type:othertype,combined,analyticover,in-depth othertype:token tpattern:token
did: head? ($identity)+ @ $field
unittitle: TEXT $phrase $terms unitdate date num bibseries edition imprint @ $field label type
unitid: TEXT $phrase @ $field label type identifier countrycode:token repositorycode:token
unitdate: TEXT $phrase @ $field label $dated datechar type:inclusive,bulk
origination: TEXT $phrase $names @ $field label
repository: TEXT $phrase corpname name subarea address @ $field label
physdesc: TEXT $phrase $terms extent dimensions physfacet date @ $field label $vocabulary
extent: TEXT $phrase @ $field label type unit
dimensions: TEXT $phrase dimensions @ $field label type unit
physfacet: TEXT $phrase $terms date @ $field label type unit $vocabulary
physloc: TEXT $phrase @ $field label type parent:references
container: TEXT $phrase @ $field label type:token parent:references
langmaterial: TEXT $phrase language @ $field label
language: TEXT $bare @ $field langcode:token scriptcode:token
materialspec: TEXT $phrase materialspec num @ $field label type
abstract: TEXT $phrase @ $field label type langcode:token
"""

# Each kind of note may hold itself. After its name: what else it may hold, and whether it has a type.
_NOTE_KINDS = {
    "accruals acqinfo appraisal arrangement fileplan prefercite": ("", ""),
    "altformavail originalsloc phystech processinfo userestrict": ("", "type"),
    "accessrestrict": ("| legalstatus", "type"),
    "custodhist": ("| acqinfo", ""),
    "bioghist": ("| dao | daogrp", ""),
    "odd": ("| dao | daogrp", "type"),
    "scopecontent": ("| dao | daogrp | arrangement", ""),
    "bibliography otherfindaid": ("| $citations", ""),
    "relatedmaterial separatedmaterial": ("| $citations", "type"),
    "controlaccess": ("| $terms | title", ""),
}
_NOTES = "\n".join(
    f"{name}: head? ($blocks | {name} {more})+ @ $field {typed}"
    for names, (more, typed) in _NOTE_KINDS.items()
    for name in names.split()
)

_TEXT = """
descgrp: head? ($blocks | $notes)+ @ $field type
legalstatus: TEXT $bare date @ $any type:token
index: head? ($blocks)* (listhead? indexentry+ | index+) @ $field
indexentry: ($terms | title | namegrp) (ref | ptr | ptrgrp)? indexentry* @ $any
namegrp: ($terms | title | note)+ @ $any
ptrgrp: (ref | ptr)+ @ $any
note: ($blocks)+ @ $field type label show:embed,new actuate:onload,onrequest
head: TEXT $bare @ $any althead
p item event: TEXT $unlinked $citations @ $any
blockquote: (p | $displays)+ @ $any
address: addressline+ @ $any
addressline head01 head02: TEXT $bare @ $any
list: head? (item+ | listhead? defitem+) @ $any type:simple,marked,ordered,deflist mark
    numeration:arabic,upperalpha,loweralpha,upperroman,lowerroman continuation:starts,continues
listhead: head01? head02? @ $any
defitem: label item @ $any
label: TEXT $phrase $data @ $any
chronlist: head? listhead? chronitem+ @ $field
chronitem: date (event | eventgrp) @ $any
eventgrp: event+ @ $any
table: head? tgroup+ @ $any $frame $rules pgwide:token
tgroup: colspec* thead? tbody @ $any cols!:token $rules $align
colspec: @ colnum:token colname:token colwidth $rules $align char charoff:token
thead tbody: row+ @ $any $valign
row: entry+ @ $any rowsep:token $valign
entry: TEXT $phrase $data address list note
    @ $any colname:token namest:token nameend:token morerows:token $rules $align $valign char charoff:token
emph: TEXT $phrase @ id:id altrender $render
lb:
abbr: TEXT @ $any expan
expan: TEXT @ $any abbr
date: TEXT $bare @ $field type $dated
num: TEXT $bare @ $field type
author sponsor edition publisher subarea: TEXT $bare @ $field
bibseries: TEXT $bare title num @ $field
imprint: TEXT $bare publisher geogname date @ $field
persname famname name geogname: TEXT $bare @ $field $authority role
corpname: TEXT $bare subarea @ $field $authority role
subject occupation function: TEXT $bare @ $field $authority
genreform: TEXT $bare @ $field $authority type
"""

_LINKS = """
title: TEXT $bare date num @ $field type $render $authority $outward $link
ptr: @ $any $inward $link
extptr: @ $any $outward $link
ref: TEXT $unlinked extref bibref archref title @ $any $inward $link
extref: TEXT $unlinked ref bibref archref title @ $any $outward $link
archref: TEXT $plain $identity ref extref bibref title @ $any $outward $link
bibref: TEXT $plain $names edition imprint bibseries num ref extref archref title @ $field $outward $link
dao: daodesc? @ $any $outward $link
daodesc: head? ($blocks)+ @ $any
daogrp: daodesc? ($link-parts | daoloc)+ @ $any xlink.type:extended xlink.role xlink.title
linkgrp: ($link-parts)+ @ $any xlink.type:extended xlink.role xlink.title
daoloc: daodesc? @ $any $outward $locator
ptrloc: @ $any $inward $locator
extptrloc: @ $any $outward $locator
refloc: TEXT $unlinked @ $any $inward $locator
extrefloc: TEXT $unlinked @ $any $outward $locator
resource: TEXT emph lb @ $any xlink.type:resource xlink.role xlink.title xlink.label
arc: @ $any xlink.type:arc xlink.arcrole xlink.title xlink.from xlink.to $behaviour
"""

_COMPONENTS = components("head? did $description", "$field level:$levels otherlevel:token tpattern:token")

GRAMMAR = Grammar(
    "EAD 2002",
    "urn:isbn:1-931666-22-9",
    "".join([SHORTHANDS, XLINK_SHORTHANDS, _SHORTHANDS, _HEADER, _UNITS, _NOTES, _TEXT, _LINKS, _COMPONENTS]),
    [NORMAL_DATE],
)
