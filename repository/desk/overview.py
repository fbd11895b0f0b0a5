"""The state of the holdings, for the dashboard and for `status`."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta

from pyoxigraph import NamedNode, QuerySolutions

from ontology.closures import closures_of
from ontology.entities import name_of
from ontology.fields import BY_NAME
from ontology.graph import WITHDRAWN_TYPE, number_in
from ontology.iris import slug_of
from ontology.model import Resource
from ontology.preservation import EVENT_TYPES, FAILURE
from ontology.profiles import profile_named
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF, moment
from ontology.triples import Term, owner_of
from ontology.value_lists import LEVELS
from repository.desk.exposure import closure_in_words
from repository.desk.settings import StaffSettings
from repository.inventory import inventory, last_checks
from repository.view import View

SHOWN = 10
_VERDICTS = {"0": "invalid", "1": "valid", "2": "undetermined"}


@dataclass(frozen=True, slots=True)
class Item:
    """`iri` is a unit's or an agent's, or "" for a kept input."""

    iri: str
    name: str
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Listing:
    """The first few of `count`."""

    count: int
    items: list[Item]


@dataclass(frozen=True, slots=True)
class Overview:
    units: int
    public_units: int
    withdrawn_units: int
    files: int
    bytes: int
    formats: list[tuple[str, int]]
    fixity_overdue: Listing
    fixity_failed: Listing
    signatures: dict[str, int]
    signatures_in_doubt: Listing
    profile: str
    incomplete: Listing
    missing_fields: list[tuple[str, int]]
    openings: Listing


def overview(
    view: View, public: View, now: datetime, settings: StaffSettings, shown: int = SHOWN
) -> Overview:
    """A file is overdue once it has gone `fixity_days` without a check, counted from its arrival."""
    survey, held = _Survey(view, shown), _pairs(view, FG.file)
    units = set(filter(view.is_unit, {unit for unit, _ in held}))
    files = [file for unit, file in held if unit in units and isinstance(file, NamedNode)]
    names, types, sizes = (dict(_pairs(view, term)) for term in (FG.formatName, DCTERMS.format, PREMIS.size))
    kinds = (names.get(file) or types.get(file) for file in files)
    signatures, doubtful = survey.signatures(units)
    incomplete, missing = survey.incomplete(settings.profile)
    return Overview(
        _unit_count(view),
        _unit_count(public),
        _count(view, RDF.type, FG.WithdrawnUnit) - _count(view, FG.purgedBy, None),
        len(files),
        sum(int(sizes[file].value) for file in files if file in sizes and sizes[file].value.isdigit()),
        Counter(kind.value if kind else "Not identified" for kind in kinds).most_common(),
        *survey.fixity(now, settings.fixity_days),
        signatures,
        doubtful,
        profile_named(settings.profile).title,
        incomplete,
        missing,
        survey.openings(now.date().isoformat()),
    )


def _pairs(view: View, term: NamedNode) -> list[tuple[NamedNode, Term]]:
    return [(quad.subject, quad.object) for quad in view.graph.match(None, term, None)]  # type: ignore[misc]


def _rows(view: View, sparql: str) -> QuerySolutions:
    results = view.graph.query(sparql)
    assert isinstance(results, QuerySolutions)
    return results


def _unit_count(view: View) -> int:
    return int(next(_rows(view, "SELECT (COUNT(*) AS ?n) { ?unit a fg:Unit }"))["n"].value)


def _count(view: View, term: NamedNode, value: Term | None) -> int:
    return sum(1 for _ in view.graph.match(None, term, value))


def label_of(record: Resource) -> str:
    named = " · ".join(filter(None, (record.text(DCTERMS.identifier), record.text(DCTERMS.title))))
    return (
        named
        or name_of(record)
        or record.text(PREMIS.originalName)
        or (slug_of(record.iri) if record.values(FG.purgedBy) else "Untitled")
    )


class _Survey:
    def __init__(self, view: View, shown: int) -> None:
        self._view, self._shown = view, shown

    def _listing(self, found: list[tuple[NamedNode | None, str]]) -> Listing:
        items = []
        for iri, detail in found[: self._shown]:
            record = self._view.record(iri) if iri else None
            items.append(
                Item(record.iri.value, label_of(record), detail)
                if record
                else Item("", "A kept input", detail)
            )
        return Listing(len(found), items)

    def fixity(self, now: datetime, days: int) -> tuple[Listing, Listing]:
        view, cutoff = self._view, moment(now - timedelta(days=days)).value
        checks, times = last_checks(view, now), dict(_pairs(view, PROV.endedAtTime))
        failures: dict[object, str] = {}
        arrivals: dict[object, str] = {}
        for event in (each for each in view.referrers(FAILURE, PREMIS.outcome) if each in times):
            if any(view.graph.match(event, RDF.type, EVENT_TYPES["fixity check"])):
                for quad in view.graph.match(event, PROV.used, None):
                    failures[quad.object] = max(times[event].value, failures.get(quad.object, ""))
        for term in (PROV.used, FG.keptSource):
            arrivals |= {v: times[e].value for e, v in _pairs(view, term) if e in times and v not in checks}
        overdue, failed = [], []
        for file in (file for same in inventory(view).values() for file in same):
            last = checks.get(file.iri, ("", 0))[0]
            if last and failures.get(file.iri) == last and not self._is_recovered(file.iri, last, times):
                failed.append((file.unit, f"{file.name}, on {last[:10]}"))
            elif (last or arrivals.get(file.iri, "")) <= cutoff:
                overdue.append(
                    (
                        last,
                        file.unit,
                        f"{file.name}, {f'last checked {last[:10]}' if last else 'never checked'}",
                    )
                )
        overdue.sort(key=lambda each: each[0])
        return self._listing([(unit, detail) for _, unit, detail in overdue]), self._listing(failed)

    def _is_recovered(self, file: NamedNode, since: str, times: dict[NamedNode, Term]) -> bool:
        later = (e for e in self._view.referrers(file, PROV.used) if e in times and times[e].value >= since)
        return any(any(self._view.graph.match(event, RDF.type, EVENT_TYPES["recovery"])) for event in later)

    def signatures(self, units: set[NamedNode]) -> tuple[dict[str, int], Listing]:
        """The archive's newest result for each signature. A supplier's own claim names no file."""
        events = (self._view.record(event) for event, _ in _pairs(self._view, FG.authenticity))
        newest = {}
        for event in sorted(filter(None, events), key=lambda event: event.text(PROV.endedAtTime)):
            if not (objects := frozenset(event.links(PROV.used))) <= units:
                newest[objects] = event
        results = [
            (min(held, key=str), _VERDICTS.get(event.text(FG.authenticity), "undetermined"))
            for objects, event in newest.items()
            if (held := objects & units)
        ]
        counts = {
            verdict: sum(v == verdict for _, v in results) for verdict in ("valid", "invalid", "undetermined")
        }
        doubtful = sorted(
            (pair for pair in results if pair[1] != "valid"), key=lambda pair: (pair[1], pair[0].value)
        )
        return counts, self._listing([*doubtful])

    def incomplete(self, profile: str) -> tuple[Listing, list[tuple[str, int]]]:
        gaps: dict[str, set[NamedNode]] = {}
        for rule in profile_named(profile).required:
            levels = " ".join(str(LEVELS.iri(level)) for level in rule.levels)
            among = f"; fg:level ?level VALUES ?level {{ {levels} }}" if levels else ""
            terms = (BY_NAME[name].term for name in (rule.field, *rule.alternatives))
            without = " ".join(f"MINUS {{ ?unit {term} ?value }}" for term in terms)
            rows = _rows(self._view, f"SELECT ?unit {{ ?unit a fg:Unit {among} {without} }}")
            gaps[BY_NAME[rule.field].label()] = {row["unit"] for row in rows}
        lacking = sorted(set().union(*gaps.values()), key=lambda unit: unit.value)
        first = [
            (u, "Lacks: " + ", ".join(label for label in gaps if u in gaps[label]))
            for u in lacking[: self._shown]
        ]
        missing = Counter({label: len(found) for label, found in gaps.items() if found})
        return Listing(len(lacking), self._listing([*first]).items), missing.most_common()

    def openings(self, today: str) -> Listing:
        found = []
        for iri in {owner_of(part) for part, day in _pairs(self._view, FG.opensOn) if day.value > today}:
            record = self._view.record(iri) or Resource(iri)
            holder = self._view.record(next(self._view.referrers(iri, FG.file), iri)) or record
            if WITHDRAWN_TYPE not in holder.statements:
                name = f"{record.text(PREMIS.originalName)}: " if holder.iri != iri else ""
                coming = (closure for closure in closures_of(record) if closure.opens_on > today)
                found += [
                    (c.opens_on, number_in(record, FG.order), holder.iri, name + closure_in_words(c))
                    for c in coming
                ]
        found.sort(key=lambda each: (each[0], each[2].value, each[1]))
        return self._listing([(iri, detail) for *_, iri, detail in found])
