"""The bodies and people in an AED. Each is an agent; what the file says of it stays with the document."""

from collections.abc import Iterator
from itertools import groupby

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.aed import components
from crosswalks.aed.components import Component, Element, delivered_order, read_component, write_component
from ontology.entities import ORGANIZATION, PERSON, agent, name_of
from ontology.model import Described, Holdings, Part, Resource, Statement
from ontology.terms import DCTERMS, FG, FOAF, RDF, integer, text


def person_in(details: Described, holdings: Holdings, base: str) -> NamedNode | None:
    name = " ".join(filter(None, map(details.text, (FOAF.familyName, FOAF.givenName, FG.patronymic))))
    return holdings.refer(agent(base, name, PERSON)) if name else None


def body_in(details: Described, holdings: Holdings, base: str) -> NamedNode | None:
    name = details.text(FG.fullName) or details.text(FG.shortName)
    return holdings.refer(agent(base, name, ORGANIZATION)) if name else None


def read_parties(root: Element, holdings: Holdings, base: str) -> Iterator[Statement]:
    def party(element: Element | None, component: Component, *more: Statement) -> Part:
        details = Part(read_component(element, component))
        named = body_in(details, holdings, base) or person_in(details, holdings, base)
        return Part([*details.statements, (FG.partyAgent, named), *more])

    maker = party(root.find("md.repr/organisation"), components.MAKER)
    official = party(root.find("md.repr/organisation/official"), components.RESPONSIBLE_OFFICIAL)
    yield from ((FG.metadataMaker, maker),) if maker.statements else ()
    yield from ((FG.responsibleOfficial, official),) if official.statements else ()
    yield from ((DCTERMS.creator, iri) for iri in maker.links(FG.partyAgent))
    for group, reference in enumerate(root.iterfind("doc.repr/refer.to"), 1):
        for item, element in enumerate(reference.iterchildren(*components.PARTIES), 1):
            role = str(element.tag)
            place = (FG.groupNumber, integer(group)), (FG.itemNumber, integer(item))
            details = party(element, components.PARTIES[role], (FG.partyRole, text(role)), *place)
            yield FG.party, details
            yield from ((FG.mentioned, iri) for iri in details.links(FG.partyAgent))


def write_parties(parent: Element, document: Described, agents: dict[NamedNode, Resource]) -> None:
    """`agents` are those that the document mentions now, which may be more or fewer than were delivered."""
    parties = sorted(document.parts(FG.party), key=delivered_order)
    parties = [party for party in parties if agents.keys() >= set(party.links(FG.partyAgent))]
    detailed = {party.link(FG.partyAgent) for party in parties}
    parties += [_by_name(each) for each in sorted(agents.values(), key=name_of) if each.iri not in detailed]
    for _, group in groupby(parties, key=lambda party: party.text(FG.groupNumber)):
        reference = etree.SubElement(parent, "refer.to")
        for party in group:
            component = components.PARTIES.get(party.text(FG.partyRole), components.PRIVATE)
            write_component(reference, component, party)
    if not parties:
        etree.SubElement(parent, "refer.to")


def _by_name(mentioned: Resource) -> Part:
    """A name is not split into its parts, which would be a guess."""
    is_body = ORGANIZATION in mentioned.links(RDF.type)
    role, term = ("organization", FG.fullName) if is_body else ("private", FOAF.familyName)
    return Part([(FG.partyRole, text(role)), (term, text(name_of(mentioned, "uk")))])
