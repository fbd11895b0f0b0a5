"""What makes a file a proper AED: our schema, and the rules that a schema cannot state."""

from functools import cache
from pathlib import Path

from lxml import etree

from crosswalks.aed.components import LONGEST_TEXT_INDEX, Element, stated
from crosswalks.job import Job

SCHEMA_PATH = Path(__file__).with_name("aed.xsd")
_ORDER = (
    *("md.repr", "doc.repr", "preserv", "reghistory", "organisation", "address", "e.contact", "official"),
    *("confident", "soft.envir", "search", "refer.to", "arch.desc", "doc", "valid", "app.rec", "sep.object"),
)


def place(source: str, element: Element) -> str:
    return f"{source}, line {element.sourceline}"


def breach(job: Job, code: str, message: str, location: str) -> None:
    """An error, unless the user takes the file as it is."""
    if job.options.allow_incomplete:
        job.warn(code, message, location)
    else:
        job.error(code, f"{message} To take the file as it is, give --allow-incomplete.", location)


def regularise(root: Element) -> None:
    """Undo the differences that another reading of the table would make."""
    for element in root.iter(etree.Element):
        element.tag = etree.QName(element).localname
    for element in root.findall("md.repr/organization"):
        element.tag = "organisation"
    for element in root.findall("doc.repr/refer.to/organisation"):
        element.tag = "organization"
    for body in root.findall("doc.repr/refer.to/organization"):
        for official in reversed(body.findall("official")):
            body.addnext(official)
    # The table lists the elements, but does not say that their order binds.
    for element in list(root.iter(etree.Element)):
        if element.tag != "refer.to" and len(element) > 1:
            element[:] = sorted(
                element, key=lambda child: _ORDER.index(child.tag) if child.tag in _ORDER else 99
            )


def check(root: Element, source: str, job: Job, *, has_attachments: bool) -> None:
    """The payloads must have been taken out: each is checked as it is decoded."""
    schema = _schema()
    schema.validate(root)
    for error in schema.error_log:
        if "'text_index': [facet" not in error.message:
            message = f"{error.message[:300]} Correct it by table A.1 of the standard."
            breach(job, "aed-schema", message, f"{source}, line {error.line}")
    for search in root.iterfind("doc.repr/search"):
        if (length := len(search.get("text_index", ""))) > LONGEST_TEXT_INDEX:
            message = f"text_index has {length:,} characters. Cut it to the first {LONGEST_TEXT_INDEX}."
            breach(job, "aed-text-index-too-long", message, place(source, search))
    for document in root.iterfind("doc.repr"):
        wrong, right = ("1", "0") if has_attachments else ("0", "1")
        if stated(document, "cod_kind") == wrong:
            says, has = ("no attachments", "some") if has_attachments else ("attachments", "none")
            message = f"cod_kind is {wrong}, which means {says}, but the file has {has}. Set it to {right}."
            breach(job, "aed-cod-kind", message, place(source, document))


@cache
def _schema() -> etree.XMLSchema:
    return etree.XMLSchema(etree.fromstring(SCHEMA_PATH.read_bytes()))
