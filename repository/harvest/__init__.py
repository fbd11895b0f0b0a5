"""Harvesting another OAI-PMH server. Pages are fetched first, so that a slow server holds up no writer."""

from dataclasses import replace
from pathlib import Path

from crosswalks.job import Job, Options, Progress, no_progress
from crosswalks.xml.trees import name_of
from ontology.findings import Finding, FondsgraphError, refusal
from ontology.iris import digest
from repository.archive import Archive
from repository.disk import try_lock
from repository.harvest.bookmark import Bookmark, page_path
from repository.harvest.client import GO_ON, Answer, Client, base_url_of
from repository.harvest.intake import Intake
from repository.harvest.report import READERS, HarvestReport, Source

__all__ = ["HarvestReport", "Source", "harvest"]

_REMEDIES = {
    "cannotDisseminateFormat": "Name another --format, or the server's own name for it with --prefix.",
    "noSetHierarchy": "Leave out --set.",
}


def harvest(
    archive: Archive,
    source: Source,
    options: Options,
    progress: Progress = no_progress,
    *,
    full: bool = False,
) -> HarvestReport:
    if source.format not in READERS:
        raise refusal(
            "unknown-format", f"“{source.format}” is not harvested. Use one of: {', '.join(READERS)}."
        )
    source = replace(source, url=base_url_of(source.url))
    parent = archive.staff_view().find(source.parent).iri if source.parent else None
    folder = archive.cache / "harvests" / digest(source.url, source.format, source.prefix, source.set)
    folder.mkdir(parents=True, exist_ok=True)
    report = HarvestReport(source.url, source.format)
    with (folder / "lock").open("ab") as lock:
        if not try_lock(lock):
            raise refusal(
                "harvest-running", "This source is being harvested now. Wait for that to end.", source.url
            )
        mark = Bookmark.read(folder)
        is_whole = all(page_path(folder, number).is_file() for number in range(1, mark.pages + 1))
        if full or not is_whole or (mark.entry and not archive.journal.holds(mark.entry)):
            mark = Bookmark()
        try:
            job = Job(archive.settings.base, archive.clock(), options)
            _Fetcher(Client(source.url, job, progress), source, folder, mark, report).fetch(progress)
            report.complete = True
        except FondsgraphError as error:
            report.findings += error.findings
        if mark.pages:
            with archive.writer(progress=progress) as writer:
                intake = Intake(writer, source, parent, options, report, mark.orphans)
                intake.take(
                    [page_path(folder, number) for number in range(1, mark.pages + 1)], archive.scratch()
                )
            mark.pages, mark.entry = 0, writer.head.number
        mark.write(folder)
        for page in folder.glob("*.xml"):
            page.unlink()
    return report


class _Fetcher:
    def __init__(
        self, client: Client, source: Source, folder: Path, mark: Bookmark, report: HarvestReport
    ) -> None:
        self._client, self._source, self._folder, self._mark, self._report = (
            client,
            source,
            folder,
            mark,
            report,
        )

    def fetch(self, progress: Progress) -> None:
        mark, first = self._mark, self._first_request()
        followed: set[str] = set()
        may_start_again = True
        while True:
            progress("Fetching pages", mark.pages, None)
            arguments = {"resumptionToken": mark.token} if mark.token else first
            answer = self._client.ask(
                {"verb": "ListRecords", **arguments}, page_path(self._folder, mark.pages + 1)
            )
            if answer.error == "badResumptionToken" and mark.token and may_start_again:
                # It has expired. Records that come twice change nothing.
                mark.token, may_start_again, followed = "", False, set()
                continue
            self._check(answer)
            followed.add(mark.token)
            self._note(answer)
            if not mark.token:
                return
            if mark.token in followed:
                mark.token = ""
                message = "The server's list goes round in a circle. Tell its keepers."
                raise refusal("oai-endless-list", message, self._source.url)

    def _first_request(self) -> dict[str, str]:
        identity = self._client.ask({"verb": "Identify"}, self._folder / "identify.xml")
        since = self._mark.since
        # Every server takes days.
        self._report.since = since if "ss" in identity.text("Identify/granularity") else since[:10]
        arguments = {
            "metadataPrefix": self._source.prefix,
            "set": self._source.set,
            "from": self._report.since,
        }
        if identity.text("Identify/deletedRecord") in ("no", "transient") and not since:
            message = "The server does not promise to tell of deletions, so what it drops may stay here."
            self._report.findings.append(Finding("oai-no-deletions", "warning", message, self._source.url))
        return {name: value for name, value in arguments.items() if value}

    def _check(self, answer: Answer) -> None:
        if answer.error not in ("", "noRecordsMatch"):
            remedy = _REMEDIES.get(answer.error, GO_ON)
            message = f"The server answered {answer.error} ({answer.text('error')[:200]}). {remedy}"
            raise refusal("oai-error", message, self._source.url)
        if not answer.error and all(name_of(part) in ("responseDate", "request") for part in answer.root):
            # Taken for an empty list, it would let the next harvest pass over what has changed.
            message = f"The answer has neither a list nor an error. {GO_ON}"
            raise refusal("harvest-failed", message, self._source.url)

    def _note(self, answer: Answer) -> None:
        mark = self._mark
        if not mark.token:
            # With no time from the server, the next harvest asks for the same span again.
            mark.began = answer.time.strftime("%Y-%m-%dT%H:%M:%SZ") if answer.time else mark.since
        mark.pages += answer.root.find("{*}*/{*}record") is not None
        mark.token = answer.text("ListRecords/resumptionToken")
        if not mark.token:
            mark.since = mark.began
        mark.write(self._folder)
