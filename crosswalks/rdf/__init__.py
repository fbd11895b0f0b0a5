"""RDF as it is: Turtle and JSON-LD."""

import re
from functools import partial
from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings

_SNIFFED_BYTES = 65_536
_IRI = r"<[^<>\s]*>"
_TURTLE = re.compile(
    rf"(\s|#.*\n)*+((?i:@?prefix)\s+[\w.-]*:\s*<|(?i:@?base)\s*<|({_IRI}|_:\S+|\[\s*\]?)\s*(a\s+)?<\w+:[^<>\s]*[/#][^<>\s]*>)"
)
_JSON_LD = re.compile(r'\s*[\[{].*?"@(context|id|graph|type)"\s*:', re.S)


def _starts_like(pattern: re.Pattern[str], suffixes: tuple[str, ...], path: Path) -> bool:
    from crosswalks.xml.encodings import signed_encoding

    try:
        with path.open("rb") as stream:
            head = stream.read(_SNIFFED_BYTES)
    except OSError:
        return False
    start = head.decode(signed_encoding(head) or "utf-8", "replace")
    return bool(pattern.match(start)) or path.suffix.lower() in suffixes


def _read_turtle(path: Path, job: Job) -> Holdings:
    from crosswalks.rdf.reading import read_turtle

    return read_turtle(path, job)


def _read_json_ld(path: Path, job: Job) -> Holdings:
    from crosswalks.rdf.reading import read_json_ld

    return read_json_ld(path, job)


def _write_turtle(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.rdf.writing import write_turtle

    with sink.open(name) as stream:
        write_turtle(holdings, stream)


def _write_json_ld(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.rdf.writing import write_json_ld

    with sink.open(name) as stream:
        write_json_ld(holdings, stream)


FORMATS = (
    Format(
        "jsonld",
        "JSON-LD",
        "application/ld+json",
        ".jsonld",
        states_closures=True,
        carries_history=True,
        detect=partial(_starts_like, _JSON_LD, (".jsonld",)),
        read=_read_json_ld,
        write=_write_json_ld,
    ),
    Format(
        "turtle",
        "Turtle",
        "text/turtle",
        ".ttl",
        states_closures=True,
        carries_history=True,
        detect=partial(_starts_like, _TURTLE, (".ttl", ".nt")),
        read=_read_turtle,
        write=_write_turtle,
    ),
)
