"""The Europeana Data Model, written only."""

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings
from ontology.terms import DCTERMS, FG

# Europeana takes a unit that has one of each. The other fields that it requires can always be supplied.
WORDS = (DCTERMS.title, DCTERMS.description, DCTERMS.abstract)
OBJECTS = (FG.file, FG.digitalObject)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.edm.writing import write_records

    write_records(holdings, sink, name, job)


FORMATS = (Format("edm", "Europeana Data Model", "application/rdf+xml", ".rdf", write=_write),)
