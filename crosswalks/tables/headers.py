"""Which rule a header stands for, when no mapping says."""

import re
import unicodedata
from dataclasses import replace
from functools import cache, lru_cache

from crosswalks.tables import atom
from crosswalks.tables.rules import AUTHORITY_FIELDS, ROLES, UNIT_FIELDS, Rule
from ontology.fields import Kind
from ontology.fields.agents import ISAAR_NUMBERS
from ontology.fields.description import DUBLIN_CORE_LABELS
from ontology.languages import language_tag
from ontology.terms import DCTERMS

STAFF = "staff only"
_LONGEST_HEADER = 150
_DUBLIN_CORE_FIELDS = {"description": "scope", "rights": "use_conditions", "relation": "related_unit"}
_COMMON_NAMES = {
    "identifier": "Reference|Ref|Ref no|Ref code|Reference no|Reference number|Code|Call number|Shelfmark"
    "|Unit id|Signatur|Cote|Catalogue number|საარქივო შიფრი|შიფრი|סימן|מספר סימול|Шифр справи|Сигнатура"
    "|საცნობარო კოდი",
    "title": "Unit title|Name|Titel|Titre|დასახელება|כותרת|Заголовок",
    "date": "Created|Date created|Creation date|Date of creation|Date range|Covering dates|Unit date|Year"
    "|Datum|תאריכים|שנה|Крайні дати|Рік|წელი",
    "date_start": "Date from|From date|Date start|Start year|Earliest date|מתאריך",
    "date_end": "Date to|To date|Date end|End year|Latest date|עד תאריך",
    "level": "Level|დონე|רמה|Рівень|Рівень опису",
    "extent": "Extent and medium of the unit of description|Quantity",
    "creator": "Name of creator|Origination",
    "history": "Administrative / biographical history|Biographical history|Administrative history|Biography",
    "archival_history": "Custodial history",
    "acquisition": "Immediate source of acquisition or transfer",
    "appraisal": "Appraisal, destruction and scheduling information",
    "scope": "Scope content|Content|Summary|შინაარსი|תוכן",
    "access_conditions": "Access|Access restrictions",
    "language": "Language/scripts of material",
    "note": "Remarks|Comment|הערות|Примітки",
    "subject": "Keyword|נושאים|Теми",
    "container": "Box",
    "staff_note": "Staff note|Internal note|Private note",
    "digital_object": "URL|Link",
    "parent": "Parent code|Parent reference|Parent reference code|Parent key|Parent IRI|Is part of|Part of",
    "key": "ID|Record ID",
    "files": "File path|File name|Path|Scan|Image|Digital file|ფაილი|קובץ|Файл",
    "opens_on": "Closed until|Embargo until",
}
_YES = ("yes", "y", "true", "1", "x", "დიახ", "კი", "כן", "так")
_NO = ("no", "n", "false", "0", "არა", "לא", "ні")
_IF_YES_CLOSED = dict.fromkeys(_YES, "closed") | dict.fromkeys(_NO, "open")
_IF_YES_OPEN = dict.fromkeys(_YES, "open") | dict.fromkeys(_NO, "closed")
_FLAGS = dict.fromkeys(("closed", "restricted", "confidential", "private", "internal"), _IF_YES_CLOSED)
_FLAGS |= dict.fromkeys(("public", "published", "publish"), _IF_YES_OPEN)

_NUMBER = re.compile(r"(?<![\d.])[35]\.\d\.\d(?![.]?\d)")
_PREFIX = re.compile(r"\A(dc|dct|dcterms|dublin core)\s*[:._ ]\s*", re.I)
_ORDINAL = re.compile(r"\A\d\d?[.)] +|[ _]*\(\d+\)\Z|[ _]*\d\d?\Z")
_BRACKETED = re.compile(r"(.+?)\s*\[([^][]+)\]")
_LOOSE_LANGUAGE = re.compile(
    r"(.+?)\s*(?:\((\w+)\)|[@_ ](en|ka|he|uk|fr|de|ru|ar|es|nl|eng|geo|heb|ukr))", re.I
)


