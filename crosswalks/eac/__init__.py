"""EAC-CPF authority records: 2010 and 2.0 in, 2.0 out."""

import re
from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings

_RECORD = re.compile(r"<([\w.-]+:)?(eac-cpf|eac)[\s>]")


def _detect(path: Path) -> bool:
    from crosswalks.xml.reading import root_name, sniff_xml

    root = root_name(path)
    return root is not None and root[1] not in ("ead", "mets") and bool(_RECORD.search(sniff_xml(path)))


def _read(path: Path, job: Job) -> Holdings:
    from crosswalks.eac.reading import read_agents

    return read_agents(path, job)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.eac.writing import write_agents

    write_agents(holdings, sink, name, job)


FORMATS = (
    Format(
        "eac",
        "EAC-CPF",
        "application/xml",
        ".xml",
        states_closures=True,
        detect=_detect,
        read=_read,
        write=_write,
    ),
)
