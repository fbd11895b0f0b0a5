"""Fetched pages into the archive. Each record is a delivery of its own, known by its OAI identifier."""

import tempfile
from dataclasses import replace
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.dc.describing import PART_OF
from crosswalks.inputs import Input
from crosswalks.job import Job, Options
from crosswalks.oai import is_global
from crosswalks.registry import format_named
from crosswalks.xml.reading import parse_xml
from crosswalks.xml.trees import Element
from ontology.findings import Finding, FondsgraphError, UnavailableError
from ontology.model import Holdings, Unit
from ontology.terms import FG, text
from repository.harvest.report import READERS, HarvestReport, Source
from repository.harvest.shelving import Shelver, server_part
from repository.ingest.delivery import Delivery
from repository.ingest.roots import Target
from repository.ingest.sources import keep_source
from repository.ordering import key_at_end
from repository.writer import Writer

# What ingest remarks on, and a harvest does as a matter of course.
_ROUTINE = ("same-code", "unit-withdrawn", "unit-restored")
_AGAIN = "When it is mended, it comes with the next harvest; --full asks for it regardless."


class Intake:
    def __init__(
        self,
        writer: Writer,
        source: Source,
        parent: NamedNode | None,
        options: Options,
        report: HarvestReport,
        orphans: dict[str, str],
    ) -> None:
        self._writer, self._source, self._report = writer, source, report
        # A finding aid that its archive has published is taken, whatever it lacks.
        self._options = replace(options, allow_incomplete=True)
        self._format = format_named(READERS[source.format])
        self._shelver = Shelver(writer, parent, orphans, report)
        # Each identifier whose last record says that it is deleted.
        self._deleted: dict[str, None] = {}

    def take(self, pages: list[Path], scratch: Path) -> None:
        for done, page in enumerate(pages):
            self._writer.progress("Taking in pages", done, len(pages))
            records = self._standing(parse_xml(page, job := self._job(scratch)))
            self._report.findings += [self._of_page(found, done + 1) for found in job.findings]
            # A page of Dublin Core goes in as one change, unless something in it is refused.
            if self._source.format != "oai_dc" or self._deliver(list(records.values()), scratch):
                for identifier, record in records.items():
                    for error in self._deliver([record], scratch):
                        message = f"{error.message} {_AGAIN}"
                        self._report.findings.append(replace(error, message=message, location=identifier))
        self._shelver.finish(list(self._deleted), f"Harvest of {self._source.url}")

    def _of_page(self, found: Finding, number: int) -> Finding:
        """What had to be repaired or guessed to read a page. A harvest has no --encoding."""
        message = found.message.replace(
            "name the right encoding with --encoding", "tell the server's keepers"
        )
        return replace(found, message=message, location=f"{self._source.url}, page {number}")

    def _standing(self, page: Element) -> dict[str, Element]:
        records: dict[str, Element] = {}
        for record in page.iterfind("{*}*/{*}record"):
            self._report.records += 1
            identifier = record.findtext("{*}header/{*}identifier", "").strip()
            if not identifier:
                message = "A record has no identifier, and is passed over. Tell the server's keepers."
                self._report.findings.append(
                    Finding("oai-no-identifier", "warning", message, self._source.url)
                )
            elif record.find("{*}header[@status='deleted']") is not None:
                self._deleted[self._key(identifier)] = None
                records.pop(identifier, None)
            else:
                self._deleted.pop(self._key(identifier), None)
                records[identifier] = record
        return records

    def _deliver(self, records: list[Element], scratch: Path) -> list[Finding]:
        """Gives the errors, if they were refused."""
        if not records:
            return []
        with tempfile.TemporaryDirectory(dir=scratch) as folder:
            job, path = self._job(Path(folder)), Path(folder, "harvested.xml")
            written = b"\n".join(
                etree.tostring(record, encoding="utf-8", with_tail=False) for record in records
            )
            path.write_bytes(b"<OAI-PMH><ListRecords>\n" + written + b"\n</ListRecords></OAI-PMH>\n")
            try:
                self._store(path, job)
            except UnavailableError:
                raise
            except FondsgraphError as error:
                return [found for found in error.findings if found.severity == "error"]
        place = records[0].findtext("{*}header/{*}identifier", "").strip() + (
            " and others" if records[1:] else ""
        )
        self._report.findings += [replace(f, location=place) for f in job.findings if f.code not in _ROUTINE]
        return []

    def _store(self, path: Path, job: Job) -> None:
        assert self._format.read and job.scratch
        holdings = self._format.read(path, job)
        job.stop_on_errors()
        parents = _flattened(holdings) if self._source.format == "oai_dc" else {}
        for root in holdings.roots:
            root.replace(FG.sourceId, *(text(self._key(given)) for given in root.texts(FG.sourceId)))
        wanted = {root: self._key(parents[root]) if root in parents else "" for root in holdings.roots}
        writer, change = self._writer, self._writer.change()
        restored = self._shelver.release(change, holdings)
        delivery = Delivery(holdings, self._format, change, job, is_own=False)
        delivery.apply(Target(), key_at_end(writer.head.number + 1), replace=True)
        outcome = delivery.outcome
        moved = self._shelver.shelve(change, wanted) if not holdings.partial else []
        outcome.updated = list({*outcome.updated, *restored, *moved}.difference(outcome.created))
        if change.revisions:
            kept = keep_source(change, Input(path.name, path), holdings, job.scratch)
            delivery.record_events(kept, self._source.url)
            writer.commit(change, f"Harvest of {self._source.url}")
        self._report.created += len(outcome.created)
        self._report.updated += len(outcome.updated)
        self._report.withdrawn += len(outcome.withdrawn)

    def _key(self, identifier: str) -> str:
        """One that another server might use as well is qualified by this server's address."""
        return (
            identifier
            if is_global(identifier) and not _is_local(identifier)
            else f"{self._source.url}#{identifier}"
        )

    def _job(self, scratch: Path) -> Job:
        settings = self._writer.settings
        return Job(settings.base, self._writer.now, self._options, settings.values, scratch)


def _flattened(holdings: Holdings) -> dict[Unit, str]:
    """Make every unit a top one, since its parent may be on any page. Gives the parents' identifiers."""
    units = list(holdings.units())
    parents = {child: unit.text(FG.sourceId) for unit in units for child in unit.children}
    for unit in units:
        unit.children, own = [], unit.text(FG.sourceId)
        # Only what reads as another identifier of the same server is structure.
        start = f"{PART_OF}: {server_part(own)}"
        for said in unit.literals(FG.relatedMaterial) if unit not in parents and is_global(own) else ():
            if said.value.startswith(start):
                parents[unit] = said.value.removeprefix(f"{PART_OF}: ")
                unit.statements.remove((FG.relatedMaterial, said))
                break
    holdings.roots = units
    return parents


def _is_local(identifier: str) -> bool:
    try:
        host = urlsplit(identifier).hostname or identifier.split(":")[1]
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False
