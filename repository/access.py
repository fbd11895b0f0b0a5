"""The one place that decides what is public. repository/placement.py puts its decisions into the store."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from pyoxigraph import Literal, NamedNode

from ontology.closures import COPYING, DESCRIPTION, FILES, Closure, closures_of
from ontology.fields import STAFF_ONLY_TERMS
from ontology.graph import UNIT_TYPE
from ontology.model import Part, Resource, Statement, Value
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF
from ontology.triples import Row, part_iri, rows_of, value_key

FILE_TYPE: Statement = (RDF.type, PREMIS.File)
EVENT_TYPE: Statement = (RDF.type, PREMIS.Event)
_FROM_DATES = (FG.edtf, FG.earliest, FG.latest)


@dataclass(frozen=True, slots=True)
class Standing:
    """What the public may see of a unit. It passes down the tree."""

    described: bool = True
    files: bool = True


OPEN, FILES_CLOSED, CLOSED = Standing(), Standing(files=False), Standing(False, False)


def may_be_text_source(file: Resource) -> bool:
    """A signed AED file and its signature are always for staff, and no text is drawn from them."""
    return file.text(FG.payloadRole) not in ("aed", "aed-signature")


class Access:
    """Decides as of `today`, from the facts that `record` and `holder_of` (a file's unit) give."""

    def __init__(
        self,
        today: str,
        record: Callable[[NamedNode], Resource | None],
        holder_of: Callable[[NamedNode], Resource | None],
    ) -> None:
        self._today, self._record, self._holder_of = today, record, holder_of
        self._standings: dict[NamedNode, Standing] = {}

    def closures(self, resource: Resource) -> list[Closure]:
        closures = closures_of(resource)
        return closures and [closure for closure in closures if closure.holds_on(self._today)]

    def standing(self, iri: NamedNode) -> Standing:
        if known := self._standings.get(iri):
            return known
        undecided: list[Resource] = []
        above: NamedNode | None = iri
        while above is not None and above not in self._standings:
            # Until it is shown to be open, a unit is closed. That also ends a cycle.
            self._standings[above] = CLOSED
            unit = self._record(above)
            if unit is None or UNIT_TYPE not in unit.statements:
                break
            undecided.append(unit)
            above = unit.link(DCTERMS.isPartOf)
        standing = OPEN if above is None else self._standings[above]
        for unit in reversed(undecided):
            scopes = [closure.scope for closure in self.closures(unit)]
            if DESCRIPTION in scopes:
                standing = CLOSED
            elif FILES in scopes and standing is OPEN:
                standing = FILES_CLOSED
            self._standings[unit.iri] = standing
        return standing

    def is_public(self, resource: Resource) -> bool:
        """For all but agents and concepts, which are public only while a public statement links to them."""
        if UNIT_TYPE in resource.statements:
            return self.standing(resource.iri).described
        if FILE_TYPE in resource.statements:
            return self._is_public_file(resource)
        if EVENT_TYPE in resource.statements:
            objects = (self._record(iri) for iri in resource.links(PROV.used))
            return any(o and EVENT_TYPE not in o.statements and self.is_public(o) for o in objects)
        return False

    def _is_public_file(self, file: Resource) -> bool:
        unit = self._holder_of(file.iri)
        if unit is None or not self.standing(unit.iri).files:
            return False
        if any(closure.scope in (DESCRIPTION, FILES) for closure in self.closures(file)):
            return False
        return not any(closure.covers(FG.file, file.iri) for closure in self.closures(unit))

    def _shows_its_text(self, unit: Resource) -> bool:
        """Text drawn from a file is closed with it."""
        files = (file for iri in unit.links(FG.file) if (file := self._record(iri)))
        sources = filter(may_be_text_source, files)
        return self.standing(unit.iri).files and all(map(self._is_public_file, sources))

    def divide(
        self, resource: Resource, may_link: Callable[[NamedNode], bool]
    ) -> tuple[list[Row], list[Row]]:
        """The public and the staff rows of a public resource."""
        public: list[Row] = []
        staff: list[Row] = []
        closed = set(self._closed_statements(resource))
        waiting: list[tuple[NamedNode, Iterable[Statement]]] = [(resource.iri, resource.statements)]
        for subject, statements in waiting:
            for statement in statements:
                term, value = statement
                if term in STAFF_ONLY_TERMS or (closed and statement in closed):
                    staff.extend(rows_of(subject, (statement,)))
                elif isinstance(value, Literal) or (isinstance(value, NamedNode) and may_link(value)):
                    public.append((subject, term, value))
                elif isinstance(value, Part):
                    node = part_iri(subject, term, value)
                    public.append((subject, term, node))
                    waiting.append((node, value.statements))
                else:
                    staff.append((subject, term, value))
        return public, staff

    def _closed_statements(self, resource: Resource) -> Iterator[Statement]:
        if (index := resource.values(FG.textIndex)) and not self._shows_its_text(resource):
            yield from ((FG.textIndex, value) for value in index)
        parts = resource.parts(FG.closure)
        if not parts:
            return
        # That files are closed is for the public to know. Any other closure would name what it hides.
        yield from ((FG.closure, p) for p in parts if p.link(FG.closes) not in (FILES, COPYING))
        closures = self.closures(resource)
        closed = [s for s in resource.statements if any(closure.covers(*s) for closure in closures)]
        yield from closed
        dependent: list[NamedNode] = []
        if any(term == DCTERMS.date for term, _ in closed):
            dependent += _FROM_DATES
        # A layout keeps the attributes of every value, unless its reader has set a staff layout apart.
        if closed and not all(_is_set_apart(value, resource) for _, value in closed):
            dependent.append(FG.layout)
        yield from (statement for statement in resource.statements if statement[0] in dependent)


def _is_set_apart(value: Value, resource: Resource) -> bool:
    """Whether the public layout is free of a closed value. A link may have been renamed since it was read."""
    key, staff_layout = value_key(value), resource.text(FG.staffLayout)
    is_accounted_for = key in staff_layout or not isinstance(value, NamedNode)
    return bool(staff_layout) and is_accounted_for and key not in resource.text(FG.layout)
