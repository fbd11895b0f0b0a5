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
    now, creation = moment(job.now).value, creation_of(holdings)
    created = date_time(creation.text(PROV.endedAtTime)) if creation else ""
    earlier = [_agent_entry(part, holdings) for part in (creation.parts(FG.packageAgent) if creation else ())]
    earlier.sort(key=lambda entry: (entry["ROLE"], _identity(entry)))
    archive = _agent("EDITOR" if earlier else "CREATOR", "ORGANIZATION", job.institution("name") or job.base)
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


def creation_of(holdings: Holdings) -> Resource | None:
    """The creation of the first package that the top unit came in."""
    top = holdings.roots[0].iri
    events = (e for e in holdings.events if e.values(FG.packageAgent) and top in e.links(PROV.used))
    return min(events, key=lambda event: (event.text(PROV.endedAtTime), event.iri.value), default=None)


def add_creation(manifest: Entry, holdings: Holdings, base: str) -> Resource:
    """Add the header's events to `holdings`, and give that of the creation."""
    header, tops = manifest.first("metsHdr"), [root.iri for root in holdings.roots]
    created, modified = date_time(header["CREATEDATE"]), date_time(header["LASTMODDATE"])
    told = creation_of(holdings)
    iri = event_iri(base, "package creation", manifest["OBJID"], created)
    if told and told.text(PROV.endedAtTime) == created:
        iri = told.iri
    creation = next((event for event in holdings.events if event.iri == iri), None)
    if creation is None:
        creation = new_event(iri, "information package creation", _time(created), tops)
        holdings.events.append(creation)
    events = {"": creation}
    if modified not in ("", created):
        iri = event_iri(base, "package update", manifest["OBJID"], modified)
        note = "root.xml was updated."
        events["EDITOR"] = new_event(iri, "metadata modification", _time(modified), tops, note=note)
        holdings.events[:] = [*(event for event in holdings.events if event.iri != iri), events["EDITOR"]]
    for entry in (entry for entry in header.all("agent") if entry["NAME"]):
        link = holdings.refer(agent(base, entry["NAME"], _KINDS.get(entry["TYPE"])))
        creation.add(FG.packageAgent, Part([(RDF.value, link), *_details(entry)]))
        if entry["ROLE"] != "IPOWNER":
            term = PROV.wasAssociatedWith if entry["TYPE"] == "ORGANIZATION" else FG.performedBy
            events.get(entry["ROLE"], creation).add(term, link)
    return creation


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
