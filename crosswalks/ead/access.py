"""Closures in EAD: `audience="internal"`, EADI's access flags, and marks for what neither can say."""

from collections.abc import Iterable
from datetime import date

from lxml import etree
from pyoxigraph import NamedNode

from crosswalks.ead.dialect import Context
from crosswalks.ead.layout import remove
from crosswalks.ead.marks import mark, take_marks
from crosswalks.job import Job
from crosswalks.xml.trees import Element, local_name
from ontology.closures import COPYING, DESCRIPTION, FILES, INHERITED_SCOPES, Closure
from ontology.fields import BY_NAME, BY_TERM
from ontology.findings import refusal
from ontology.model import Unit
from ontology.triples import value_key

TRUE_BLOCKS, FALSE_BLOCKS = "true-blocks", "false-blocks"
# Our exports say which way their flags are meant. That outranks what a supplier is known to mean.
FLAGS_MARK = "access-flags"
_FLAGS = {"digitalobjectsaccess": FILES, "digitalobjectaccess": FILES, "metadataaccess": DESCRIPTION}
_MAY_BE_FLAGGED = etree.XPath(
    "descendant-or-self::*/@*[contains(name(), 'ccess') or contains(name(), 'CCESS')]/.."
)
_TRUTHS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
_SCOPES = {"description": DESCRIPTION, "files": FILES, "copying": COPYING}
_SCOPE_NAMES = {scope: name for name, scope in _SCOPES.items()}


def flag_meaning(job: Job) -> str | None:
    meaning = job.options.access_flags or eadi_setting(job, "access_flags")
    if meaning not in (None, TRUE_BLOCKS, FALSE_BLOCKS):
        message = f"“access_flags” must be “{TRUE_BLOCKS}” or “{FALSE_BLOCKS}”, not “{meaning}”."
        raise refusal("bad-settings", message, "fondsgraph.toml")
    return str(meaning) if meaning else None


def eadi_setting(job: Job, name: str) -> object:
    section = job.settings.get("eadi")
    return (section if isinstance(section, dict) else {}).get(name, job.settings.get(name))


def has_flags(root: Element) -> bool:
    return any(
        local_name(name).lower() in _FLAGS for element in _MAY_BE_FLAGGED(root) for name in element.attrib
    )


def take_flags(element: Element, context: Context) -> list[NamedNode]:
    """What the access flags of a unit close. The flags are taken out, since closures stand for them."""
    scopes = []
    for notice in _MAY_BE_FLAGGED(element):
        flags = [(name, value) for name, value in notice.items() if local_name(name).lower() in _FLAGS]
        for name, value in flags:
            del notice.attrib[name]
            if value.strip() and _blocks(value, context):
                scopes.append(_FLAGS[local_name(name).lower()])
        is_empty = not len(notice) and not (notice.text or "").strip() and not notice.attrib
        if flags and is_empty and notice is not element:
            remove(notice)
    return [DESCRIPTION] if DESCRIPTION in scopes else scopes[:1]


def _blocks(flag: str, context: Context) -> bool:
    truth, job = _TRUTHS.get(flag.strip().lower()), context.job
    if truth is None:
        message = f"The access flag “{flag}” is neither true nor false, so it is taken to block. Correct it."
        job.warn("access-flag-unreadable", message, context.unit.location)
        return True
    meaning = context.memory.get(FLAGS_MARK) or flag_meaning(job)
    if meaning is None and not any(finding.code == "access-flags-ambiguous" for finding in job.findings):
        message = (
            "EADI says both that true blocks and that false blocks, so every access flag is taken to block."
            f" Say which the supplier means: --access-flags {TRUE_BLOCKS} or --access-flags {FALSE_BLOCKS}."
        )
        job.warn("access-flags-ambiguous", message, context.unit.location)
    return meaning is None or truth == (meaning == TRUE_BLOCKS)


def take_stated(element: Element) -> list[tuple[Closure, str]]:
    """The closures that marks state, each with the key of the one value that it closes, if any."""
    stated = []
    for written in take_marks(element, "closed"):
        target, opens_on, ground = [*written.split(";", 2), "", ""][:3]
        name, _, key = target.partition("#")
        # What cannot be understood is taken at its strictest.
        scope = _SCOPES.get(name) or (BY_NAME[name].term if name in BY_NAME else DESCRIPTION)
        stated.append((Closure(scope, None, _day(opens_on), ground), key))
    return stated


def _day(written: str) -> str:
    try:
        return date.fromisoformat(written).isoformat()
    except ValueError:
        return ""


def with_value(closure: Closure, key: str, unit: Unit) -> Closure | None:
    """A stated closure, narrowed to the value that has this key."""
    if not key:
        return closure
    value = next((value for value in unit.values(closure.scope) if value_key(value) == key), None)
    return None if value is None else Closure(closure.scope, value, closure.opens_on, closure.ground)


def state_closures(element: Element, closures: Iterable[Closure]) -> None:
    """Marks for all the closures, unless `audience` says everything about each."""
    closures = [closure for closure in closures if closure.scope in BY_TERM or closure.scope in _SCOPE_NAMES]
    if all(map(_audience_suffices, closures)):
        return
    for written in sorted(map(_written, closures)):
        mark(element, "closed", written)


def _audience_suffices(closure: Closure) -> bool:
    is_plain = not closure.opens_on and not closure.ground
    return is_plain and (closure.scope == DESCRIPTION or closure.value is not None)


def _written(closure: Closure) -> str:
    name = _SCOPE_NAMES.get(closure.scope) or BY_TERM[closure.scope].name
    key = "" if closure.value is None else f"#{value_key(closure.value)}"
    return f"{name}{key};{closure.opens_on};{closure.ground}"


def in_force(closures: Iterable[Closure], job: Job) -> list[Closure]:
    return [closure for closure in closures if closure.holds_on(job.now.date().isoformat())]


def passed_down(inherited: frozenset[NamedNode], closures: list[Closure], job: Job) -> frozenset[NamedNode]:
    if not closures:
        return inherited
    return inherited | {c.scope for c in in_force(closures, job) if c.scope in INHERITED_SCOPES}
