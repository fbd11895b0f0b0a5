"""An EADI delivery in and out: the XML file, and the digital copies beside it."""

import shutil
from pathlib import Path

from crosswalks.ead.dialect import Context
from crosswalks.ead.eadi.spelling import spell_names
from crosswalks.ead.eadi.table import DIALECT
from crosswalks.ead.reading import read_file
from crosswalks.ead.writing import build, top_of, valid
from crosswalks.job import Job
from crosswalks.payload import RecordNames
from crosswalks.sinks import Sink, write_bytes
from crosswalks.xml.writing import serialize, xml_safe
from ontology.findings import refusal
from ontology.model import File, Holdings, Unit
from ontology.profiles.eadi import EADI
from ontology.terms import DCTERMS, FG


def read_delivery(path: Path, job: Job) -> Holdings:
    holdings = read_file(path, job, DIALECT)
    job.findings += EADI.check(holdings, "warning" if job.options.allow_incomplete else "error")
    is_refused = any(f.code == "required-field-missing" and f.severity == "error" for f in job.findings)
    if is_refused and not any(root.values(FG.deliveryCreated) for root in holdings.roots):
        message = "The file is read as EADI. If it is plain EAD with a stray element, give --format ead."
        job.warn("eadi-assumed", message, path.name)
    return holdings


def write_delivery(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    top, names = top_of(holdings), RecordNames()
    copies: dict[str, Path] = {}
    names.reserve(name)
    parent = _parent_of(holdings) if job.options.partial else None
    frame = top if parent is None else _frame(top, parent)
    root = build(Context(job, holdings, DIALECT, frame, memory={RecordNames: names, File: copies}))
    if parent:
        next(root.iterchildren("archdesc")).set("rootunitid", xml_safe(parent.text(DCTERMS.identifier)))
    spell_names(root)
    write_bytes(sink, name, serialize(valid(root, DIALECT, job)))
    for done, (path, content) in enumerate(copies.items(), 1):
        with content.open("rb") as source, sink.open(path) as target:
            shutil.copyfileobj(source, target, 1 << 20)
        job.progress("Copying files", done, len(copies))
    job.findings += [f for f in EADI.check(holdings, "warning") if f.code == "required-field-missing"]


def _parent_of(holdings: Holdings) -> Unit:
    if not holdings.ancestors or not holdings.ancestors[-1].text(DCTERMS.identifier):
        message = (
            "A partial delivery names its parent's reference code, and there is none. Leave out --partial."
        )
        raise refusal("partial-needs-parent", message, holdings.roots[0].iri.value)
    return holdings.ancestors[-1]


def _frame(top: Unit, parent: Unit) -> Unit:
    """What stands as the `archdesc` of a partial delivery, which describes nothing."""
    stated = [statement for statement in top.statements if statement[0] == FG.institutionCode]
    stated += [statement for statement in parent.statements if statement[0] == FG.level]
    return Unit(top.iri, stated, children=[top])
