"""One agent as an EAC-CPF 2.0 record. The graph gives the values; the layout gives their order and markup."""

from collections.abc import Callable

from lxml import etree
from pyoxigraph import Literal, NamedNode

from crosswalks.eac.conform import conform
from crosswalks.eac.extracting import FIELDS, Found, elements_at, public_part, values_in
from crosswalks.eac.grammar import EAC, KEPT, NAMESPACE
from crosswalks.eac.reading import layout_text
from crosswalks.eac.rules import ENTITY_TYPES, LOCAL, NAME_ENTRY, NAME_FIELDS, RULES, Rule
from crosswalks.eac.upgrade import is_internal, own_elements, upgrade
from crosswalks.eac.wording import line
from crosswalks.job import Job
from crosswalks.xml.reading import XLINK
from crosswalks.xml.trees import Element, detach
from crosswalks.xml.writing import xml_safe
from ontology.closures import closures_of
from ontology.entities import folded, name_of
from ontology.fields import Field
from ontology.iris import slug_of
from ontology.languages import iso639_2
from ontology.model import Holdings, Resource, Value
from ontology.terms import FG, RDF

_RULES = {rule.field: rule for rule in RULES}
_NAME_ATTRIBUTES = {
    "name": {"status": "authorized", "preferredForm": "true"},
    "parallel_name": {"localType": "parallel"},
    "standardized_name": {"localType": "standardized"},
    "other_name": {"status": "alternative"},
}
_ONLY_ONCE = ("record_id", "institution_code", "note")


def record_of(agent: Resource, holdings: Holdings, job: Job) -> Element:
    record = _Builder(agent, holdings, job).build()
    return _in_namespace(record)


def pruned_layout(agent: Resource, entity_at: Callable[[NamedNode], Resource | None]) -> str:
    """The agent's `fg:layout`, without the elements of the values that it no longer has."""
    written = agent.text(FG.layout)
    held = {(term, folded(_wording(value, entity_at).value)) for term, value in agent.statements}
    record = _parsed(written)
    gone = [
        found for found in values_in(record) if (found.field.term, folded(found.wording.value)) not in held
    ]
    for found in gone:
        _take_out(found)
    conform(record)
    return layout_text(record) if gone else written


def _wording(value: Value, entity_at: Callable[[NamedNode], Resource | None]) -> Literal:
    if isinstance(value, Literal):
        return value
    entity = entity_at(value) if isinstance(value, NamedNode) else None
    return Literal(name_of(entity) if entity else getattr(value, "value", ""))


def _take_out(found: Found) -> None:
    if found.attribute and found.element.tag == "control":
        del found.element.attrib[found.attribute]
    else:
        detach(found.element)


