"""What EAD 2002 and EAD3 both have, under different names."""

from crosswalks.xml.trees import names_in

TERMS = names_in("persname corpname famname name geogname subject genreform occupation function title")
LINKS = names_in(
    """ref ptr extref extptr dao daogrp daoloc archref bibref title linkgrp refloc ptrloc extrefloc extptrloc
    citation"""
)
# From the name in XLink to that in EAD3.
LINK_ATTRIBUTES = {
    "href": "href",
    "title": "linktitle",
    "role": "linkrole",
    "arcrole": "arcrole",
    "show": "show",
    "actuate": "actuate",
}
NUMERATIONS = {
    "arabic": "decimal",
    "upperalpha": "upper-alpha",
    "loweralpha": "lower-alpha",
    "upperroman": "upper-roman",
    "lowerroman": "lower-roman",
}
