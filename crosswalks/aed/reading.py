"""An AED file as a document, under its fonds, sub-fonds and case."""

import re
import tempfile
from pathlib import Path

from pyoxigraph import NamedNode

from crosswalks.aed import rules
from crosswalks.aed.authenticity import check_signatures
from crosswalks.aed.components import OF_DOCUMENT, Element, read_component, stated
from crosswalks.aed.encapsulation import Capsule
from crosswalks.aed.names import SIGNATURE_SUFFIX, codes_in, is_well_formed
from crosswalks.aed.parties import read_parties
from crosswalks.aed.payloads import file_in, take_payloads
from crosswalks.aed.roles import ATTACHMENTS, Role, Slot
from crosswalks.aed.settings import AedSettings
from crosswalks.aed.validations import read_validations
from crosswalks.checksums.files import digest_file
from crosswalks.job import Job
from crosswalks.signatures.trust import configured_trust
from crosswalks.signatures.verdict import Outcome
from ontology.closures import DESCRIPTION, FILES, Closure, close
from ontology.dates import add_dates, parse_date
from ontology.entities import concept, folded
from ontology.findings import refusal
from ontology.iris import digest, keyed_iri
from ontology.model import File, Holdings, Unit
from ontology.preservation import FAILURE, new_event
from ontology.terms import DCTERMS, FG, text
from ontology.value_lists import LEVELS


def read_aed(path: Path, job: Job) -> Holdings:
    settings = AedSettings(job.settings)
    if path.is_file() and (size := path.stat().st_size) > settings.largest_file:
        raise refusal("aed-too-large", settings.too_large(size), path.name)
    root, files = _open(path, job)
    holdings = Holdings(partial=True, strict=True)
    document = _document(root, path.name, holdings, job)
    document.files = files + _signed_original(path, job)
    _build_hierarchy(root, document, codes_in(path.name).case, holdings, job)
    read_validations(root, document, holdings, job.base)
    _check_signatures(document, holdings, job)
    return holdings


def keywords_in(wording: str) -> list[str]:
    return [keyword for each in re.split(r"[,;\n]", wording) if (keyword := each.strip())]


def _open(path: Path, job: Job) -> tuple[Element, list[File]]:
    scratch = Path(tempfile.mkdtemp(dir=job.scratch))
    capsule = Capsule(path, scratch, job)
    root = capsule.root
    rules.regularise(root)
    if root.tag != "MD":
        message = f"The root element is “{root.tag!s}”, not “MD”. Leave out --format, or name the right one."
        raise refusal("not-aed", message, path.name)
    if not is_well_formed(path.name):
        message = (
            "The name should be md-<EDRPOU code, 10 digits>-<case number, 9>-<YYYY-MM-DD>-<number, 7>.xml."
            " It alone gives the case's number, so rename the file if that matters."
        )
        job.warn("aed-file-name", message, path.name)
    files = take_payloads(capsule, scratch, path.name, job)
    has_attachments = any(file.text(FG.payloadRole) in ATTACHMENTS for file in files)
    rules.check(root, path.name, job, has_attachments=has_attachments)
    job.stop_on_errors()
    return root, files


def _document(root: Element, source: str, holdings: Holdings, job: Job) -> Unit:
    document = _unit("item", source, holdings, job)
    for component in OF_DOCUMENT:
        document.statements += read_component(root.find(component.tag), component, keep_empty=False)
    document.statements += read_parties(root, holdings, job.base)
    for keyword in keywords_in(document.text(FG.wordedKeywords)):
        document.add(DCTERMS.subject, holdings.refer(concept(job.base, keyword)))
    if edrpou := codes_in(source).edrpou:
        document.add(FG.edrpou, text(edrpou))
    if wording := document.text(DCTERMS.date):
        date = parse_date(wording, order=job.options.date_order)
        add_dates(document, [date])
        if date.problem:
            job.warn(date.code, date.problem, f"{source}, regdate")
    flags = {stated(element, "flag") for element in root.iter("confident")}
    if flags != {"0"}:
        close(document, Closure(DESCRIPTION))
        message = "confident/@flag is not 0, so the document and its files are closed to the public."
        job.warn("aed-closed", message, source)
    return document


def _unit(level: str, source: str, holdings: Holdings, job: Job) -> Unit:
    return Unit(job.new_iri(), [(FG.level, holdings.refer(LEVELS.listed(level)))], location=source)


def _signed_original(path: Path, job: Job) -> list[File]:
    """The XML file and the signature beside it. Both are for staff, since the XML holds everything."""
    names = (path.name + suffix for suffix in (SIGNATURE_SUFFIX, SIGNATURE_SUFFIX.upper()))
    signature = next((beside for name in names if (beside := path.with_name(name)).is_file()), None)
    if signature is None:
        return []
    if signature.is_symlink() and not path.is_symlink():
        message = "This is a link, not a file. Put the signature itself beside the XML file."
        raise refusal("link-in-package", message, signature.name)
    roles = ((Role.AED, path), (Role.AED_SIGNATURE, signature))
    files = [file_in(Slot(role), content.name, content, job) for role, content in roles]
    for file in files:
        close(file, Closure(FILES))
    return files


def _build_hierarchy(root: Element, document: Unit, case: str, holdings: Holdings, job: Job) -> None:
    description = root.find("preserv/arch.desc")
    levels = (
        ("fonds", stated(description, "number"), stated(description, "title")),
        ("subfonds", stated(description, "number_sub"), stated(description, "title_sub")),
        ("file", case, stated(description, "title_folder")),
    )
    siblings = holdings.roots
    for level, code, title in levels:
        if code or title:
            unit = _unit(level, document.location, holdings, job)
            named = ((DCTERMS.identifier, code), (DCTERMS.title, title))
            unit.statements += [(term, text(value)) for term, value in named if value]
            siblings.append(unit)
            siblings = unit.children
    siblings.append(document)
    names = [folded(name) for _, code, title in levels for name in (code, title)]
    document.add(FG.sourceId, text(f"urn:aed:{digest(*names, *_registration(document))}"))


def _registration(document: Unit) -> list[str]:
    """What tells the documents of a case apart. An index such as “б/н” (no number) does not."""
    index = document.text(DCTERMS.identifier)
    keys = [index, document.text(FG.earliest) or document.text(DCTERMS.date)]
    if not re.search(r"\d", index):
        keys += [document.text(DCTERMS.title), *map(_sha256, document.files[:1])]
    return keys


def _check_signatures(document: Unit, holdings: Holdings, job: Job) -> None:
    trust = configured_trust(job.settings, job.options.trust)
    for check in check_signatures(document.files, trust, job.now):
        job.findings.append(check.finding(document.location))
        if check.verdict.outcome is Outcome.INVALID:
            objects = [document.iri, *(file.iri for file in check.files)]
            event = new_event(
                _event_iri(document, check.files, job), "validation", job.now, objects, outcome=FAILURE
            )
            check.describe(event)
            holdings.events.append(event)


def _event_iri(document: Unit, files: list[File], job: Job) -> NamedNode:
    """The same bad signature, read again, is the same event."""
    return keyed_iri(job.base, "event", document.text(FG.sourceId), *map(_sha256, files))


def _sha256(file: File) -> str:
    return digest_file(file.content, ["SHA-256"])["SHA-256"] if file.content else ""
