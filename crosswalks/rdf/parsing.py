"""From a file to triples. Nothing is fetched, and nothing is dropped unsaid."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import quote

from lxml import etree
from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, parse

from crosswalks.job import Job
from crosswalks.limits import read_whole
from crosswalks.tables.decoding import decode
from crosswalks.xml.trees import Element
from ontology.findings import FondsgraphError, refusal
from ontology.terms import text
from ontology.triples import refuse_deep_quoting

# Relative IRIs are read against this, so they name nothing outside their file.
LOCAL = "https://local.invalid/"
_DEEPEST_JSON = 100
_POSITION = re.compile(r"^Parser error [^:]*: ")


def turtle_quads(path: Path, job: Job) -> list[Quad]:
    document = _text(path, job)
    refuse_deep_quoting(document, path.name)
    try:
        # TriG is Turtle with named graphs, and Turtle holds N-Triples.
        return list(parse(document, RdfFormat.TRIG, base_iri=LOCAL))
    except (SyntaxError, MemoryError) as error:
        raise _unreadable("Turtle", error, path.name) from None


def rdf_xml_quads(root: Element, source: str) -> list[Quad]:
    try:
        return list(parse(etree.tostring(root, encoding="utf-8"), RdfFormat.RDF_XML, base_iri=LOCAL))
    except SyntaxError as error:
        raise _unreadable("RDF/XML", error, source) from None


def json_ld_quads(path: Path, job: Job) -> list[Quad]:
    document = _text(path, job)
    _check_json(document, path.name)
    try:
        # A strict reading passes over ill-formed addresses, and all that is said of them, in silence.
        quads = parse(document, RdfFormat.JSON_LD, base_iri=LOCAL, lenient=True)
        return list(_mended(quads, job, path.name))
    except (SyntaxError, MemoryError) as error:
        if "LoadDocumentCallback" in str(error):
            message = (
                "The @context is an address, and nothing is fetched. Put the context itself in the file."
            )
            raise refusal("jsonld-remote-context", message, path.name) from None
        raise _unreadable("JSON-LD", error, path.name) from None


def _text(path: Path, job: Job) -> str:
    try:
        return decode(read_whole(path), job, path.name)
    except OSError as error:
        raise refusal("unreadable-file", f"The file cannot be read: {error.strerror}.", path.name) from None


def _check_json(document: str, source: str) -> None:
    """The JSON-LD parser recurses without a limit, so depth is checked first."""
    try:
        is_too_deep = _is_too_deep(json.loads(document, parse_int=str))
    except json.JSONDecodeError as error:
        message = f"The file is not JSON: {error.msg}. Correct it there, or export it again."
        raise refusal("rdf-syntax", message, f"{source}, line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        is_too_deep = True
    if is_too_deep:
        message = f"The JSON is nested more than {_DEEPEST_JSON} deep. Export it in the flattened form."
        raise refusal("jsonld-too-deep", message, source)


def _is_too_deep(value: object, depth: int = 0) -> bool:
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return depth > _DEEPEST_JSON or any(_is_too_deep(member, depth + 1) for member in members)


def _unreadable(syntax: str, error: Exception, source: str) -> FondsgraphError:
    reason = _POSITION.sub("", str(getattr(error, "msg", error)))
    line = getattr(error, "lineno", None)
    place = f"{source}, line {line}, column {getattr(error, 'offset', 1)}" if line else source
    return refusal(
        "rdf-syntax", f"The file is not {syntax}: {reason}. Correct it, or export it again.", place
    )


def _mended(quads: Iterable[Quad], job: Job, source: str) -> Iterator[Quad]:
    mended: dict[NamedNode, NamedNode] = {}

    def address(node: NamedNode) -> NamedNode:
        if node not in mended:
            mended[node] = _well_formed(node.value)
        return mended[node]

    undefined: set[str] = set()
    wrong_tags: set[str] = set()
    for quad in quads:
        subject, term, value = quad.subject, address(quad.predicate), quad.object
        if term.value.startswith(LOCAL):
            undefined.add(quad.predicate.value)
        if isinstance(value, NamedNode):
            value = address(value)
        elif isinstance(value, Literal) and (tag := value.language):
            value = text(value.value, tag.strip().replace("_", "-"))
            wrong_tags.update(() if value.language else [tag])
        elif isinstance(value, Literal):
            value = Literal(value.value, datatype=address(value.datatype))
        yield Quad(address(subject) if isinstance(subject, NamedNode) else subject, term, value)
    if wrong := {old.value for old, new in mended.items() if old != new} - undefined:
        message = (
            f"{len(wrong)} name(s), such as “{min(wrong)}”, are not IRIs. They are kept, made into IRIs."
        )
        job.warn("rdf-iri-mended", message, source)
    if undefined:
        message = (
            f"The @context does not define {', '.join(sorted(undefined))}. Their values are kept, unmapped."
        )
        job.warn("jsonld-undefined-key", message, source)
    if wrong_tags:
        message = f"“{min(wrong_tags)}” is not a language tag. Its text is kept without one."
        job.warn("jsonld-bad-language", message, source)


def _well_formed(iri: str) -> NamedNode:
    for attempt in (iri, quote(iri.strip(), safe="%/:?#@!$&'()*+,;=")):
        try:
            return NamedNode(attempt)
        except ValueError:
            continue
    return NamedNode(LOCAL + quote(iri, safe=""))
