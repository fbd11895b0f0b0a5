"""The metadata of our own containers: EAD and PREMIS for everyone, and the whole description as Turtle."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, Triple, parse, serialize

from crosswalks.checksums import verify_file
from crosswalks.containers.listing import SHA256, ListingSink
from crosswalks.containers.loose import keep_for_staff
from crosswalks.containers.verified import Verified
from crosswalks.job import Job
from crosswalks.payload import href
from crosswalks.premis import write_premis
from crosswalks.registry import format_named
from ontology.findings import refusal
from ontology.graph import holdings_triples, read_holdings
from ontology.model import File, Holdings, Part
from ontology.preservation import sha256_of
from ontology.terms import FG, PREFIXES, PREMIS, RDF, text
from ontology.triples import rows_of

DESCRIPTIVE = "metadata/descriptive/"
EVENTS = "metadata/preservation/premis.xml"
DESCRIPTION = "metadata/other/fondsgraph.ttl"

_MADE_FROM_IT = "# Made from this description: "
_MADE_FROM_IT_LINE = re.compile(re.escape(_MADE_FROM_IT.encode()) + rb"([0-9a-f]{64}) (\S+)")
_PREFIXES = {name: iri for name, iri in PREFIXES.items() if name not in ("dct", "dc", "sh", "owl")}


def write_metadata(holdings: Holdings, sink: ListingSink, paths: Mapping[NamedNode, str], job: Job) -> None:
    """`paths` are the records'. Whatever else the sink has taken counts as made from the description."""
    if not holdings.roots:
        raise refusal(
            "nothing-to-package", "There is no unit to put in the package. Give an input with units."
        )
    write_ead = format_named("ead").write
    assert write_ead
    links = {iri: "../" * DESCRIPTIVE.count("/") + href(path) for iri, path in paths.items()}
    linking = replace(job, settings={**job.settings, "packaged_files": links})
    for number, root in enumerate(holdings.roots, 1):
        name = f"ead-{number}.xml" if number > 1 else "ead.xml"
        write_ead(replace(holdings, roots=[root]), sink, DESCRIPTIVE + name, linking)
    with sink.open(EVENTS) as stream:
        write_premis(stream, [*holdings.units(), *holdings.files()], holdings.events, holdings.entities)
    derived = sorted(sink.listed.keys() - set(paths.values()))
    header = "".join(f"{_MADE_FROM_IT}{sink.listed[name].digests[SHA256]} {href(name)}\n" for name in derived)
    with sink.open(DESCRIPTION) as stream:
        stream.write(header.encode())
        serialize(_triples(holdings, paths), stream, RdfFormat.TURTLE, prefixes=_PREFIXES)


def _triples(holdings: Holdings, paths: Mapping[NamedNode, str]) -> Iterator[Triple]:
    yield from holdings_triples(holdings)
    for file in holdings.files():
        if file.iri in paths:
            place = Part([(RDF.type, PREMIS.StorageLocation), (RDF.value, text(href(paths[file.iri])))])
            yield from (Triple(*row) for row in rows_of(file.iri, [(PREMIS.storedAt, place)]))
        elif file.content:
            yield Triple(file.iri, FG.heldElsewhere, text(f"{file.iri.value}/content"))


def read_metadata(package: Verified, folder: str, job: Job) -> Holdings:
    """The holdings in a container of ours, whose contents start at `folder`."""
    source = folder + DESCRIPTION
    path = package.payload.files[source]
    try:
        holdings = read_holdings(parse(path=path, format=RdfFormat.TURTLE), job.base)
    except SyntaxError as error:
        message = f"The description is not Turtle: {error.msg}. Export the package again."
        raise refusal("description-unreadable", message, f"{source}, line {error.lineno}") from None
    if not holdings.roots:
        raise refusal("description-unreadable", "The description has no unit. Export it again.", source)
    known = {source} | {_give_content(file, package, folder, job) for file in holdings.files()}
    known |= {folder + name for name, sha256 in _derived(path) if package.has(folder + name, sha256)}
    others = [name for name in package.checksums if name.startswith(folder) and name not in known]
    for name in others:
        message = "This was added or changed after the export. It is kept as a file for staff, and not read."
        job.warn("file-not-described", message, name)
    keep_for_staff(holdings, package, others, job)
    return holdings


def _give_content(file: File, package: Verified, folder: str, job: Job) -> str | None:
    places = [place.text(RDF.value) for place in file.parts(PREMIS.storedAt)]
    file.remove(PREMIS.storedAt)
    source, sha256 = folder + DESCRIPTION, sha256_of(file)
    if not places:
        # Otherwise a checksum alone would stand for content that the receiving archive holds, perhaps closed.
        if sha256 and not file.values(FG.heldElsewhere):
            message = f"“{file.text(PREMIS.originalName)}” is described but has no place. Export it again."
            job.error("missing-file", message, source)
        return None
    name = package.payload.find(places[0], relative_to=folder, encoded=True)
    if name := name or package.payload.resolve(places[0], source, relative_to=folder):
        file.content = package.payload.files[name]
        if sha256 and not package.has(name, sha256):
            verify_file(file.content, SHA256, sha256, job, name)
    return name


def _derived(description: Path) -> Iterator[tuple[str, str]]:
    with description.open("rb") as lines:
        for line in lines:
            if not (found := _MADE_FROM_IT_LINE.match(line)):
                return
            yield found[2].decode(errors="replace"), found[1].decode()
