"""Creating and editing units and agents. A field that is not named stays exactly as it is."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from pyoxigraph import NamedNode

from crosswalks.tables.values import AGENT_KINDS
from ontology.closures import Closure, close, closures_of
from ontology.dates import add_dates, parse_date
from ontology.entities import agent
from ontology.fields import Field
from ontology.findings import Finding, FondsgraphError, refusal
from ontology.graph import UNIT_TYPE, description_of, is_entity, number_in, version_statements
from ontology.iris import iri_of, unit_slugs
from ontology.languages import language_tag
from ontology.model import Holdings, Part, Resource, Unit, Value
from ontology.profiles import profile_named
from ontology.terms import DCTERMS, FG, FOAF, RDF, integer, moment, text
from ontology.triples import value_key
from repository.desk.action import Action, Desk, Done, clean
from repository.desk.history import description_at
from repository.desk.values import Typed, field_named, values_for
from repository.edits import remember_delivered
from repository.ordering import key_at_end

# Each field's new values, by its name. No values empty the field.
Fields = Mapping[str, Sequence[Typed]]
CONFLICT = "edit-conflict"


def add_unit(desk: Desk, parent: str | None, fields: Fields, *, profile: str | None = None) -> Done:
    """It goes after its siblings. `profile` names rules whose breaches are to be warned of."""
    with desk.action() as action:
        above = action.unit(parent).iri if parent else None
        draft = Resource(FG.Unit)
        _fill(action, draft, fields)
        code = draft.text(DCTERMS.identifier)
        if not code and not draft.values(DCTERMS.title):
            raise refusal("unit-unnamed", "A unit needs a title or a reference code. Give one.")
        workspace, base = action.change.workspace, action.change.base
        if code and workspace.having(DCTERMS.identifier, text(code)):
            action.warn("same-code", "Another unit has this reference code. Check that this is meant.", code)
        slugs = unit_slugs(code, "", action.writer.head.digest)
        unit = Resource(iri_of(base, next(s for s in slugs if not workspace.has_slug(s))), draft.statements)
        # No supplier delivered it, so no delivery can miss it or be taken for it.
        unit.statements += [UNIT_TYPE, (FG.deliveredUnder, FG.Desk)]
        unit.statements += version_statements(1, moment(action.change.now).value)
        unit.add(FG.order, integer(key_at_end(action.writer.head.number + 1)))
        unit.replace(DCTERMS.isPartOf, *[above] if above else [])
        remember_delivered(unit, [])
        action.change.put(unit, is_new=True)
        _check(action, unit, profile)
        return action.finish("creation", [unit.iri], "Created")


def add_agent(desk: Desk, fields: Fields, *, kind: str | None = None) -> Done:
    """`kind` is person, family or organization."""
    with desk.action() as action:
        draft = Resource(FOAF.Agent, [(RDF.type, FOAF.Agent)])
        _set_kind(draft, kind)
        _fill(action, draft, fields)
        if not (name := draft.text(FOAF.name)):
            raise refusal("agent-unnamed", "An agent needs a name. Give one.")
        iri = agent(action.change.base, name).iri
        if action.change.record(iri):
            action.warn("same-name", "Another agent has this name. If they are one, merge them.", iri.value)
            iri = agent(action.change.base, name, number=action.writer.head.digest).iri
        record = Resource(iri, [*draft.statements, *version_statements(1, moment(action.change.now).value)])
        remember_delivered(record, [(RDF.type, FOAF.Agent)])
        action.change.put(record, is_new=True)
        return action.finish("creation", [iri], "Created")


def edit(
    desk: Desk,
    reference: str,
    fields: Fields,
    *,
    version: int | None = None,
    profile: str | None = None,
    kind: str | None = None,
    keep_languages: Container[str] = (),
) -> Done:
    """`version` is the one that the editor saw. A field that has changed since is not overwritten.

    The fields in `keep_languages` keep their values in the languages that are not given.
    """
    with desk.action() as action:
        record = action.described(reference)
        draft = Resource(record.iri, description_of(record))
        if kind and not is_entity(record):
            raise refusal("bad-option", "Only an agent has a kind. Leave it out.")
        _set_kind(draft, kind)
        changed = _fill(action, draft, fields, keep_languages)
        if is_entity(record) and record.values(FOAF.name) and not draft.values(FOAF.name):
            raise refusal("agent-unnamed", "An agent needs a name. Give one.")
        if version is not None and version != number_in(record, FG.versionNumber, 1):
            _refuse_conflicts(action, record, version, changed)
        action.revise(record, draft.statements)
        _check(action, record, profile)
        labels = ", ".join(field.label() for field in changed)
        return action.finish("metadata modification", [record.iri], f"Edited {labels or 'the kind of agent'}")


def _refuse_conflicts(action: Action, record: Resource, version: int, changed: list[Field]) -> None:
    seen = Resource(record.iri, description_at(action.view, record, version))
    message = "Someone else changed this while you were editing. Compare the two, and save again."
    if clashes := [f for f in changed if set(seen.values(f.term)) != set(record.values(f.term))]:
        raise FondsgraphError(Finding(CONFLICT, "error", message, field.label()) for field in clashes)
    action.warn("edited-meanwhile", "Someone else changed other fields meanwhile. Both changes are kept.")


def _set_kind(draft: Resource, kind: str | None) -> None:
    if kind and kind not in AGENT_KINDS:
        raise refusal("bad-option", f"An agent is a person, family or organization, not “{kind}”.")
    if kind:
        others = [other for other in draft.links(RDF.type) if other not in AGENT_KINDS.values()]
        draft.replace(RDF.type, *others, AGENT_KINDS[kind])


def _fill(
    action: Action, draft: Resource, fields: Fields, keep_languages: Container[str] = ()
) -> list[Field]:
    """Gives the fields that changed."""
    changed, problems = [], []
    for name, typed in fields.items():
        try:
            field = field_named(clean(name), draft)
            held = draft.values(field.term)
            values = values_for(action, field, typed, held)
        except FondsgraphError as error:
            problems += error.findings
            continue
        if name in keep_languages:
            given = {language_tag(each.language) for each in typed}
            values += [value for value in draft.literals(field.term) if value.language not in given]
        if set(values) != set(held):
            draft.replace(field.term, *values)
            gone, new = [v for v in held if v not in values], [v for v in values if v not in held]
            _carry_closures(action, draft, field, gone, new)
            _carry_qualifiers(draft, field, gone, new)
            changed.append(field)
    if problems:
        raise FondsgraphError(problems)
    terms = {field.term for field in changed}
    if DCTERMS.date in terms or (FG.existenceDates in terms and draft.values(FG.edtf)):
        _read_dates(action, draft, FG.existenceDates if is_entity(draft) else DCTERMS.date)
    return changed


def _carry_closures(
    action: Action, draft: Resource, field: Field, gone: list[Value], new: list[Value]
) -> None:
    """Rewording a closed value must not open it, nor may the layout go on telling of it."""
    for closure in closures_of(draft):
        hidden = [value for value in gone if closure.covers(field.term, value)]
        if any(value_key(value) in draft.text(FG.layout) for value in hidden):
            close(draft, Closure(FG.layout, None, closure.opens_on, closure.ground))
        if hidden and closure.value is not None:
            draft.statements = [s for s in draft.statements if s != (FG.closure, closure.as_part())]
            for value in new:
                close(draft, replace(closure, value=value))
            if new and closure.holds_on(action.today):
                message = (
                    "The old wording was for staff only, and so is the new. Reopen the field to show it."
                )
                action.warn("still-closed", message, field.label())


def _carry_qualifiers(draft: Resource, field: Field, gone: list[Value], new: list[Value]) -> None:
    """The details of an agent's value follow it when it is reworded, and go when it goes."""
    for term in (FG.qualifier, FG.staffQualifier):
        for part in draft.parts(term):
            if part.link(FG.qualifies) == field.term and any(v in gone for v in part.values(RDF.value)):
                draft.statements.remove((term, part))
                if len(gone) == len(new) == 1:
                    draft.add(term, Part((t, new[0] if t == RDF.value else v) for t, v in part.statements))


def _read_dates(action: Action, draft: Resource, term: NamedNode) -> None:
    dates = [parse_date(wording) for wording in draft.texts(term)]
    draft.remove(FG.edtf, FG.earliest, FG.latest)
    add_dates(draft, dates)
    for date in (date for date in dates if date.problem):
        action.warn(
            date.code,
            date.problem.replace("Give --date-order dmy or --date-order mdy.", "Write it as 1950-04-03."),
        )


def _check(action: Action, record: Resource, profile: str | None) -> None:
    if profile and UNIT_TYPE in record.statements:
        unit = Unit(record.iri, description_of(record))
        action.findings += profile_named(profile).check(Holdings([unit]), "warning")
