"""`fondsgraph map`: a first mapping for a sheet or for XML, with comments, for its keeper to correct."""

import json
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from crosswalks.job import Job
from crosswalks.tables import atom
from crosswalks.tables.by_values import guess_by_values
from crosswalks.tables.cells import NEXT_VALUE
from crosswalks.tables.headers import guess_path_rules, guess_rules, is_atoms, key_of, rule_for
from crosswalks.tables.mapping import Mapping
from crosswalks.tables.records import Document
from crosswalks.tables.rules import AUTHORITY_FIELDS, BAR, ROLES, UNIT_FIELDS, Rule, holds_a_list, split
from crosswalks.tables.scans import OutsideFolder, Scans
from crosswalks.tables.table import CONTINUED, Table, read_tables
from crosswalks.xml.reading import parse_xml, root_name
from ontology.entities import folded
from ontology.fields import BY_NAME
from ontology.findings import Finding
from ontology.profiles import profile_named
from ontology.profiles.profile import Profile, Required
from ontology.value_lists import VALUE_LISTS

_ROWS_SAMPLED = 500
_VALUES_LISTED = 20
_IGNORED = "-"
_COVERS = {"date_start": "date", "date_end": "date", "event_dates": "date", "event_actors": "creator"}
_GUIDE = """\
# Correct the guesses below, then: fondsgraph ingest FILE --mapping THIS_FILE
#
# Each line under [fields] fills one field:
#   title = "Heading"
#   scope = { from = ["Summary", "Remarks"], join = "\\n\\n" }     several columns as one value
#   creator = { constant = "Harbour Board" }                     the same for every unit
#   subject = { from = "Keywords", separator = ";" }             several values in a cell
#   level = { from = "Kind", values = { F = "file" }, default = "item" }
#   other_title = { from = "English title", language = "en" }
#   note = [{ from = "Notes" }, { from = "Donor", staff = true }]
#   files = "Scan"                                               paths, from the sheet's folder
"""


@dataclass(frozen=True, slots=True)
class MappingDraft:
    """`uncovered` names the fields that the profile requires and nothing fills."""

    text: str
    unmapped: list[str]
    uncovered: list[str]
    findings: list[Finding]


def draft_mapping(path: Path, job: Job) -> MappingDraft:
    profile = profile_named(job.options.profile or "isad")
    settings: dict[str, object] = {"profile": job.options.profile, "date_order": job.options.date_order}
    settings["encoding"] = job.options.encoding
    table, rules = _first_guesses(path, job, settings)
    samples = _samples(table)
    ventured = _ventured(rules, samples)
    known, rules = rules, [*rules, *ventured]
    listed = [value for rule in rules if rule.target == "files" for value in samples.get(rule.sources[0], ())]
    if listed and not _has_any(path.parent, listed):
        settings["missing_files"] = "warn"
    unmapped = _unmapped(rules, samples)
    gaps = [] if any(rule.target == "name" for rule in rules) else _gaps(profile, rules)
    lines = [
        f"# A mapping for {_comment(path.name)}.\n{_GUIDE}",
        *(f"{name} = {_toml(value)}" for name, value in settings.items() if value),
        '# language = "en"      # of the text',
        "# ignore = []          # columns to leave out altogether",
        "\n[fields]",
        *_rule_lines(known, samples),
        *(["\n# Guessed from the values alone. Check these, since fields are public:"] if ventured else []),
        *_rule_lines(ventured, samples),
        *_gap_lines(gaps, profile),
        *_unmapped_lines(unmapped, samples),
        "",
        *textwrap.wrap(", ".join(_targets()), 100, initial_indent="# Fields: ", subsequent_indent="#   "),
    ]
    for gap in gaps:
        message = (
            f"{profile.title} requires “{BY_NAME[gap.field].label()}” ({gap.field}), and nothing fills it."
        )
        job.warn("required-field-not-covered", f"{message} Give it a column or a constant.", path.name)
    return MappingDraft("\n".join(lines) + "\n", unmapped, [gap.field for gap in gaps], job.findings)