class _Builder:
    def __init__(self, agent: Resource, holdings: Holdings, job: Job) -> None:
        self._agent, self._holdings, self._job = agent, holdings, job
        self._closures = [c for c in closures_of(agent) if c.holds_on(job.now.date().isoformat())]
        self._record = _parsed(agent.text(FG.staffLayout) or agent.text(FG.layout))

    def build(self) -> Element:
        laid_out = self._reconcile()
        for field in FIELDS.values():
            for value in sorted(set(self._agent.values(field.term)), key=str):
                if (field.term, self._wording(value).value) not in laid_out:
                    self._mark(self._add(field, self._wording(value)), field, value)
        conform(self._record)
        self._identify()
        self._sign()
        conform(self._record)
        return self._record

    def _wording(self, value: Value) -> Literal:
        return _wording(value, self._holdings.entities.get)

    def _reconcile(self) -> set[tuple[NamedNode, str]]:
        """Take out of the layout what the agent no longer says. Gives what the layout still states."""
        held = {(term, self._wording(value).value): value for term, value in self._agent.statements}
        for found in list(values_in(self._record)):
            if (value := held.get(_key(found))) is not None:
                self._mark(found.element, found.field, value)
            else:
                _take_out(found)
        conform(self._record)
        public = public_part(self._record)
        return {
            _key(found) for tree in (self._record, public) if tree is not None for found in values_in(tree)
        }

    def _mark(self, element: Element, field: Field, value: Value) -> None:
        is_closed = any(closure.covers(field.term, value) for closure in self._closures)
        is_marked = any(map(is_internal, (*element.iter(), *element.iterancestors())))
        if (is_closed or (field.staff_only and field.name != "revision")) and not is_marked:
            element.set("audience", "internal")

    def _add(self, field: Field, wording: Literal) -> Element:
        rule = (
            Rule(field.name, NAME_ENTRY, "part")
            if field.name in NAME_FIELDS
            else _RULES.get(field.name, LOCAL)
        )
        present = elements_at(self._record, rule.path)
        if field.name in _ONLY_ONCE and any(map(line, present)):
            rule = LOCAL
        elif field.name in _ONLY_ONCE:
            for placeholder in present:
                detach(placeholder)
        element = self._new(rule.path)
        element.attrib.update(
            {"localType": field.name} if rule is LOCAL else _NAME_ATTRIBUTES.get(field.name, {})
        )
        if code := iso639_2(wording.language):
            element.set("languageOfElement", code)
        for piece in wording.value.split("\n\n") if rule.leaf == "p" else [wording.value]:
            leaf = element
            for name in filter(None, rule.leaf.split("/")):
                leaf = etree.SubElement(leaf, name)
            leaf.text = xml_safe(piece)
        if rule.target_types:
            element[0].set("targetType", rule.target_types[0])
        return element

    def _new(self, path: str) -> Element:
        *above, name = path.split("/")
        holder = self._record
        if above[0] == "cpfDescription" and holder.find("multipleIdentities") is not None:
            above.insert(0, "multipleIdentities")
        for step in above:
            found = holder.find(step)
            holder = etree.SubElement(holder, step) if found is None else found
        return etree.SubElement(holder, name)

    def _identify(self) -> None:
        agent, record = self._agent, self._record
        if not line(record.find("control/recordId")):
            for placeholder in record.findall("control/recordId"):
                detach(placeholder)
            self._new("control/recordId").text = slug_of(agent.iri)
            if not line(record.find("control/maintenanceAgency")):
                self._new("control/maintenanceAgency/agencyCode").text = xml_safe(
                    self._job.institution("code")
                )
                self._new("control/maintenanceAgency/agencyName").text = xml_safe(
                    self._job.institution("name")
                )
        stated = {line(element) for element in record.iter("recordId", "otherRecordId", "identityId")}
        for number in sorted(set(agent.texts(FG.authorityNumber)) - stated):
            cited = self._new("cpfDescription/identity/identityId")
            cited.text = xml_safe(number)
            if len(authorities := agent.texts(FG.authority)) == 1:
                cited.set("localType", xml_safe(authorities[0]))
        kind = next(record.iter("entityType"))
        names = [name for name, term in ENTITY_TYPES.items() if term in agent.links(RDF.type)]
        if names and (kind.get("value") not in names or kind.get(f"{{{KEPT}}}assumed")):
            kind.attrib.clear()
            kind.set("value", names[0])

    def _sign(self) -> None:
        """A record must have a history. One that has none, or may not show it, names this export."""
        events = self._record.findall("control/maintenanceHistory/maintenanceEvent")
        if not any(found.field.name == "revision" for found in values_in(self._record)):
            for placeholder in events:
                detach(placeholder)
            event = self._new("control/maintenanceHistory/maintenanceEvent")
            event.set("maintenanceEventType", "derived")
            etree.SubElement(event, "agent", agentType="machine").text = "fondsgraph"
            etree.SubElement(event, "eventDateTime", standardDateTime=self._job.now.date().isoformat())


def _key(found: Found) -> tuple[NamedNode, str]:
    return found.field.term, found.wording.value


def _parsed(written: str) -> Element:
    """A layout may have come in any graph, so it is read like any other input."""
    parser = etree.XMLParser(resolve_entities=False, huge_tree=True, remove_comments=True, remove_pis=True)
    try:
        record = etree.fromstring(written if written.startswith(("<eac ", "<eac>")) else "<eac/>", parser)
    except etree.XMLSyntaxError:
        record = etree.Element("eac")
    upgrade(record)
    conform(record)
    return record


def _in_namespace(record: Element) -> Element:
    root = etree.Element(f"{{{NAMESPACE}}}eac", dict(record.attrib), {None: NAMESPACE})
    root.extend(record)
    for element in list(own_elements(root))[1:]:
        if element.tag == "objectXMLWrap" or (len(element) and EAC.rules[str(element.tag)].holds_text):
            # Any text, even none, keeps the indenter out of mixed content.
            element.text = element.text or ""
        element.tag = EAC.tag(str(element.tag))
    etree.cleanup_namespaces(root, top_nsmap={"kept": KEPT, "xlink": XLINK})
    return root
