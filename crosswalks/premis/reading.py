"""Events and derivations from PREMIS 2 or 3, whether it is a document of its own or wrapped in METS."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.job import Job
from crosswalks.premis.vocabulary import AGENT_TYPES, ASSOCIATED_ROLE, NAMESPACES, STAFF_ROLE, UNKNOWN
from ontology.entities import ORGANIZATION, SOFTWARE, agent, folded
from ontology.graph import event_iri
from ontology.model import File, Holdings, Resource, Statement, Unit
from ontology.preservation import EVENT_TYPES, FAILURE, OUTCOMES, SUCCESS
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF, RDFS, moment, text

Element = etree._Element
# Gives the unit or file that an object's identifier or original name stands for.
Finder = Callable[[str], Unit | File | None]

_OUTCOMES = (
    OUTCOMES
    | dict.fromkeys(("pass", "passed", "positive", "successful", "ok"), SUCCESS)
    | dict.fromkeys(("failure", "failed", "negative"), FAILURE)
)


def read_premis(root: Element, holdings: Holdings, find: Finder, job: Job, source: str = "") -> None:
    """Add the events under `root` to `holdings`, and say which of its files were derived from which.

    An event that names no object that `find` knows is taken to be about the top units, with a warning.
    """
    objects = _Objects(root, find)
    agents = {key: element for element in _all(root, "agent") for key in _identifiers(element, "agent")}
    known, unplaced = {event.iri for event in holdings.events}, 0
    for element in _all(root, "event"):
        event = _event(element, job, holdings)
        if event.iri in known:
            continue
        known.add(event.iri)
        links = objects.links_of(element)
        unplaced += not links
        event.statements += links or [(PROV.used, top.iri) for top in holdings.roots]
        for link in element.iterfind("{*}linkingAgentIdentifier"):
            _link_agent(event, link, agents, holdings, job.base)
        holdings.events.append(event)
    objects.add_derivations()
    if unplaced:
        message = f"{unplaced:,} event(s) name no unit or file of the package, and are kept on its top unit."
        job.warn("event-without-object", message, source)


def time_statement(wording: str) -> Statement:
    """An event's time. A day alone, or a range, is kept as worded."""
    try:
        if ":" in wording:
            return (PROV.endedAtTime, moment(datetime.fromisoformat(wording)))
    except (ValueError, OverflowError):
        pass
    return (DCTERMS.date, text(wording))


class _Objects:
    def __init__(self, root: Element, find: Finder) -> None:
        self._find = find
        self._found: list[tuple[Element, Unit | File]] = []
        self._by_identifier: dict[str, Unit | File] = {}
        self._by_event: dict[str, list[Unit | File]] = defaultdict(list)
        for element in _all(root, "object"):
            keys = _identifiers(element, "object")
            if found := next(filter(None, map(find, [*keys, *_texts(element, "originalName")])), None):
                self._found.append((element, found))
                self._by_identifier |= dict.fromkeys(keys, found)
                for key in _identifiers(element, "linkingEvent"):
                    self._by_event[key].append(found)

    def links_of(self, event: Element) -> list[Statement]:
        links: dict[NamedNode, set[NamedNode]] = defaultdict(set)
        for link in event.iterfind("{*}linkingObjectIdentifier"):
            if found := self._named(_text(link, "linkingObjectIdentifierValue")):
                is_outcome = folded(_text(link, "linkingObjectRole")) == "outcome"
                links[found.iri].add(PROV.generated if is_outcome else PROV.used)
        for key in _identifiers(event, "event"):
            for found in self._by_event.get(key, ()):
                links.setdefault(found.iri, {PROV.used})
        # An event is found through what it used, so it must use something.
        uses = any(PROV.used in terms for terms in links.values())
        return [(term, iri) for iri, terms in links.items() for term in (terms if uses else [PROV.used])]

    def add_derivations(self) -> None:
        for element, subject in self._found:
            for relation in element.iterfind("{*}relationship"):
                kind = folded(_text(relation, "relationshipSubType"))
                keys = _texts(relation, "*", "relatedObjectIdentifierValue")
                for other in map(self._named, keys) if kind in ("has source", "is source of") else ():
                    if isinstance(subject, File) and isinstance(other, File):
                        new, old = (subject, other) if kind == "has source" else (other, subject)
                        if old.iri not in new.links(PROV.wasDerivedFrom):
                            new.add(PROV.wasDerivedFrom, old.iri)

    def _named(self, key: str) -> Unit | File | None:
        return self._by_identifier.get(key) or self._find(key)


def _event(element: Element, job: Job, holdings: Holdings) -> Resource:
    kind, time = _text(element, "eventType"), _text(element, "eventDateTime")
    notes = _texts(element, "eventDetail") + _texts(element, "eventDetailInformation", "eventDetail")
    # A local identifier such as “1” recurs in every package, so more goes into the key.
    tops = [top.text(DCTERMS.identifier) for top in holdings.roots]
    identifier = next(iter(_identifiers(element, "event")), "")
    event = Resource(event_iri(job.base, identifier, kind, time, *notes, *tops), [(RDF.type, PREMIS.Event)])
    if folded(kind) in EVENT_TYPES:
        event.add(RDF.type, EVENT_TYPES[folded(kind)])
    elif kind:
        event.add(RDFS.label, text(kind))
    if time and time != UNKNOWN:
        event.add(*time_statement(time))
    event.statements += [(PREMIS.note, text(note)) for note in notes]
    for outcome in _texts(element, "eventOutcomeInformation", "eventOutcome"):
        listed = _OUTCOMES.get(folded(outcome))
        event.add(PREMIS.outcome if listed else PREMIS.outcomeNote, listed or text(outcome))
    details = _texts(element, "eventOutcomeInformation", "eventOutcomeDetail", "eventOutcomeDetailNote")
    event.statements += [(PREMIS.outcomeNote, text(detail)) for detail in details]
    return event


def _link_agent(
    event: Resource, link: Element, agents: dict[str, Element], holdings: Holdings, base: str
) -> None:
    name, kind = _text(link, "linkingAgentIdentifierValue"), None
    if (described := agents.get(name)) is not None:
        name = " ".join(_texts(described, "agentName")[:1] + _texts(described, "agentVersion")) or name
        kind = AGENT_TYPES.get(folded(_text(described, "agentType")).replace("isation", "ization"))
    if name:
        role = _text(link, "linkingAgentRole")
        # Whoever may be a person is taken for a member of staff.
        is_public = role == ASSOCIATED_ROLE or (kind in (SOFTWARE, ORGANIZATION) and role != STAFF_ROLE)
        term = PROV.wasAssociatedWith if is_public else FG.performedBy
        event.add(term, holdings.refer(agent(base, name, kind)))


def _all(root: Element, name: str) -> Iterator[Element]:
    return root.iter(*(f"{{{namespace}}}{name}" for namespace in NAMESPACES))


def _identifiers(element: Element, name: str) -> list[str]:
    return _texts(element, f"{name}Identifier", f"{name}IdentifierValue")


def _texts(element: Element, *path: str) -> list[str]:
    found = element.iterfind("/".join(f"{{*}}{step}" for step in path))
    return [words for child in found if (words := (child.text or "").strip())]


def _text(element: Element, name: str) -> str:
    return next(iter(_texts(element, name)), "")
