"""Loading a register of codes, which goes in as any delivery does."""

from pathlib import Path

from crosswalks.format import Format
from crosswalks.job import Job, Options, Progress
from ontology.findings import refusal
from ontology.model import Holdings
from repository.archive import Archive
from repository.ingest import IngestReport, Request, ingest

KINDS = ("creators", "themes")


def load_register(
    archive: Archive, kind: str, path: Path, options: Options, progress: Progress
) -> IngestReport:
    from crosswalks.registers import read_register

    if kind not in KINDS:
        raise refusal("unknown-register", f"There is no register “{kind}”. Use one of: {', '.join(KINDS)}.")

    def read(source: Path, job: Job) -> Holdings:
        return read_register(source, kind, job)

    format = Format("register", f"the register of {kind}", "", read=read)
    return ingest(archive, [path], Request(), options, progress, format=format)
