"""The whole subtree as Turtle, which holds whatever EAD and METS cannot say."""

from pyoxigraph import RdfFormat, parse, serialize

from crosswalks.job import Job
from crosswalks.package.inspection import Inspection
from crosswalks.package.manifest import Entry
from crosswalks.package.names import GRAPH, places_of
from crosswalks.package.packing import Packer
from crosswalks.package.records import hold_elsewhere
from ontology.findings import FondsgraphError
from ontology.graph import holdings_triples, read_holdings
from ontology.model import Holdings
from ontology.terms import PREFIXES

_USED_PREFIXES = ("fg", "dcterms", "premis", "prov", "skos", "foaf", "rdf", "xsd")
# Ties the copy to the descriptions and records beside it, so that an edit to those is not overlooked.
_MADE_WITH = b"# Checksum of the descriptions and records: "


def write_graph(holdings: Holdings, packer: Packer) -> None:
    """To be called once the descriptions and records, and nothing else, have been written."""
    checksum = packer.checksum()
    prefixes = {prefix: PREFIXES[prefix] for prefix in _USED_PREFIXES}
    with packer.open(GRAPH) as stream:
        stream.write(_MADE_WITH + checksum.encode() + b"\n")
        serialize(holdings_triples(holdings), stream, RdfFormat.TURTLE, prefixes=prefixes)


def read_graph(
    manifest: Entry, records: dict[Entry, str], inspection: Inspection, job: Job
) -> Holdings | None:
    """What the Turtle says, or None if there is none that tells of just this package's units and files."""
    if (path := inspection.payload.files.get(GRAPH)) is None:
        return None
    with path.open("rb") as stream:
        _, is_tied, checksum = stream.readline(1024).strip().partition(_MADE_WITH)
    if is_tied and checksum != inspection.checksum_of(inspection.listed).encode():
        return _passed_over("The descriptions or records were changed after it was written.", job)
    try:
        holdings = read_holdings(parse(path=path, format=RdfFormat.TURTLE), job.base)
    except SyntaxError as error:
        return _passed_over(f"It is not Turtle: {error}.", job)
    except FondsgraphError as error:
        return _passed_over(f"{error.findings[0].location}: {error.findings[0].message}", job)
    places = list(places_of(holdings))
    described = {entry["ID"] for entry in manifest.all("dmdSec") if entry["STATUS"] == "CURRENT"}
    entries = {entry["ID"]: entry for entry in manifest.all("file")}
    files = {p.file_id(n): file for p in places for n, file in enumerate(p.unit.files, 1)}
    if {place.section_id("dmdSec") for place in places} != described or files.keys() != entries.keys():
        return _passed_over("Its units or files are not those that root.xml lists.", job)
    for file_id, file in files.items():
        file.content = inspection.payload.files.get(records.get(entries[file_id], ""))
        if file.content is None:
            hold_elsewhere(file, entries[file_id])
    return holdings


def _passed_over(reason: str, job: Job) -> Holdings | None:
    job.warn("graph-passed-over", f"{reason} The EAD files were read in its place.", GRAPH)
    return None
