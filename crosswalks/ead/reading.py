"""EAD in: a file, or the records of an OAI-PMH response, into holdings."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from crosswalks.ead import access
from crosswalks.ead.components import Component, take_apart
from crosswalks.ead.conform import violations
from crosswalks.ead.dialect import COMPONENTS, PARENT_CODE, Context, Dialect, dialect_named
from crosswalks.ead.groups import as_finding_aid
from crosswalks.ead.layout import HOLE, SLOT, is_internal
from crosswalks.ead.marks import settle_marks, take_mark
from crosswalks.ead.prose import plain_text
from crosswalks.ead.reports import report_unmapped
from crosswalks.ead.shapes import language_of
from crosswalks.ead.supplying import drop_own_file_links
from crosswalks.ead.unit_reading import Outline, UnitReader
from crosswalks.job import Job
from crosswalks.oai import FINDING_AID, deleted_keys, record_key
from crosswalks.xml.reading import XLINK, parse_xml
from crosswalks.xml.trees import Element, elements_with, name_of, namespace_of
from ontology.fields import eadi
from ontology.findings import refusal
from ontology.model import Holdings, ParentCode, Unit
from ontology.terms import FG, RDF, text

_EAD_NAMESPACES = (
    "urn:isbn:1-931666-22-9",
    "http://ead3.archivists.org/schema/",
    "http://ead3.archivists.org/schema/undeprecated/",
)
_FLAG_END = re.compile(rb'="(?<=[aA][cC][cC][eE][sS][sS]=")')
_OF_THE_FRAME = {FG.level, FG.layout, FG.staffLayout, FG.closure, FG.sourceId, FG.findingAidId, FG.rules}
_OF_THE_FRAME |= {FG.institutionCode, *(field.term for field in eadi.OF_DELIVERY)}


def read_file(path: Path, job: Job, dialect: Dialect) -> Holdings:
    """Every finding aid in a file. One of the other version of EAD is read as what it is."""
    holdings, unmapped = Holdings(), Counter[str]()
    document = parse_xml(path, job)
    aids = list(_finding_aids(document, holdings))
    group = as_finding_aid(document)
    for root, record_id in aids:
        tops = read_finding_aid(root, holdings, job, _version_of(root, dialect), path, unmapped)
        for top in tops if record_id and len(tops) == 1 else ():
            top.replace(FG.sourceId, text(record_key(document, record_id, FINDING_AID)))
        holdings.roots += tops
    if group is not None:
        members = holdings.roots
        holdings.roots = read_finding_aid(group, holdings, job, dialect, path, unmapped)
        holdings.roots[0].children += members
    if not holdings.roots and not holdings.deleted:
        raise refusal("not-ead", _nothing_found(document), path.name)
    report_unmapped(unmapped, job, path.name)
    return holdings


def _nothing_found(document: Element) -> str:
    if name_of(document).lower() == "ead":
        return "The partial delivery has no components. Add them under <archdesc><dsc>."
    if (error := document.find("{*}error")) is not None:
        return f"The OAI-PMH response holds only the error “{error.get('code', '')}”. Harvest it again."
    return f"There is no <ead> element in this <{name_of(document)}>. Name the file's format with --format."


def _finding_aids(document: Element, holdings: Holdings) -> Iterator[tuple[Element, str]]:
    if name_of(document).lower() == "ead":
        yield document, ""
        return
    for header in document.iterfind(".//{*}record/{*}header[@status='deleted']"):
        holdings.deleted += deleted_keys(document, plain_text(header.find("{*}identifier")))
    for root in document.iter("{*}ead"):
        record = next(root.iterancestors("{*}record"), None)
        yield root, "" if record is None else plain_text(record.find("{*}header/{*}identifier"))


def _version_of(root: Element, dialect: Dialect) -> Dialect:
    if root.find("{*}control") is not None and dialect.version != "ead3":
        return dialect_named("ead3")
    if root.find("{*}eadheader") is not None and dialect.version == "ead3":
        return dialect_named("ead")
    return dialect


def read_finding_aid(
    root: Element, holdings: Holdings, job: Job, dialect: Dialect, path: Path, unmapped: Counter[str]
) -> list[Unit]:
    """The top units of one `ead` element, which is used up. There are several only in a partial delivery."""
    source = path.name
    _check(root, dialect, job, source)
    _strip_namespaces(root)
    context = Context(job, holdings, dialect, Unit(job.new_iri(), location=source), memory={Path: path})
    dialect.prepare(root, context)
    outline = _outline(root)
    drop_own_file_links(root, job.base)
    if (meaning := take_mark(root, access.FLAGS_MARK)) in (access.TRUE_BLOCKS, access.FALSE_BLOCKS):
        context.memory[access.FLAGS_MARK] = meaning
    archdesc = _archdesc(root, source)
    reader = UnitReader(context, outline)
    unmapped.update(str(child.tag) for child in root if child.tag not in ("eadheader", "control", "archdesc"))
    parent_code = context.memory.get(PARENT_CODE)
    top = take_apart(archdesc)
    if is_internal(root) or is_internal(archdesc):
        top.is_closed = True
        message = (
            f"<{'ead' if is_internal(root) else 'archdesc'}> is marked internal, so everything is closed."
        )
        job.warn("ead-all-internal", f'{message} To publish it, remove audience="internal" there.', source)
    unit = _read_units(top, root, reader, context, source)
    unmapped.update(reader.unmapped)
    return _as_partial(unit, parent_code, context) if parent_code else [unit]


def _read_units(top: Component, root: Element, reader: UnitReader, context: Context, source: str) -> Unit:
    job, dialect, first = context.job, context.dialect, context.unit
    waiting = [(top, first, language_of(root, dialect.language), context.inherited)]
    done = 0
    while waiting:
        component, unit, language, context.inherited = waiting.pop()
        element = component.element
        unit.location = f"{source}, line {component.line}"
        context.unit, context.language = unit, language_of(element, language)
        closures = reader.read(element, root if component is top else None, closed=component.is_closed)
        if component.children:
            inherited = access.passed_down(context.inherited, closures, job)
            unit.children = [Unit(job.new_iri()) for _ in component.children]
            pairs = zip(reversed(component.children), reversed(unit.children), strict=True)
            waiting += [(child, below, context.language, inherited) for child, below in pairs]
            # So each element is freed once it is read, which makes room for the statements.
            component.children = []
        done += 1
        if not done % 1000:
            job.progress("Reading", done, None)
    return first


def _as_partial(top: Unit, parent_code: str, context: Context) -> list[Unit]:
    """The `archdesc` is no unit, but its components take its institution and its closures."""
    context.holdings.partial = True
    passed = [s for s in top.statements if s[0] == FG.institutionCode]
    passed += [(FG.closure, closure) for closure in top.parts(FG.closure) if not closure.values(RDF.value)]
    if any(term not in _OF_THE_FRAME for term, _ in top.statements):
        message = "A partial delivery does not describe its <archdesc>, so what that says is not taken in."
        context.job.warn("partial-archdesc-ignored", f"{message} Send it in a whole delivery.", top.location)
    for unit in top.children:
        unit.statements += [statement for statement in passed if statement not in unit.statements]
        context.holdings.parent_codes[unit.iri] = ParentCode(parent_code, required=True)
    return top.children


def _check(root: Element, dialect: Dialect, job: Job, source: str) -> None:
    if not dialect.version:
        return
    namespace = namespace_of(root)
    if namespace and namespace != dialect.namespace and not namespace.startswith(dialect.namespace):
        message = f"The namespace is {namespace}, not {dialect.namespace}. The file is read all the same."
        job.warn("ead-wrong-namespace", message, source)
    job.findings += violations(root, dialect.version, source)


def _strip_namespaces(root: Element) -> None:
    if (parent := root.getparent()) is not None:
        parent.remove(root)
    for namespace in {namespace_of(root), *_EAD_NAMESPACES} - {""}:
        cut = len(namespace) + 2
        for element in root.iter(f"{{{namespace}}}*"):
            element.tag = str(element.tag)[cut:]
    if root.tag != "ead":
        # As SGML allowed, and its converters left it.
        for element in root.iter(etree.Element):
            element.tag = str(element.tag).lower()
            for name in [name for name in element.attrib if name[0] != "{" and not name.islower()]:
                element.set(name.lower(), element.attrib.pop(name))
    # The layout's own marks must not be taken from a file.
    for element in root.iter(SLOT):
        element.tag = f"{SLOT}{SLOT}"
    for element in elements_with(root, HOLE):
        element.set(f"{HOLE}{HOLE}", element.attrib.pop(HOLE))
    for name in [name for name in root.attrib if name.endswith(("schemaLocation", "SchemaLocation"))]:
        del root.attrib[name]
    etree.cleanup_namespaces(root, top_nsmap={"xlink": XLINK})


def _archdesc(root: Element, source: str) -> Element:
    found = root.findall("archdesc")
    if not found:
        message = "There is no <archdesc>, so nothing is described. Export the whole finding aid again."
        raise refusal("ead-no-description", message, f"{source}, line {root.sourceline}")
    # A description or a component that has strayed outside is kept as a component.
    for stray in [*found[1:], *root.iterchildren("dsc", *COMPONENTS)]:
        stray.tag = "c" if stray.tag == "archdesc" else stray.tag
        found[0].append(stray)
    return found[0]


def _outline(root: Element) -> Outline:
    """It settles the marks too. Writing the tree out shows what it lacks sooner than asking does."""
    markup = etree.tostring(root, encoding="utf-8")
    if b"{altrender=" in markup or b"{supplied=" in markup:
        settle_marks(root)
    has_internal = False
    for element in elements_with(root, "audience") if b" audience=" in markup else ():
        if element.get("audience", "").strip().lower() == "internal":
            element.set("audience", "internal")
            has_internal = True
    return Outline(has_internal, bool(_FLAG_END.search(markup)) and access.has_flags(root))
