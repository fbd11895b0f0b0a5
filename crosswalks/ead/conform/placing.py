"""Finds a place for each child, and each run of text, that its parent does not allow."""

from functools import cache

from lxml import etree

from crosswalks.ead.conform.draft import COMPONENTS, UNITS, Draft, is_internal
from crosswalks.xml.grammar import ElementRule, Grammar
from crosswalks.xml.trees import (
    Element,
    add_text_before,
    append_text,
    detach,
    has_own_text,
    is_blank,
    name_of,
    names_in,
    namespace_of,
    words,
    wrap,
)

_TEXT = ""
# Elements that add little meaning of their own, so that others may be wrapped in them; best first.
_WRAPPERS = names_in(
    """p part item addressline entry event didnote controlaccess odd note controlnote name corpname
    descriptivenote daodesc notestmt address list row tbody tgroup indexentry change div"""
)
_NEAR_EQUIVALENTS = {
    "unitdate": ("date",),
    "date": ("unitdate",),
    "unittitle": ("title",),
    "persname": ("name",),
    "famname": ("name",),
    "corpname": ("name",),
    "ref": ("extref",),
    "extref": ("ref",),
    "ptr": ("extptr",),
    "extptr": ("extref", "ref"),
    "daoloc": ("dao",),
    "dao": ("daoloc",),
    # HTML, as word processors and web forms leave it.
    "br": ("lb",),
    "a": ("extref", "ref"),
    "ul": ("list",),
    "ol": ("list",),
    "li": ("item",),
}
_EMPHASES = {"b": "bold", "strong": "bold", "i": "italic", "em": "italic", "u": "underline", "sup": "super"}
_UNKNOWN_NAMESPACE = "urn:fondsgraph:embedded"


def place_children(draft: Draft, parent: Element, rule: ElementRule) -> bool:
    """Whether anything had to be placed. The parent is then looked at again."""
    if rule.holds_foreign:
        _repair_embedded(draft, parent)
        return True
    strays = [child for child in parent.iterchildren(etree.Element) if not _fits(draft, rule, child)]
    strays = [child for child in strays if not _adopt(draft, rule, child)]
    if not rule.holds_text and (has_own_text(parent) or (parent.text and not rule.children)):
        _wrap_text(draft, parent, rule)
    elif not strays:
        return False
    for child in strays:
        if child.getparent() is not parent or _fits(draft, rule, child):
            continue
        if name_of(child) in COMPONENTS:
            _place_component(draft, parent, child)
        elif rule.holds_text:
            _place_in_text(draft, parent, child)
        else:
            _place_among_elements(draft, parent, child)
    draft.revisit(parent)
    return True


def unnumber_components(draft: Draft, element: Element) -> None:
    """Plain `c` nests to any depth and is never out of step."""
    top = [element, *(above for above in element.iterancestors() if name_of(above) in {*COMPONENTS, "dsc"})][
        -1
    ]
    for component in list(top.iter(*(f"{{*}}{name}" for name in COMPONENTS - {"c"}))):
        draft.rename(component, "c")
    draft.revisit(top)


def _fits(draft: Draft, rule: ElementRule, child: Element) -> bool:
    known = draft.checker.rules.get(child.tag)
    return known is not None and known.name in rule.children


def _adopt(draft: Draft, rule: ElementRule, child: Element) -> bool:
    """Correct a child's namespace or name. Returns whether its parent then allows it."""
    name = name_of(child).lower()
    if name in _EMPHASES and "emph" in rule.children:
        child.set("render", child.get("render", _EMPHASES[name]))
        name = "emph"
    if name not in rule.children:
        name = next((other for other in _NEAR_EQUIVALENTS.get(name, ()) if other in rule.children), name)
    if name in draft.grammar.rules and child.tag != draft.grammar.tag(name):
        draft.rename(child, name)
    return name in rule.children


def _place_component(draft: Draft, parent: Element, child: Element) -> None:
    if name_of(parent) == "archdesc":
        previous = child.getprevious()
        if previous is not None and name_of(previous) == "dsc" and not is_internal(previous):
            draft.move(child, previous)
        else:
            draft.revisit(wrap(child, draft.grammar.tag("dsc")))
    elif name_of(parent) in {*COMPONENTS, "dsc"}:
        unnumber_components(draft, parent)
    else:
        draft.rename(child, name_of(child))
        draft.release_components(parent)


def _place_in_text(draft: Draft, parent: Element, child: Element) -> None:
    rule = draft.checker.rules.get(child.tag)
    if name_of(child) == "addressline" and draft.grammar.allows(name_of(parent), "address"):
        _wrap_in(draft, child, ("address",))
        return
    above = parent.getparent()
    is_field = above is not None and name_of(above) == "did" and name_of(child) != "unitdate"
    # In running text, a title or an origination is that of something cited, and not of this unit.
    is_cited = draft.grammar.allows("did", name_of(child)) and not name_of(child).startswith(("dao", "note"))
    if (
        rule
        and (is_field or not (rule.holds_text or is_cited))
        and (_to_unit(draft, child) or _lift(draft, child))
    ):
        return
    flatten(draft, parent, child)