@dataclass(frozen=True, slots=True)
class Column:
    """`target` is the guess: a field or a role, or "" for a note for staff."""

    header: str
    examples: list[str]
    target: str


def guess_columns(path: Path, job: Job) -> list[Column]:
    table, rules = _first_guesses(path, job, {})
    targets = {key_of(source): rule.target for rule in rules for source in rule.sources}
    return [Column(h, values[:3], targets.get(key_of(h), "")) for h, values in _samples(table).items()]


def column_targets() -> dict[str, str]:
    """What a column can be given to, with a label for each."""
    roles = {name: labels.partition("|")[0] for name, labels in ROLES.items()}
    fields = {name: field.label() for name, field in (UNIT_FIELDS | AUTHORITY_FIELDS).items()}
    named = sorted((fields | roles).items(), key=lambda pair: pair[1])
    return {"": "Keep as a note for staff", _IGNORED: "Leave out", **dict(named)}


def mapping_for(path: Path, job: Job, chosen: dict[str, str]) -> str:
    """The guesses as a mapping, with the `chosen` headers given to other targets."""
    settings: dict[str, object] = {"ignore": [header for header in chosen if chosen[header] == _IGNORED]}
    _, guessed = _first_guesses(path, job, settings)
    taken = set(map(key_of, chosen))
    rules = [rule for rule in guessed if key_of(rule.sources[0]) not in taken]
    for header, target in ((h, target) for h, target in chosen.items() if target not in ("", _IGNORED)):
        # A column that was guessed to be for staff must not become public by going to another field.
        is_staff = any(rule.staff for rule in guessed if key_of(rule.sources[0]) == key_of(header))
        rules.append(Rule(target, (header,), staff=is_staff))
    lines = [f"{name} = {_toml(value)}" for name, value in settings.items() if value]
    return "\n".join([*lines, "[fields]", *_rule_lines(rules, {}), ""])


def _first_guesses(path: Path, job: Job, settings: dict[str, object]) -> tuple[Table, list[Rule]]:
    if root_name(path):
        document = Document(parse_xml(path, job), Mapping())
        records = settings["records"] = document.likeliest_records()
        table = document.table(records, path.name, job)
        return table, guess_path_rules(table.headers)
    tables = read_tables(path, Mapping(), job)
    table = max(tables, key=lambda each: len(guess_rules(each.headers)))
    if len(tables) > 1:
        settings["sheets"] = [each.name for each in tables if each.headers == table.headers]
    if is_atoms(table.headers):
        settings["empty"] = [atom.NULL]
    return table, guess_rules([header for header in table.headers if not header.endswith(CONTINUED)])


def _samples(table: Table) -> dict[str, list[str]]:
    """The distinct values of each column that has a header or holds anything."""
    rows = [cells for _, cells in islice(table.rows, _ROWS_SAMPLED)]
    samples: dict[str, list[str]] = {}
    for position, header in enumerate(table.headers):
        values = dict.fromkeys(value for row in rows for value in row[position].split(NEXT_VALUE) if value)
        if not header.endswith(CONTINUED) and (values or not re.fullmatch(r"Column [A-Z]+", header)):
            samples.setdefault(header, []).extend(values)
    return samples


def _unmapped(rules: list[Rule], samples: dict[str, list[str]]) -> list[str]:
    mapped = {key_of(source) for rule in rules for source in rule.sources}
    return [header for header in samples if key_of(header) not in mapped]


def _ventured(rules: list[Rule], samples: dict[str, list[str]]) -> list[Rule]:
    covered = {_COVERS.get(rule.target, rule.target) for rule in rules}
    unmapped = {header: samples[header] for header in _unmapped(rules, samples)}
    return [] if "name" in covered else guess_by_values(unmapped, covered)


