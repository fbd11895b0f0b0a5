"""Closing a description, its files, one file or one field, and opening it again."""

import unicodedata
from collections.abc import Iterator
from datetime import date

from pyoxigraph import NamedNode

from ontology.closures import COPYING, DESCRIPTION, FILES, INHERITED_SCOPES, Closure, closures_of
from ontology.fields import BY_NAME
from ontology.findings import refusal
from ontology.graph import description_of, is_entity
from ontology.iris import slug_of
from ontology.model import Part, Resource, Statement
from ontology.terms import DCTERMS, FG, PREMIS
from repository.desk.action import Action, Desk, Done, clean
from repository.desk.exposure import SCOPES, Exposure, closure_in_words, exposure, scope_in_words
from repository.desk.values import field_named
from repository.edits import last_delivered, remember_delivered
from repository.file_closures import files_of, with_copies
from repository.lineage import closures_passed_down


def close(
    desk: Desk, reference: str, what: str = "description", *, ground: str, until: str = "", file: str = ""
) -> Done:
    """`what` is description, files, copying or a field's name. With `file`, only that file and its copies.

    It takes the place of any closure of the same thing. `until` is the day on which it opens by itself.
    """
    with desk.action() as action:
        objects, summary = _close(action, action.described(reference), what, ground, until, file)
        return action.finish("metadata modification", objects, summary)


def preview_closing(
    desk: Desk, reference: str, what: str = "description", *, ground: str, until: str = "", file: str = ""
) -> Exposure:
    """What the public would see of the unit after `close`. Nothing changes."""
    with desk.action() as action:
        unit = action.described(reference)
        _close(action, unit, what, ground, until, file)
        return exposure(action.record(unit.iri), action.change.record, action.today)


def _close(
    action: Action, unit: Resource, what: str, ground: str, until: str, file: str
) -> tuple[list[NamedNode], str]:
    if not clean(ground):
        raise refusal("ground-missing", "A closure needs its legal ground. Name the law or the agreement.")
    closure = Closure(_scope(unit, what, file), None, _opening_day(until, action.today), clean(ground))
    part = closure.as_part()
    if file:
        family = _family(action, unit, file)
        for each in family:
            each.statements = [*_without(each, closure.scope), (FG.closure, part), (FG.ownClosure, part)]
            action.change.put(each)
        copies = f" and {len(family) - 1} migrated from it" if family[1:] else ""
        kind = "to copying" if closure.scope == COPYING else "to the public"
        detail = closure_in_words(closure).removeprefix(scope_in_words(closure))
        return [each.iri for each in family], f"Closed one file{copies} {kind}{detail}"
    if closure.scope == DCTERMS.identifier:
        action.warn("code-in-iri", "The unit's IRI stays public, and may spell out its code.", unit.iri.value)
    description = Resource(unit.iri, description_of(unit))
    others = [s for s in description.statements if not _is_of(s, closure.scope, whole_only=True)]
    action.revise(unit, [*others, (FG.closure, part)])
    # Even if its supplier has stated the very same closure, it is now the archivist's.
    remember_delivered(unit, [s for s in last_delivered(unit, action.change.base) if s != (FG.closure, part)])
    action.change.put(unit)
    return [unit.iri], f"Closed: {closure_in_words(closure)}"


def reopen(desk: Desk, reference: str, what: str = "description", *, file: str = "") -> Done:
    """Lift the closures of this thing that the unit or file itself states."""
    with desk.action() as action:
        unit = action.described(reference)
        scope = _scope(unit, what, file, stated=True)
        objects = [*_reopen_file(action, unit, file, scope)] if file else [unit.iri]
        if not file:
            action.revise(unit, _without(Resource(unit.iri, description_of(unit)), scope))
        above = closures_passed_down(unit.iri if file else unit.link(DCTERMS.isPartOf), action.change.record)
        still = [c for c in above if c.holds_on(action.today) and c.scope in (scope, DESCRIPTION)]
        if not action.change.revisions:
            remedy = "Reopen the unit above that closes it." if still else "Check what is closed."
            raise refusal("not-closed", f"This has no such closure of its own. {remedy}", unit.iri.value)
        for closure in still:
            action.warn("still-closed", f"A closure from above still holds: {closure_in_words(closure)}.")
        summary = "Reopened one file" if file else f"Reopened: {scope_in_words(Closure(scope))}"
        return action.finish("metadata modification", objects, summary)


