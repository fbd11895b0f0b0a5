"""What the versions of EAD agree on."""

from crosswalks.xml.datatypes import matching

_MONTH, _DAY = "(?:0[1-9]|1[0-2])", r"(?:0[1-9]|[12]\d|3[01])"
_DATE = rf"-?[012]\d{{3}}(?:{_MONTH}{_DAY}|-{_MONTH}(?:-{_DAY})?)?"
NORMAL_DATE = matching("dates", "an ISO 8601 date or two, such as 1931-03/1945", f"{_DATE}(?:/{_DATE})?")

# Where a required child or value is missing, the one that is listed first is supplied.
SHORTHANDS = """
$levels = otherlevel,fonds,subfonds,collection,recordgrp,subgrp,series,subseries,class,file,item
$render = render:altrender,bold,italic,underline,smcaps,sub,super,nonproport,singlequote,doublequote,\
bolditalic,boldunderline,boldsmcaps,boldsinglequote,bolddoublequote
$names = name | persname | corpname | famname
$terms = $names | geogname | subject | genreform | occupation | function
$calendar = era:token calendar:token
$align = align:left,right,center,justify,char
$valign = valign:top,middle,bottom
$frame = frame:all,none,top,bottom,topbot,sides
$analog = encodinganalog
"""

XLINK_SHORTHANDS = """
$behaviour = xlink.show:new,replace,embed,other,none xlink.actuate:onLoad,onRequest,other,none
$link = xlink.type:simple xlink.href:uri xlink.role xlink.arcrole xlink.title $behaviour
"""


def components(content: str, attributes: str) -> str:
    """The statements for `c` and for `c01` to `c12`."""
    nested = {"c": "c"} | {f"c{depth:02}": f"c{depth + 1:02}" for depth in range(1, 12)}
    lines = [f"{name}: {content} (thead? {child})* @ {attributes}" for name, child in nested.items()]
    return "\n".join([*lines, f"c12: {content} @ {attributes}"])