def flatten(draft: Draft, parent: Element, child: Element) -> None:
    """Make a child part of its parent's text."""
    if is_internal(child) and not is_internal(parent) and not draft.pass_closure_up(child):
        draft.turn_into_note(child)
        return
    if name_of(child) in ("p", "item", "addressline", "head", "lb", "row", "entry", "label", "event"):
        add_text_before(child, " ")
        append_text(child, " ")
    draft.dissolve(child)


def _place_among_elements(draft: Draft, parent: Element, child: Element) -> None:
    name = name_of(child)
    if child.tag in draft.checker.rules:
        is_remark = name == "note" and name_of(parent) not in UNITS
        if name != "dsc" and not is_remark and not _is_in_own_kind(child) and _to_unit(draft, child):
            return
        if path := _path(draft.grammar, name_of(parent), name):
            _wrap_in(draft, child, path)
            return
        if not _is_in_own_kind(child) and not has_own_text(child) and _lift(draft, child):
            return
    path = _path(draft.grammar, name_of(parent), _TEXT)
    is_text = has_own_text(child) or (bool(path) and name in ("archref", "bibref"))
    if len(child) and not is_text:
        draft.dissolve(child)
    elif path and is_text:
        _wrap_in(draft, child, path[:-1])
        draft.moved[f"<{name}> in <{name_of(parent)}>"] += 1
        draft.rename(child, path[-1])
    elif is_internal(child) or has_own_text(child):
        draft.turn_into_note(child)
    else:
        draft.dissolve(child)


def _is_in_own_kind(element: Element) -> bool:
    parent = element.getparent()
    return parent is not None and parent.tag == element.tag


def _wrap_text(draft: Draft, parent: Element, rule: ElementRule) -> None:
    """Each run of text goes in a wrapper, with the inline elements that are part of it."""
    path = _path(draft.grammar, rule.name, _TEXT)
    inline = draft.grammar.rules[path[-1] if path else "p"].children
    runs = [draft.new(path[-1] if path else "p")]
    runs[0].text, parent.text = parent.text, None
    children = list(parent)
    parent.insert(0, runs[0])
    for child in children:
        if name_of(child) in inline and not _fits(draft, rule, child):
            runs[-1].append(child)
        else:
            runs.append(draft.new(name_of(runs[0])))
            runs[-1].text, child.tail = child.tail, None
            child.addnext(runs[-1])
    for run in runs:
        # Outside prose, what has no words is only punctuation between elements.
        is_prose = "p" in rule.children and not is_blank(run.text)
        if not len(run) and not is_prose and not words(run.text or ""):
            detach(run)
        elif path:
            _wrap_in(draft, run, path[:-1])
        else:
            draft.turn_into_note(run)


def _wrap_in(draft: Draft, element: Element, path: tuple[str, ...]) -> None:
    for name in reversed(path):
        element = wrap(element, draft.grammar.tag(name))
        draft.revisit(element)


def _to_unit(draft: Draft, child: Element) -> bool:
    """Move a field to where its unit has such fields."""
    unit, name = draft.unit_of(child), name_of(child)
    if unit is None or name in UNITS or name in ("head", "did", "thead"):
        return False
    if draft.grammar.allows("did", name):
        draft.move(child, draft.child(unit, "did"))
    elif draft.grammar.allows(name_of(unit), name):
        draft.move(child, unit)
    else:
        return False
    return True


def _lift(draft: Draft, child: Element) -> bool:
    """Move an element up to the nearest ancestor that allows it, without leaving its unit."""
    unit = draft.unit_of(child)
    below = child
    for above in child.iterancestors():
        if draft.grammar.allows(name_of(above), name_of(child)) and above.tag in draft.checker.rules:
            draft.move(child, above, after=below)
            return True
        if above is unit:
            break
        below = above
    return False


@cache
def _path(grammar: Grammar, parent: str, wanted: str) -> tuple[str, ...]:
    """The fewest wrappers, outermost first, that let `parent` hold text or an element."""
    paths: list[tuple[str, ...]] = [(parent,)]
    for path in paths:
        for name in _WRAPPERS:
            if grammar.allows(path[-1], name) and name not in path and _suits(name, path[-1], wanted):
                rule = grammar.rules[name]
                if rule.holds_text if wanted == _TEXT else wanted in rule.children:
                    return (*path[1:], name)
                if len(path) < 4 and not rule.holds_text:
                    paths.append((*path, name))
    return ()


def _suits(wrapper: str, parent: str, wanted: str) -> bool:
    if wrapper == "controlaccess":
        return wanted.endswith("name") or wanted in ("subject", "genreform", "occupation", "function")
    if wrapper == "name" and parent == "repository":
        return False
    return wanted != "head" and (
        wrapper not in ("list", "address") or wanted in ("item", "defitem", "addressline")
    )


def _repair_embedded(draft: Draft, wrapper: Element) -> None:
    """What `objectxmlwrap` holds must be one element, in a namespace other than EAD's."""
    draft.release_components(wrapper)
    if len(wrapper) != 1 or has_own_text(wrapper):
        envelope = etree.Element(f"{{{_UNKNOWN_NAMESPACE}}}content")
        envelope.text, wrapper.text = wrapper.text, None
        envelope.extend(list(wrapper))
        wrapper.append(envelope)
    for inner in wrapper.iterdescendants(etree.Element):
        if namespace_of(inner) in ("", draft.grammar.namespace):
            inner.tag = f"{{{_UNKNOWN_NAMESPACE}}}{name_of(inner)}"