def _reopen_file(action: Action, unit: Resource, name: str, scope: NamedNode) -> Iterator[NamedNode]:
    """A copy loses only the closures that it shares with the file."""
    file, *copies = _family(action, unit, name)
    scopes = (FILES, DESCRIPTION) if scope == FILES else (scope,)
    lifted = {closure.as_part() for closure in closures_of(file) if closure.scope in scopes}
    by_unit = [c for c in closures_of(unit) if scope == FILES and (c.scope, c.value) == (FG.file, file.iri)]
    lifted |= {Closure(FILES, None, c.opens_on, c.ground).as_part() for c in by_unit}
    action.revise(unit, [s for s in description_of(unit) if s[1] not in [c.as_part() for c in by_unit]])
    for each in (file, *copies):
        each.statements = [statement for statement in each.statements if statement[1] not in lifted]
        if action.change.put(each) or each is file:
            yield each.iri


def _scope(record: Resource, what: str, file: str, *, stated: bool = False) -> NamedNode:
    if file and what not in SCOPES:
        raise refusal("bad-option", "Name either a file or a field, not both.")
    if what in SCOPES and is_entity(record):
        message = "An agent is public only while something public names it. Close that, or one of its fields."
        raise refusal("bad-option", message)
    if file:
        return COPYING if what == "copying" else FILES
    if stated and what in BY_NAME and what not in SCOPES:
        return BY_NAME[what].term
    return SCOPES.get(what) or field_named(what, record).term


def _opening_day(until: str, today: str) -> str:
    if not until.strip():
        return ""
    try:
        day = date.fromisoformat(until.strip()).isoformat()
    except ValueError:
        raise refusal("bad-date", f"“{until}” is not a day. Write it as 2045-01-31.") from None
    if day <= today:
        raise refusal("bad-date", f"{day} has come already, so nothing would be closed. Give a later day.")
    return day


def _is_of(statement: Statement, scope: NamedNode, *, whole_only: bool = False) -> bool:
    term, part = statement
    if term not in (FG.closure, FG.ownClosure) or not isinstance(part, Part):
        return False
    closure = Closure.from_part(part)
    return closure.scope == scope and (not whole_only or closure.value is None or scope in INHERITED_SCOPES)


def _without(resource: Resource, scope: NamedNode) -> list[Statement]:
    return [statement for statement in resource.statements if not _is_of(statement, scope)]


def _family(action: Action, unit: Resource, reference: str) -> list[Resource]:
    """The file that has this name or IRI, then its copies."""
    files, current = files_of(action.change, unit), unit.links(FG.file)
    wanted = unicodedata.normalize("NFC", reference)
    names = {file.iri: unicodedata.normalize("NFC", file.text(PREMIS.originalName)) for file in files}
    found = [file for file in files if wanted in (file.iri.value, slug_of(file.iri), names[file.iri])]
    found = [file for file in found if file.iri in current] or found
    if len(found) == 1:
        return [*with_copies(found[0], files)]
    listed = "".join(f"\n  {file.iri.value}  {names[file.iri]}" for file in (found or files)[:20])
    if found:
        raise refusal("ambiguous-file", f"{len(found)} files have this name. Give one's IRI:{listed}\n")
    remedy = f"Name one of:{listed}\n" if files else "It has no files."
    raise refusal("unknown-file", f"The unit has no file “{reference}”. {remedy}", unit.iri.value)
