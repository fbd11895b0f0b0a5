"""Puts allowed children in order, supplies those that are missing, and moves those that are too many."""

from lxml import etree

from crosswalks.ead.conform.draft import COMPONENTS, Draft, is_internal
from crosswalks.ead.conform.placing import flatten, unnumber_components
from crosswalks.xml.grammar import ElementRule
from crosswalks.xml.trees import Element, append_text, detach, move_content, name_of, names_in, wrap

_MERGED = names_in(
    """did eadheader control filedesc titlestmt editionstmt publicationstmt seriesstmt notestmt profiledesc
    revisiondesc maintenancehistory maintenanceagency sources frontmatter titlepage daodesc descriptivenote
    address tbody author sponsor creation langusage descrules"""
)


def order_children(draft: Draft, parent: Element, rule: ElementRule) -> None:
    children = list(parent.iterchildren(etree.Element))
    names = [name_of(child) for child in children]
    misfit = rule.model.first_misfit(names)
    if misfit is None or _regroup(draft, parent, children):
        return
    if rule.holds_text:
        flatten(draft, parent, children[misfit])
        return
    order = rule.model.order(names)
    edits = rule.model.edits([names[index] for index in order], never_insert=COMPONENTS)
    if surplus := [children[order[edit.index]] for edit in edits if not edit.insert]:
        for child in surplus:
            _evict(draft, parent, rule, child)
        draft.revisit(parent)
        return
    ordered = [children[index] for index in order]
    for edit in reversed(edits):
        ordered.insert(edit.index, draft.new(edit.insert))
    _arrange(parent, ordered)


def _arrange(parent: Element, ordered: list[Element]) -> None:
    """Moving a component costs as much as it holds, so what is already in place stays."""
    previous = None
    for child in ordered:
        if child.getparent() is not parent or child.getprevious() is not previous:
            if previous is None:
                parent.insert(0, child)
            else:
                previous.addnext(child)
        previous = child


def _regroup(draft: Draft, parent: Element, children: list[Element]) -> bool:
    """Mend the shapes that would otherwise cost a component its place, or an event its date."""
    names = {name_of(child) for child in children}
    name = name_of(parent)
    if name == "dsc" and {"c", "c01"} <= names:
        unnumber_components(draft, parent)
    elif name == "dsc" and "dsc" in names and names & COMPONENTS:
        for inner in parent.findall(draft.grammar.tag("dsc")):
            draft.dissolve(inner)
    elif name == "dsc" and not names & COMPONENTS and not draft.grammar.rules[name].model.accepts(["p"]):
        draft.rename(parent, "odd")
        draft.revisit(*parent.iterancestors())
    elif name == "chronitem" and len(events := parent.findall(draft.grammar.tag("event"))) > 1:
        group = wrap(
            events[0], draft.grammar.tag("eventgrp" if "eventgrp" in draft.grammar.rules else "chronitemset")
        )
        group.extend(events[1:])
    else:
        return False
    draft.revisit(parent)
    return True


def _evict(draft: Draft, parent: Element, rule: ElementRule, child: Element) -> None:
    name = name_of(child)
    twin = next((other for other in parent.iterchildren(str(child.tag)) if other is not child), None)
    plainer = next((other for other in ("p", "item") if other in rule.children and other != name), None)
    if twin is not None and name in _MERGED and is_internal(twin) == is_internal(child):
        draft.give_up_attributes(child, twin)
        append_text(twin, "; " if draft.grammar.rules[name].holds_text else None)
        move_content(detach(child), twin)
        draft.revisit(twin)
    elif name == "archdesc" and twin is not None:
        draft.rename(child, "c")
        draft.move(child, twin)
    elif plainer and rule.name != "defitem" and name in ("head", "defitem", "listhead", "thead"):
        draft.moved[f"<{name}> in <{rule.name}>"] += 1
        draft.rename(child, plainer)
    else:
        draft.turn_into_note(child)
