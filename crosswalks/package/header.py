"""The metsHdr: who made a package and when. The archive keeps that as the event of its creation."""

from collections.abc import Iterator
from datetime import datetime

from crosswalks.job import Job
from crosswalks.package.manifest import FINISHED, IDENTIFICATION_CODE, NOT_FINISHED, Entry, date_time
from ontology.entities import ORGANIZATION, PERSON, agent, name_of
from ontology.graph import event_iri
from ontology.model import Holdings, Part, Resource, Statement
from ontology.preservation import new_event
from ontology.terms import FG, PROV, RDF, moment, text

_ROLES = ("CREATOR", "EDITOR", "IPOWNER")
_KINDS = {"INDIVIDUAL": PERSON, "ORGANIZATION": ORGANIZATION}


def header_entry(holdings: Holdings, job: Job, *, finished: bool) -> Entry:
    """A package that came with a header keeps its date and agents, and the archive is one more editor."""
    now, events = moment(job.now).value, _header_events(holdings)
    created = date_time(events[0].text(PROV.endedAtTime)) if events else ""
    earlier = [_agent_entry(part, holdings) for event in events for part in event.parts(FG.packageAgent)]
    earlier.sort(key=lambda entry: (entry["ROLE"], _identity(entry)))
    name = job.institution("name") or str(job.settings.get("title") or job.base)
    archive = _agent("EDITOR" if earlier else "CREATOR", "ORGANIZATION", name)
    if code := job.institution("code"):
        archive.children.append(Entry("note", {"NOTETYPE": IDENTIFICATION_CODE}, text=code))
    agents = list({_identity(entry): entry for entry in (*earlier, archive)}.values())
    for number, entry in enumerate(agents, 1):
        entry.attributes = {"ID": f"agent-{number}", **entry.attributes}
    attributes = {
        "ID": "metsHdr",
        "CREATEDATE": created or now,
        "LASTMODDATE": now,
        "RECORDSTATUS": FINISHED if finished else NOT_FINISHED,
        "OAISPACKAGETYPE": (job.options.package_type or "sip").upper(),
    }
    return Entry("metsHdr", attributes, agents)


def read_header(manifest: Entry, holdings: Holdings, base: str) -> Resource:
    """Add the header's events to the receipt, and give that of the creation, which may be known already."""
    header, tops = manifest.first("metsHdr"), [root.iri for root in holdings.roots]
    created, modified = date_time(header["CREATEDATE"]), date_time(header["LASTMODDATE"])
    receipt = holdings.receipt = Holdings()
    told = _header_events(holdings)
    iri = event_iri(base, "package creation", manifest["OBJID"], created)
    same = [e for e in told if e.text(PROV.endedAtTime) == created] or [
        e for e in holdings.events if e.iri == iri
    ]
    creation = update = (
        same[0] if same else new_event(iri, "information package creation", _time(created), tops)
    )
    if not same:
        creation.statements += _own_link_type(manifest)
        receipt.events.append(creation)
    if modified not in ("", created):
        iri = event_iri(base, "package update", manifest["OBJID"], modified)
        update = new_event(iri, "metadata modification", _time(modified), tops, note="root.xml was updated.")
        receipt.events.append(update)
    known = {
        _identity(_agent_entry(part, holdings)) for event in told for part in event.parts(FG.packageAgent)
    }
    agents = [entry for entry in header.all("agent") if entry["NAME"] and _identity(entry) not in known]
    # Of several editors, the header does not say which made the last change.
    has_one_editor = sum(entry["ROLE"] == "EDITOR" for entry in agents) == 1
    for entry in agents:
        event = update if entry["ROLE"] == "EDITOR" and has_one_editor else creation
        _add_agent(event, entry, receipt if event in receipt.events else holdings, base)
    return creation


def link_type(holdings: Holdings) -> dict[str, str]:
    """How an mdRef names its kind of link: in the depositor's word for a file in the package, if any."""
    own = next(filter(None, (event.text(FG.linkType) for event in reversed(_header_events(holdings)))), "")
    return {"LOCTYPE": "OTHER", "OTHERLOCTYPE": own} if own else {"LOCTYPE": "URL"}


def _own_link_type(manifest: Entry) -> list[Statement]:
    references = (section.first("mdRef") for section in manifest.all("dmdSec"))
    words = (entry["OTHERLOCTYPE"] for entry in references if entry["LOCTYPE"] == "OTHER")
    return [(FG.linkType, text(word))] if (word := next(filter(None, words), "")) else []


def _header_events(holdings: Holdings) -> list[Resource]:
    """What the headers of the packages that the top unit came in have told, oldest first."""
    top = holdings.roots[0].iri
    events = (e for e in holdings.events if e.values(FG.packageAgent) and top in e.links(PROV.used))
    return sorted(events, key=lambda event: (event.text(PROV.endedAtTime), event.iri.value))


def _add_agent(event: Resource, entry: Entry, holdings: Holdings, base: str) -> None:
    link = holdings.refer(agent(base, entry["NAME"], _KINDS.get(entry["TYPE"])))
    event.add(FG.packageAgent, Part([(RDF.value, link), *_details(entry)]))
    if entry["ROLE"] != "IPOWNER":
        event.add(PROV.wasAssociatedWith if entry["TYPE"] == "ORGANIZATION" else FG.performedBy, link)


def _time(written: str) -> datetime | None:
    return datetime.fromisoformat(written) if written else None


def _details(entry: Entry) -> Iterator[Statement]:
    yield FG.valueRole, text(entry["ROLE"])
    yield FG.valueType, text(entry["TYPE"])
    notes = [(child.text, child["NOTETYPE"]) for child in entry.children if child.name.lower() == "note"]
    for note, note_type in (*notes, (entry["NOTE"], entry["NOTETYPE"])):
        # The standard's table has the number itself in NOTETYPE, where CSIP has the kind of note.
        if any(character.isdigit() for character in note_type):
            yield FG.personalNumber, text(note_type)
        if note:
            yield FG.personalNumber if note_type.upper() == IDENTIFICATION_CODE else FG.staffNote, text(note)


def _agent(role: str, kind: str, name: str) -> Entry:
    return Entry("agent", {"ROLE": role, "TYPE": kind}, [Entry("name", text=name)])


def _agent_entry(part: Part, holdings: Holdings) -> Entry:
    link, role, kind = part.link(RDF.value), part.text(FG.valueRole), part.text(FG.valueType)
    name = name_of(holdings.entities[link]) if link and link in holdings.entities else ""
    entry = _agent(role if role in _ROLES else "EDITOR", kind if kind in _KINDS else "INDIVIDUAL", name)
    numbers = sorted(part.texts(FG.personalNumber))
    entry.children += [Entry("note", {"NOTETYPE": IDENTIFICATION_CODE}, text=number) for number in numbers]
    entry.children += [Entry("note", text=note) for note in sorted(part.texts(FG.staffNote))]
    return entry


def _identity(entry: Entry) -> tuple[str, ...]:
    return (entry["ROLE"], *(child.text for child in entry.children))