def _has_any(folder: Path, cells: list[str]) -> bool:
    scans = Scans(folder)
    try:
        return any(scans.find(reference) for cell in cells for reference in split(cell, BAR))
    except OutsideFolder:
        return False


def _gaps(profile: Profile, rules: list[Rule]) -> list[Required]:
    covered = {_COVERS.get(rule.target, rule.target) for rule in rules}
    return [need for need in profile.required if covered.isdisjoint((need.field, *need.alternatives))]


def _rule_lines(rules: list[Rule], samples: dict[str, list[str]]) -> Iterator[str]:
    by_target: dict[str, list[Rule]] = {}
    for rule in rules:
        by_target.setdefault(rule.target, []).append(rule)
    for target, group in by_target.items():
        values = [value for rule in group for value in samples.get(rule.sources[0], ())]
        if len(group) == 1:
            entry = _entry(group[0])
            yield f"{target} = {_toml(entry if len(entry) > 1 else entry['from'])}{_example(values)}"
        else:
            yield from (f"{target} = [", *(f"    {_toml(_entry(rule))}," for rule in group), "]")
        yield from _advice(group[0], values)


def _entry(rule: Rule) -> dict[str, object]:
    entry: dict[str, object] = {"from": rule.sources[0]}
    for name in ("separator", "join", "label", "language", "staff"):
        if value := getattr(rule, name):
            entry[name] = value
    return entry | {"values": dict(rule.values)} if rule.values else entry


def _advice(rule: Rule, values: list[str]) -> Iterator[str]:
    field = UNIT_FIELDS.get(rule.target)
    if holds_a_list(rule.target) and not rule.separator and any(";" in value for value in values):
        yield '#   If “;” parts several values here, add separator = ";".'
    if field and (listed := VALUE_LISTS.get(field.term)):
        unlisted = {folded(value): value for value in values if not listed.code_for(value)}
        if unlisted:
            pairs = _toml(dict.fromkeys(islice(unlisted.values(), _VALUES_LISTED), "…"))
            yield f"#   Not listed, and kept as written unless you add: values = {_comment(pairs, 1000)}"
            yield f"#   The list: {', '.join(listed.labels)}"


def _gap_lines(gaps: list[Required], profile: Profile) -> Iterator[str]:
    if gaps:
        yield f"\n# {profile.title} requires these, and they are not covered:"
    for gap in gaps:
        source = "from" if gap.field in ("identifier", "title", "date") else "constant"
        entry = {source: "…"} | ({"levels": list(gap.levels)} if gap.levels else {})
        yield f"# {gap.field} = {_toml(entry)}  # {BY_NAME[gap.field].label()}"


def _unmapped_lines(unmapped: list[str], samples: dict[str, list[str]]) -> Iterator[str]:
    if unmapped:
        yield "\n# Not mapped, and so kept as notes for staff:"
    for header in unmapped:
        # A word of the header may be one that is known, as in “Folder title”.
        near = next(filter(None, map(rule_for, reversed(re.findall(r"\w{3,}", header)))), None)
        yield f"# {near.target if near else 'note'} = {_toml(header)}{_example(samples[header])}"


def _targets() -> list[str]:
    return [*UNIT_FIELDS, "parent", "key", "files", "closure", "opens_on", "date_start", "date_end"]


def _example(values: list[str]) -> str:
    return f"  # such as: {_comment(values[0])}" if values else ""


def _comment(text: str, longest: int = 50) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return line if len(line) <= longest else line[: longest - 1] + "…"


def _toml(value: object) -> str:
    if isinstance(value, dict):
        keys = (key if re.fullmatch(r"[A-Za-z_]+", key) else _toml(key) for key in value)
        return "{ " + ", ".join(f"{k} = {_toml(v)}" for k, v in zip(keys, value.values(), strict=True)) + " }"
    # TOML writes strings, booleans and lists as JSON does, but for DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
