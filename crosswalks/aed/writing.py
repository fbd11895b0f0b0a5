"""Each document of a subtree as an AED file of its own."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.aed.draft import Draft
from crosswalks.aed.names import LAST_OF_DAY, SIGNATURE_SUFFIX, last_number
from crosswalks.aed.settings import AedSettings
from crosswalks.aed.signer import Signer
from crosswalks.checksums.files import copy_with_digests, digest_file
from crosswalks.job import Job
from crosswalks.sinks import Sink, write_bytes
from ontology.findings import refusal
from ontology.model import Holdings, Resource, Unit
from ontology.profiles.profile import level_code, list_places, place_of
from ontology.terms import FG, PROV


def write_aed(holdings: Holdings, sink: Sink, job: Job) -> None:
    signer = None if job.options.sign_with is None else Signer(job.options.sign_with, job)
    drafts = list(_drafts(holdings, job))
    # Every gap is listed before anything is written or signed.
    job.stop_on_errors()
    for done, draft in enumerate(drafts):
        job.progress("Writing documents", done, len(drafts))
        if signer:
            _write_signed(draft, signer, sink, job)
        else:
            with sink.open(draft.name) as stream:
                draft.encapsulator.write(draft.root, stream)
    if not signer:
        message = (
            "The export is unsigned, and the standard requires the official's signature. Use --sign-with."
        )
        job.warn("aed-unsigned", message, list_places([draft.name for draft in drafts]))


def _drafts(holdings: Holdings, job: Job) -> Iterator[Draft]:
    lines = list(_documents(holdings))
    if not lines:
        message = (
            "An AED holds one document, and there is no unit of level Item here. Name one, or a unit above."
        )
        raise refusal("aed-no-documents", message, list_places([place_of(root) for root in holdings.roots]))
    documents = {line[-1] for line in lines}
    if others := [place_of(unit) for unit in holdings.units() if unit.files and unit not in documents]:
        message = "The files of units above document level were left out. A package carries them."
        job.warn("aed-files-left-out", message, list_places(others))
    last = last_number(job.settings.get("existing_names", ()), job.now.date())
    if last + len(lines) > LAST_OF_DAY:
        raise refusal(
            "aed-counter-full",
            "Today's numbers are used up. Export tomorrow.",
        )
    settings, checks = AedSettings(job.settings), _checks_by_object(holdings)
    for number, line in enumerate(lines, last + 1):
        events = dict.fromkeys(e for each in (line[-1], *line[-1].files) for e in checks.get(each.iri, ()))
        yield Draft(line, list(events), number, holdings, settings, job)


def _documents(holdings: Holdings) -> Iterator[list[Unit]]:
    """Each document, after the units above it."""
    waiting = [[*holdings.ancestors, root] for root in reversed(holdings.roots)]
    while waiting:
        line = waiting.pop()
        unit, level = line[-1], level_code(line[-1], holdings)
        if (
            level == "item"
            or unit.values(FG.metadataMaker)
            or (not level and unit.files and not unit.children)
        ):
            yield line
        waiting += [[*line, child] for child in reversed(unit.children)]


def _checks_by_object(holdings: Holdings) -> dict[NamedNode, list[Resource]]:
    checks = defaultdict(list)
    for event in holdings.events:
        for iri in (
            event.links(PROV.used) if event.values(FG.authenticity) or event.values(FG.validator) else ()
        ):
            checks[iri].append(event)
    return checks


def _write_signed(draft: Draft, signer: Signer, sink: Sink, job: Job) -> None:
    with tempfile.TemporaryDirectory(dir=job.scratch) as folder:
        path = Path(folder, draft.name).absolute()
        with path.open("wb") as unsigned:
            draft.encapsulator.write(draft.root, unsigned)
        with sink.open(draft.name) as stream:
            written = copy_with_digests(path, stream, ["SHA-256"])
        signature = signer.sign(path)
        if digest_file(path, ["SHA-256"]) != written:
            raise refusal(
                "signer-failed", "The signer changed the file. It must leave it as it is.", draft.name
            )
    write_bytes(sink, draft.name + SIGNATURE_SUFFIX, signature)
