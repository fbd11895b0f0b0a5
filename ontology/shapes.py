"""SHACL shapes, generated from the field table and a profile. checks.py and Profile.check agree with them."""

from collections.abc import Iterable

from rdflib import RDF, SH, SKOS, BNode, Graph, Literal, Namespace, URIRef
from rdflib.collection import Collection
from rdflib.term import Node

from ontology.checks import ENTITY_CLASSES, NUMBER_FORMS, REPEATED, WRONG_KIND
from ontology.fields import ALL, BY_NAME, Field, Kind
from ontology.owl import DATATYPES, FG, new_graph, tagged, uri
from ontology.profiles import profile_named
from ontology.profiles.profile import OnlyAt, Profile, Required
from ontology.value_lists import LEVELS, VALUE_LISTS

# A shape is named by the code of the finding that it stands for, a dot, and the field's name.
SHAPE = Namespace("https://w3id.org/fondsgraph/shapes#")

_PART_PATTERN = Literal("#part-")

Constraint = tuple[URIRef, Node]


def shapes_graph(profile: Profile | str | None = None) -> Graph:
    """The shapes that all data meets, with those of a profile if one is given."""
    shapes = _Shapes()
    for field in ALL:
        shapes.add_field(field)
    if profile is not None:
        shapes.add_profile(profile_named(profile) if isinstance(profile, str) else profile)
    return shapes.graph


class _Shapes:
    def __init__(self) -> None:
        self.graph = new_graph()
        self.graph.bind("shape", SHAPE)

    def add_field(self, field: Field) -> None:
        term = uri(field.term)
        common: list[Constraint] = [
            (RDF.type, SH.PropertyShape),
            (SH.targetSubjectsOf, term),
            (SH.path, term),
        ]
        common += [(SH.name, label) for label in tagged(field.labels)]
        self._named(WRONG_KIND, field, f"must be {field.kind.value}", *common, *self._kind(field.kind))
        if field.single:
            self._named(REPEATED, field, "can have only one value", *common, (SH.maxCount, Literal(1)))

    def add_profile(self, profile: Profile) -> None:
        for name in dict.fromkeys(rule.field for rule in profile.required):
            rules = [self._required(rule) for rule in profile.required if rule.field == name]
            constraint = (SH["and"], self._list(rules))
            self._for_units("required-field-missing", name, "is required", SH.Violation, constraint)
        for only in profile.only_at:
            complaint = f"belongs only at these levels: {', '.join(only.levels)}"
            self._for_units("field-at-wrong-level", only.field, complaint, SH.Warning, self._only_at(only))
        for name in profile.listed:
            constraint = (SH.node, self._node((SH.property, self._listed(BY_NAME[name]))))
            self._for_units("value-not-listed", name, "is not in the list", SH.Warning, constraint)

    def _kind(self, kind: Kind) -> list[Constraint]:
        if kind in DATATYPES:
            return [(SH.datatype, DATATYPES[kind])]
        if kind is Kind.NUMBER:
            return [self._any(self._node((SH.datatype, uri(datatype))) for datatype in NUMBER_FORMS)]
        if kind is Kind.PART:
            return [(SH.nodeKind, SH.IRI), (SH.pattern, _PART_PATTERN)]
        if kind is not Kind.LINK and kind not in ENTITY_CLASSES:
            return [(SH.nodeKind, SH.Literal)]
        link: list[Constraint] = [(SH.nodeKind, SH.IRI), (SH["not"], self._node((SH.pattern, _PART_PATTERN)))]
        if kind is Kind.LINK:
            return link
        undescribed = self._node((SH.path, RDF.type), (SH.maxCount, Literal(0)))
        return [*link, self._any([self._node((SH["class"], uri(ENTITY_CLASSES[kind]))), undescribed])]

    def _required(self, rule: Required) -> Node:
        ways = [self._stated(name) for name in (rule.field, *rule.alternatives)]
        if rule.levels:
            ways.append(self._node((SH["not"], self._at(rule.levels))))
        return self._node(self._any(ways))

    def _only_at(self, rule: OnlyAt) -> Constraint:
        return self._any([self._at(rule.levels), self._node((SH["not"], self._stated(rule.field)))])

    def _listed(self, field: Field) -> Node:
        values = VALUE_LISTS[field.term]
        listed = self._list(uri(values.iri(code)) for code in values.labels)
        return self._node((SH.path, uri(field.term)), (SH["in"], listed))

    def _stated(self, name: str) -> Node:
        return self._node((SH.path, uri(BY_NAME[name].term)), (SH.minCount, Literal(1)))

    def _at(self, levels: Iterable[str]) -> Node:
        return self._node(self._any(map(self._level, levels)))

    def _level(self, code: str) -> Node:
        if code in LEVELS.labels:
            return self._node((SH.path, FG.level), (SH.hasValue, uri(LEVELS.iri(code))))
        return self._node((SH.path, self._list([FG.level, SKOS.notation])), (SH.hasValue, Literal(code)))

    def _for_units(self, code: str, name: str, complaint: str, severity: URIRef, rule: Constraint) -> None:
        common = [(RDF.type, SH.NodeShape), (SH.targetClass, FG.Unit), (SH.severity, severity)]
        self._named(code, BY_NAME[name], complaint, *common, rule)

    def _named(self, code: str, field: Field, complaint: str, *constraints: Constraint) -> None:
        shape = SHAPE[f"{code}.{field.name}"]
        self.graph.add((shape, SH.message, Literal(f"“{field.label()}” {complaint}.", lang="en")))
        self.graph += ((shape, term, value) for term, value in constraints)

    def _any(self, shapes: Iterable[Node]) -> Constraint:
        return SH["or"], self._list(shapes)

    def _node(self, *constraints: Constraint) -> Node:
        node = BNode()
        self.graph += ((node, term, value) for term, value in constraints)
        return node

    def _list(self, members: Iterable[Node]) -> Node:
        head = BNode()
        Collection(self.graph, head, list(members))
        return head