def key_of(header: str) -> str:
    """A header without its case, spacing and punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKC", header).casefold() if c.isalnum())
    # Ukrainian's apostrophe counts as a letter.
    return letters.replace("ʼ", "") or header.strip()


def header_score(cells: list[str]) -> int:
    rules = (rule_for(cell) or rule_for(cell, authorities=True) for cell in cells if cell)
    return len({rule.target for rule in rules if rule})


def is_atoms(headers: list[str]) -> bool:
    return not atom.TELLING.isdisjoint(map(key_of, headers))


def guess_rules(headers: list[str]) -> list[Rule]:
    """A rule for each header that is recognised."""
    authorities = any(_names_an_agent(header) for header in headers) and not any(
        (rule := rule_for(header)) and rule.target == "title" for header in headers
    )
    from_atom = is_atoms(headers)
    distinct = {key_of(header): header for header in reversed(headers)}
    rules = [
        replace(rule, sources=(header,))
        for header in reversed(distinct.values())
        if (rule := rule_for(header, authorities=authorities, from_atom=from_atom))
    ]
    return _settled(rules)


def guess_path_rules(paths: list[str]) -> list[Rule]:
    """The same for the paths of XML, each by its last name or else by the whole of it."""
    names = {}
    for path in paths:
        last = re.split(r"[/:@]", path)[-1]
        # The name or id of something within a record is not the record's own.
        is_inner = "/" in path and key_of(last) in ("name", "id", "code", "type", "key", "ref")
        whole = path.partition("/")[0] if is_inner and key_of(last) == "name" else path
        names[path] = whole if is_inner or rule_for(path) else last
    rules = {key_of(rule.sources[0]): rule for rule in guess_rules(list(names.values()))}
    return [replace(rules[key], sources=(path,)) for path in paths if (key := key_of(names[path])) in rules]


def _settled(rules: list[Rule]) -> list[Rule]:
    """Decide the headers whose meaning depends on the others."""
    targets = [rule.target for rule in rules]
    settled = []
    for rule in rules:
        key = key_of(rule.sources[0])
        if key == "id" and "identifier" not in targets:
            rule = replace(rule, target="identifier")
        # Beside a title, “Name” may be anyone's.
        if not (key == "name" and targets.count("title") > 1):
            settled.append(rule)
    return settled


def _names_an_agent(header: str) -> bool:
    rule = rule_for(header, authorities=True)
    return rule is not None and rule.target == "name" and key_of(header) != "name"


@lru_cache(maxsize=4096)
def rule_for(header: str, *, authorities: bool = False, from_atom: bool = False) -> Rule | None:
    if len(header) > _LONGEST_HEADER:
        return None
    known = _known(authorities, from_atom)
    if rule := _plain(header, known):
        return rule
    if (shorter := _ORDINAL.sub("", header)) != header:
        return rule_for(shorter, authorities=authorities, from_atom=from_atom)
    if found := _BRACKETED.fullmatch(header):
        rule = rule_for(found[1], authorities=authorities, from_atom=from_atom)
        if rule and key_of(found[2]) in (key_of(STAFF), "staff"):
            return replace(rule, staff=True)
        tag = found[2].lower() if re.fullmatch(r"[a-zA-Z]{2,3}(-\w+)*", found[2]) else language_tag(found[2])
        return replace(rule, language=tag) if rule and tag else None
    if (found := _LOOSE_LANGUAGE.fullmatch(header)) and (rule := _plain(found[1], known)):
        field, tag = UNIT_FIELDS.get(rule.target), language_tag(found[2] or found[3])
        # Any three letters may be some language's code: “Title (old)”.
        if field and field.kind in (Kind.TEXT, Kind.NOTE) and tag and len(tag) == 2:
            return replace(rule, language=tag)
    return None


def _plain(header: str, known: dict[str, Rule]) -> Rule | None:
    if (number := _NUMBER.search(header)) and "[" not in header and number[0] in known:
        return known[number[0]]
    key = key_of(_PREFIX.sub("", header))
    return known.get(key) or known.get(key.removesuffix("s")) or known.get(key + "s" if key != "file" else "")


@cache
def _known(authorities: bool, from_atom: bool) -> dict[str, Rule]:
    """Rules by the key of their header. Of two that share a header, the earlier has it."""
    fields = AUTHORITY_FIELDS if authorities else UNIT_FIELDS
    named = [(label, name) for name, field in fields.items() for label in field.labels.split("|")]
    if authorities:
        named += [(label, role) for role in ("entity_type", "text_language") for label in _labels(role)]
    else:
        named += [(label, role) for role in ROLES if role != "entity_type" for label in _labels(role)]
        for element, labels in DUBLIN_CORE_LABELS.items():
            named += [(label, _DUBLIN_CORE_FIELDS.get(element, element)) for label in labels.split("|")]
        named += [(label, name) for name, labels in _COMMON_NAMES.items() for label in labels.split("|")]
    named += [(name, name) for name in fields]
    named += [(f.term.value.removeprefix(DCTERMS.iri), name) for name, f in fields.items()]
    ours = {key_of(label): Rule(target) for label, target in reversed(named)}
    numbers = ISAAR_NUMBERS if authorities else {name: field.isad for name, field in fields.items()}
    ours |= {number: Rule(name) for name, number in reversed(numbers.items()) if number}
    if not authorities:
        ours |= {key: Rule("closure", values=values) for key, values in _FLAGS.items()}
        ours["closure"] = Rule("closure", values=_IF_YES_CLOSED)
    atoms = {key_of(h): rule for h, rule in (atom.AUTHORITIES if authorities else atom.DESCRIPTIONS).items()}
    if not from_atom:
        # Outside AtoM these are plain plurals.
        atoms = {key: rule for key, rule in atoms.items() if key not in ("creators", "sources", "status")}
    return ours | atoms if from_atom else atoms | ours


def _labels(role: str) -> list[str]:
    return ROLES[role].split("|")
