"""EAD out, built from the graph."""

from lxml import etree

from crosswalks.ead import access
from crosswalks.ead.conform import conform, is_valid_but_for_namespace
from crosswalks.ead.dialect import COMPONENTS, Context, Dialect
from crosswalks.ead.layout import HOLE, SLOT, remove
from crosswalks.ead.levels import OTHER
from crosswalks.ead.reports import listing
from crosswalks.ead.unit_writing import UnitWriter
from crosswalks.job import Job
from crosswalks.sinks import Sink, write_bytes
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, detach
from crosswalks.xml.writing import serialize
from ontology.findings import refusal
from ontology.model import Holdings, Unit

_DEEPEST_NUMBERED = 12
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True, collect_ids=False)


def write_file(holdings: Holdings, sink: Sink, name: str, job: Job, dialect: Dialect) -> None:
    write_bytes(sink, name, serialize(finding_aid(holdings, job, dialect)))


def finding_aid(holdings: Holdings, job: Job, dialect: Dialect) -> Element:
    """The `ead` element of the holdings' one tree, in its namespace and valid."""
    context = Context(job, holdings, dialect, top_of(holdings))
    return valid(build(context), dialect, job)


def top_of(holdings: Holdings) -> Unit:
    if len(holdings.roots) != 1:
        message = (
            f"A finding aid has one top unit, and this has {len(holdings.roots)}."
            " Ingest it, and export each top unit by itself."
        )
        raise refusal("ead-needs-one-root", message)
    return holdings.roots[0]


def build(context: Context) -> Element:
    """The context's unit as an `ead` element, without a namespace and not yet made valid."""
    top, job, writer = context.unit, context.job, UnitWriter(context)
    elements: dict[Unit, Element] = {}
    waiting = [(top, context.dialect.language, context.inherited)]
    while waiting:
        context.unit, language, context.inherited = waiting.pop()
        unit = context.unit
        elements[unit], closures = writer.write(language, is_top=unit is top)
        if unit.children:
            inherited = access.passed_down(context.inherited, closures, job)
            waiting += [(child, context.language, inherited) for child in reversed(unit.children)]
        if not len(elements) % 1000:
            job.progress("Writing", len(elements), None)
    root = _assembled(top, elements)
    context.unit = top
    context.dialect.finish(root, context)
    etree.strip_attributes(root, HOLE)
    _report(writer, context)
    return root


def valid(root: Element, dialect: Dialect, job: Job) -> Element:
    etree.cleanup_namespaces(root, top_nsmap={"xlink": XLINK})
    if dialect.namespace:
        # Parsing it again is far quicker than renaming each element.
        written = etree.tostring(root, encoding="utf-8")
        root = etree.fromstring(_in_namespace(written, dialect), _PARSER)
    if dialect.version:
        conform(root, dialect.version, job)
    return root


def valid_bytes(root: Element, dialect: Dialect, job: Job) -> bytes:
    """For small trees, most of which need no repair."""
    if not is_valid_but_for_namespace(root, dialect.version):
        return serialize(valid(root, dialect, job))
    etree.cleanup_namespaces(root, top_nsmap={"xlink": XLINK})
    return _in_namespace(serialize(root), dialect)


def _in_namespace(written: bytes, dialect: Dialect) -> bytes:
    return written.replace(b"<ead", f'<ead xmlns="{dialect.namespace}"'.encode(), 1)


def _assembled(top: Unit, elements: dict[Unit, Element]) -> Element:
    root = elements[top]
    archdesc = elements[top] = next(root.iterchildren("archdesc"))
    if not archdesc.get("level"):
        archdesc.set("level", OTHER)
    _name_components(top, elements)
    # From the top, so that no element is moved with all its components in it.
    for unit, element in elements.items():
        _place_children(element, [elements[child] for child in unit.children])
    return root


def _name_components(top: Unit, elements: dict[Unit, Element]) -> None:
    """Numbered if the source had them so, and the tree is not too deep for that."""
    depths = {top: 0}
    for unit in elements:
        depths.update((child, depths[unit] + 1) for child in unit.children)
    del depths[top]
    is_numbered = bool(depths) and max(depths.values()) <= _DEEPEST_NUMBERED
    is_numbered = is_numbered and elements[top.children[0]].tag in COMPONENTS - {"c"}
    for unit, depth in depths.items():
        elements[unit].tag = f"c{depth:02}" if is_numbered else "c"


def _place_children(element: Element, children: list[Element]) -> None:
    placed = 0
    for slot in list(element.iter(SLOT)):
        count = slot.get("n", "")
        taken = children[placed : placed + int(count)] if count.isdecimal() else children[placed:]
        placed += len(taken)
        for child in taken:
            slot.addprevious(child)
        parent = slot.getparent()
        is_all_there_was = parent is not None and len(parent) == 1 and not parent.attrib
        (remove if is_all_there_was else detach)(slot)
    if rest := children[placed:]:
        (etree.SubElement(element, "dsc") if element.tag == "archdesc" else element).extend(rest)


def _report(writer: UnitWriter, context: Context) -> None:
    title = context.dialect.title
    if writer.noted:
        message = f"{title} has no element for {listing(writer.noted)}. They are written as typed notes."
        context.job.warn("ead-typed-note", message)
    if writer.left_out:
        message = f"{title} cannot hold {listing(writer.left_out)}. To carry everything, export a package."
        context.job.warn("ead-left-out", message)
