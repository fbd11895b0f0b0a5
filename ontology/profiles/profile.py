"""A profile is a standard's rules for description. They are checked here, and published as SHACL."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ontology.fields import BY_NAME
from ontology.findings import Finding, Severity
from ontology.model import Holdings, Unit
from ontology.terms import DCTERMS, FG, SKOS
from ontology.value_lists import LEVELS, VALUE_LISTS

_PLACES_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Required:
    """A field that a unit must have: at every level, or only at `levels`."""

    field: str
    levels: tuple[str, ...] = ()
    # Other fields, any of which meets the need.
    alternatives: tuple[str, ...] = ()

    def applies(self, level: str) -> bool:
        return not self.levels or level in self.levels


@dataclass(frozen=True, slots=True)
class OnlyAt:
    """An optional field that belongs at `levels`. Elsewhere it is kept, with a warning."""

    field: str
    levels: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Profile:
    """`fields` are its form's fields in order; those in `listed` take their values from a value list."""

    name: str
    title: str
    fields: tuple[str, ...]
    required: tuple[Required, ...]
    only_at: tuple[OnlyAt, ...] = ()
    listed: tuple[str, ...] = ()
    # Rules that the tables above cannot state.
    further_checks: tuple[Callable[[Holdings], Iterable[Finding]], ...] = ()

    def check(self, holdings: Holdings, severity: Severity = "error") -> list[Finding]:
        """One finding for each broken rule, naming the units. `severity` is that of a missing field."""
        places: dict[tuple[str, str], list[str]] = {}
        for code, field, unit in self.breaches(holdings):
            places.setdefault((code, field), []).append(place_of(unit))
        findings = [self._finding(code, field, found, severity) for (code, field), found in places.items()]
        return findings + [finding for check in self.further_checks for finding in check(holdings)]

    def breaches(self, holdings: Holdings) -> Iterator[tuple[str, str, Unit]]:
        """The code, field name and unit of every breach."""
        for unit in holdings.units():
            level, stated = level_code(unit, holdings), {term for term, _ in unit.statements}
            for rule in self.required:
                met = any(BY_NAME[name].term in stated for name in (rule.field, *rule.alternatives))
                if not met and rule.applies(level):
                    yield "required-field-missing", rule.field, unit
            for only in self.only_at:
                if level not in only.levels and BY_NAME[only.field].term in stated:
                    yield "field-at-wrong-level", only.field, unit
            for name in self.listed:
                values = VALUE_LISTS[BY_NAME[name].term]
                if any(iri not in map(values.iri, values.labels) for iri in unit.links(BY_NAME[name].term)):
                    yield "value-not-listed", name, unit

    def _finding(self, code: str, field: str, places: list[str], severity: Severity) -> Finding:
        label = BY_NAME[field].label()
        units = "1 unit" if len(places) == 1 else f"{len(places):,} units"
        if code == "required-field-missing":
            message = f"“{label}” is missing from {units}. {self.title} requires it; add it."
        elif code == "field-at-wrong-level":
            message = f"“{label}” is kept on {units}, though it belongs at document level only."
        else:
            message = f"“{label}” of {units} is not in the standard's list. It is kept; check its spelling."
        severity = severity if code == "required-field-missing" else "warning"
        # A refusal must name every place to mend; a warning need only show where to start.
        return Finding(code, severity, message, list_places(places, every=severity == "error"))


def level_code(unit: Unit, holdings: Holdings) -> str:
    level = unit.link(FG.level)
    if level is None:
        return ""
    if level in holdings.entities:
        return holdings.entities[level].text(SKOS.notation)
    return level.value.removeprefix(LEVELS.iri("").value)


def place_of(unit: Unit) -> str:
    name = unit.text(DCTERMS.identifier) or unit.text(DCTERMS.title)[:40]
    if name and unit.location:
        return f"{name} ({unit.location})"
    return name or unit.location or unit.iri.value


def list_places(places: list[str], every: bool = False) -> str:
    hidden = 0 if every else max(0, len(places) - _PLACES_SHOWN)
    return "; ".join(places[: len(places) - hidden]) + (f"; and {hidden:,} more" if hidden else "")
