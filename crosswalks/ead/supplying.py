"""What an export adds to the units' own values: the header that EAD requires, and links to files."""

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.ead import access
from crosswalks.ead.dialect import Context
from crosswalks.ead.marks import mark_supplied
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, detach, first_child
from crosswalks.xml.writing import xml_safe
from ontology.closures import DESCRIPTION, FILES, Closure, closures_of
from ontology.iris import slug_of
from ontology.model import File, Unit
from ontology.terms import DCTERMS, FG, PREMIS


def child(parent: Element, name: str, position: int | None = None) -> Element:
    """The first child of a name, made at `position` (else at the end) if there is none."""
    found = first_child(parent, name)
    if found is None:
        found = etree.SubElement(parent, name)
        if position is not None:
            parent.insert(position, found)
    return found


def open_text(unit: Unit, term: NamedNode) -> str:
    """A text of the unit that no closure covers, so that it may be repeated in the header."""
    shown = unit.literals(term)
    for closure in closures_of(unit) if shown else ():
        shown = [value for value in shown if not closure.covers(term, value)]
    return xml_safe(min([value.value for value in shown], default=""))


def institution_code(context: Context) -> str:
    """That of the nearest unit that has one, or else the archive's."""
    codes = (
        open_text(unit, FG.institutionCode) for unit in (context.unit, *reversed(context.holdings.ancestors))
    )
    return next(filter(None, codes), "") or context.job.institution("code")


def finding_aid_name(context: Context) -> str:
    """For a unit that was never the top of a finding aid."""
    unit = context.unit
    return open_text(unit, DCTERMS.identifier) or (slug_of(unit.iri) if "/id/" in unit.iri.value else "")


def complete_header(root: Element, context: Context) -> None:
    header = child(root, "eadheader", 0)
    is_new = first_child(header, "eadid") is None
    eadid = child(header, "eadid", 0)
    if is_new:
        eadid.text = finding_aid_name(context)
        if code := institution_code(context):
            eadid.set("mainagencycode", code)
    if first_child(header, "filedesc") is None:
        filedesc = child(header, "filedesc", 1)
        title = child(child(filedesc, "titlestmt"), "titleproper")
        title.text = open_text(context.unit, DCTERMS.title) or eadid.text
        mark_supplied(filedesc)


def closures_on(file: File, context: Context) -> list[Closure]:
    """The closures of one file, apart from those of all its unit's files."""
    own = [c for c in closures_of(context.unit) if c.value is not None and c.covers(FG.file, file.iri)]
    return [*closures_of(file), *(Closure(FILES, None, c.opens_on, c.ground) for c in own)]


def is_closed(file: File, context: Context) -> bool:
    closures = access.in_force([*closures_on(file, context), *closures_of(context.unit)], context.job)
    scopes = context.inherited | {closure.scope for closure in closures if closure.value is None}
    return not scopes.isdisjoint((FILES, DESCRIPTION, FG.file))


def link_files(element: Element, context: Context) -> None:
    """A `dao` for each file, at the archive's address for it. The files themselves do not travel."""
    files = context.unit.files
    # A package that does carry them gives each one's path, relative to the finding aid.
    packaged = context.job.settings.get("packaged_files")
    if files and packaged is None and not context.memory.get(link_files):
        context.memory[link_files] = True
        message = (
            f"{context.dialect.title} links to files but does not carry them. For that, export a package."
        )
        context.job.warn("ead-files-not-carried", message)
    for file in files:
        path = (packaged or {}).get(file.iri)
        address = path or file.text(FG.heldElsewhere) or file.iri.value
        if path or address.startswith(("http://", "https://")):
            link = etree.SubElement(child(element, "did", 0), "dao")
            link.set(f"{{{XLINK}}}type", "simple")
            link.set(f"{{{XLINK}}}href", xml_safe(address))
            link.set(f"{{{XLINK}}}title", xml_safe(file.text(PREMIS.originalName)))
            if is_closed(file, context):
                link.set("audience", "internal")


def drop_own_file_links(root: Element, base: str) -> None:
    """An archive that is given its own export has the files, and needs no links to them."""
    for link in list(root.iter("dao")):
        if (link.get("href") or link.get(f"{{{XLINK}}}href", "")).startswith(f"{base}id/file-"):
            detach(link)
