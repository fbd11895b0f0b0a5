"""Works through the faulty elements of a tree until none is left."""

from lxml import etree

from crosswalks.ead.conform.attributes import repair_attributes, repair_closure, repair_ids
from crosswalks.ead.conform.draft import Draft
from crosswalks.ead.conform.ordering import order_children
from crosswalks.ead.conform.placing import place_children
from crosswalks.job import Job
from crosswalks.xml.grammar import Grammar
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element

_LISTED = 12


def repair(root: Element, grammar: Grammar, job: Job) -> None:
    draft = Draft(root, grammar)
    draft.revisit(*draft.checker.faulty_elements(root))
    was_faulty = bool(draft.waiting)
    _work_through(draft)
    repair_ids(draft)
    _work_through(draft)
    draft.finish()
    if was_faulty:
        etree.cleanup_namespaces(root, top_nsmap={"xlink": XLINK})
    _report(draft, job)


def _work_through(draft: Draft) -> None:
    while draft.waiting:
        element, _ = draft.waiting.popitem(last=False)
        rule = draft.checker.rules.get(element.tag)
        if rule is None or draft.checker.is_sound(element, rule) or not draft.holds(element):
            continue
        repair_closure(draft, element, rule)
        if draft.holds(element):
            repair_attributes(draft, element, rule)
            if not place_children(draft, element, rule):
                order_children(draft, element, rule)


def _report(draft: Draft, job: Job) -> None:
    title = draft.grammar.title
    counts = [(what, f"{what} ({count:,})") for what, count in draft.moved.most_common()]
    if elements := [entry for what, entry in counts if what.startswith("<")]:
        message = f"{title} has no place for {_listing(elements)}. Their text is kept nearby, or in a note."
        job.warn("ead-element-moved", message)
    if values := [entry for what, entry in counts if not what.startswith("<")]:
        message = (
            f"{title} cannot hold {_listing(values)} as written. The values are kept in “{draft.spare}”."
        )
        job.warn("ead-value-moved", message)


def _listing(entries: list[str]) -> str:
    more = f" and {len(entries) - _LISTED} more" if len(entries) > _LISTED else ""
    return ", ".join(entries[:_LISTED]) + more
