"""Records in Contexts: RiC-O 1.1 as Turtle, written only."""

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.rico.writing import write_turtle

    with sink.open(name) as stream:
        write_turtle(holdings, stream)


FORMATS = (Format("rico", "Records in Contexts (RiC-O)", "text/turtle", ".ttl", write=_write),)
