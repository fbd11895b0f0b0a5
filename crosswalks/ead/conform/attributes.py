"""Repairs the attributes of one element, and the ids of a whole tree."""

from crosswalks.ead.conform.draft import Draft, is_internal
from crosswalks.ead.conform.values import as_name, corrected
from crosswalks.xml.checking import SCHEMA_HINTS
from crosswalks.xml.datatypes import is_name
from crosswalks.xml.grammar import ElementRule
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, local_name, names_in, words

_DTD_LINK_ATTRIBUTES = names_in("linktype href role arcrole title show actuate label from to")
# An attribute that takes a list of values, and the one that holds a value from outside the list.
_OPEN_LISTS = {
    "level": "otherlevel",
    "type": "othertype",
    "dsctype": "otherdsctype",
    "daotype": "otherdaotype",
    "relationtype": "otherrelationtype",
    "physdescstructuredtype": "otherphysdescstructuredtype",
}


def is_dtd_link_attribute(rule: ElementRule, key: str) -> bool:
    is_link = f"{{{XLINK}}}type" in rule.attributes
    return is_link and (key in _DTD_LINK_ATTRIBUTES or key in ("entityref", f"{{{XLINK}}}href"))


def repair_attributes(draft: Draft, element: Element, rule: ElementRule) -> None:
    for key, value in element.items():
        datatype = rule.attributes.get(key)
        if key not in SCHEMA_HINTS and not (datatype and datatype.accepts(value)):
            del element.attrib[key]
            _place(draft, element, rule, key, value)
    for key in rule.required:
        if element.get(key) is None:
            element.set(key, _default(element, rule, key))


def repair_closure(draft: Draft, element: Element, rule: ElementRule) -> None:
    """An element that is internal but cannot say so closes its parent, or becomes an internal note."""
    parent = element.getparent()
    if parent is None or "audience" in rule.attributes or not is_internal(element):
        return
    if rule.name == "archdesc":
        parent.set("audience", "internal")
    elif not is_internal(parent) and not draft.pass_closure_up(element):
        draft.turn_into_note(element)


def repair_ids(draft: Draft) -> None:
    faults = list(draft.checker.identity_faults(draft.root))
    if not faults:
        return
    taken = {value.strip() for _, value in draft.checker.attribute_values(draft.root, "id") if is_name(value)}
    renamed: dict[str, str] = {}
    repeats: dict[str, int] = {}
    for fault in faults:
        element, key, value = fault.element, fault.attribute, fault.value.strip()
        del element.attrib[key]
        if key != "id":
            wanted = [value] if key == "target" or value in renamed else value.split()
            names = [renamed.get(name, name) for name in wanted]
            repaired = " ".join(name for name in names if name in taken)
        elif (repaired := _free_name(value, taken, repeats)) and not is_name(value):
            renamed.setdefault(value, repaired)
        if repaired:
            element.set(key, repaired)
        if words(value) - words(repaired):
            draft.keep_value(element, key, value)


def _free_name(value: str, taken: set[str], repeats: dict[str, int]) -> str:
    if not value:
        return ""
    name = stem = as_name(value)
    while name in taken:
        repeats[stem] = repeats.get(stem, 1) + 1
        name = f"{stem}-{repeats[stem]}"
    taken.add(name)
    return name


def _place(draft: Draft, element: Element, rule: ElementRule, key: str, value: str) -> None:
    home = _home(element, rule, key)
    repaired = None
    if home:
        datatype = rule.attributes[home]
        repaired = value if datatype.accepts(value) else corrected(value, datatype)
        other = _OPEN_LISTS.get(home, "")
        if repaired is None and value.strip() and other in datatype.choices and other in rule.attributes:
            element.set(home, other)
            if element.get(other) is None:
                _place(draft, element, rule, other, value)
                return
        if repaired is not None:
            element.set(home, repaired)
    if repaired is None or (repaired != value and words(value) - words(repaired)):
        draft.keep_value(element, key, value)


def _home(element: Element, rule: ElementRule, key: str) -> str:
    """The attribute that a value belongs in, if that is free."""
    name = local_name(key)
    if key == f"{{{XLINK}}}type":
        candidates = [key]
    else:
        candidates = [key, f"{{{XLINK}}}{'type' if name == 'linktype' else name}", name, name.lower()]
        if name == "type":
            del candidates[1]
    return next((home for home in candidates if home in rule.attributes and element.get(home) is None), "")


def _default(element: Element, rule: ElementRule, key: str) -> str:
    if key == "cols":
        return str(max((len(row) for row in element.iterfind("*/{*}row")), default=1))
    return next(iter(rule.attributes[key].choices), "")
