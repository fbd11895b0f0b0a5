"""Dublin Core: oai_dc records and saved OAI-PMH responses."""

import re
from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job
from crosswalks.sinks import Sink
from ontology.model import Holdings

_NAMESPACES = re.compile(
    r"xmlns[:\w.-]*\s*=\s*[\"']https?://(www\.)?(purl\.org/dc|loc\.gov/mods|openarchives\.org)/"
)
# These may hold Dublin Core, but are about something else.
_OTHER_ROOTS = ("mets", "ead", "eac", "eac-cpf", "html", "svg", "rss", "feed", "package", "xmpmeta")


def _detect(path: Path) -> bool:
    from crosswalks.xml.reading import root_name, sniff_xml

    root = root_name(path)
    if root is None or root[1] in _OTHER_ROOTS:
        return False
    return root[1] in ("OAI-PMH", "RDF", "dc") or bool(_NAMESPACES.search(sniff_xml(path)))


def _read(path: Path, job: Job) -> Holdings:
    from crosswalks.dc.reading import read_records

    return read_records(path, job)


def _write(holdings: Holdings, sink: Sink, name: str, job: Job) -> None:
    from crosswalks.dc.writing import write_records

    write_records(holdings, sink, name, job)


FORMATS = (Format("dc", "Dublin Core", "application/xml", ".xml", detect=_detect, read=_read, write=_write),)
