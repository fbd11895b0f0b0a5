"""Georgia's register of fonds creators and its theme nomenclature, from a spreadsheet or from SKOS."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from crosswalks.job import Job
from crosswalks.limits import read_whole
from crosswalks.tables.cells import ROWS_SEARCHED, Row
from crosswalks.tables.decoding import decode
from crosswalks.tables.sheets import read_sheets
from ontology.entities import FAMILY, ORGANIZATION, PERSON, agent, concept, folded
from ontology.findings import refusal
from ontology.model import Holdings, Resource
from ontology.terms import DCTERMS, FG, FOAF, RDF, RDFS, SKOS, text
from ontology.triples import by_subject
from ontology.value_lists import CREATOR_REGISTER, THEME_REGISTER

REGISTERS = {"creators": CREATOR_REGISTER, "themes": THEME_REGISTER}

_HEADERS = {
    "code": "code|კოდი|notation|identifier|იდენტიფიკატორი|id|number|ნომერი|no|n",
    "name": "name|დასახელება|სახელი|სახელწოდება|label|title|creator|ფონდშემქმნელი|theme|თემა|თემატიკა",
    "kind": "type|kind|ტიპი|სახეობა",
    "broader": "broader|parent|parent code|ზემდგომი|ზემდგომი კოდი",
    "note": "note|notes|description|შენიშვნა|აღწერა",
}
# Where two columns could be the same one, that whose header stands first above is taken.
_COLUMNS = {
    word: (key, rank) for key, words in _HEADERS.items() for rank, word in enumerate(words.split("|"))
}
_LANGUAGES = {"en": "en", "english": "en", "ინგლისურად": "en", "ka": "ka", "georgian": "ka", "ქართულად": "ka"}
_KINDS = {
    **dict.fromkeys(("person", "individual", "ფიზიკური პირი"), PERSON),
    **dict.fromkeys(("organization", "organisation", "corporate body", "იურიდიული პირი"), ORGANIZATION),
    **dict.fromkeys(("family", "გვარეულობა", "ოჯახი"), FAMILY),
}
_RDF_SUFFIXES = {".ttl": "ttl", ".nt": "nt", ".n3": "n3", ".rdf": "rdf", ".xml": "rdf", ".skos": "rdf"}


@dataclass(slots=True)
class _Listed:
    code: str
    names: list[Literal]
    location: str
    kind: NamedNode | None = None
    broader: list[str] = field(default_factory=list)
    notes: list[Literal] = field(default_factory=list)


def read_register(path: Path, kind: str, job: Job) -> Holdings:
    """`kind` is "creators" or "themes". The entities have the IRIs that a package's codes give."""
    listed: dict[str, _Listed] = {}
    for entry in _from_rdf(path, job) if _rdf_format(path) else _from_sheet(path, job):
        if not entry.code or not entry.names:
            lacking = "name" if entry.code else "code"
            job.warn("register-entry-incomplete", f"This has no {lacking}, and was left out.", entry.location)
        elif set(listed.setdefault(entry.code, entry).names) != set(entry.names):
            message = f"The code “{entry.code}” has another name at {listed[entry.code].location}. Keep one."
            job.error("register-code-repeated", message, entry.location)
    if not listed:
        job.error("register-empty", "Nothing here has both a code and a name. Check the file.", path.name)
    job.stop_on_errors()
    entities = {code: _entity(entry, kind, job.base) for code, entry in listed.items()}
    for entry in listed.values() if kind == "themes" else ():
        for code in entry.broader:
            if code in entities:
                entities[entry.code].add(SKOS.broader, entities[code].iri)
            else:
                job.warn("unknown-code", f"The broader code “{code}” is not in this file.", entry.location)
    return Holdings(entities={entity.iri: entity for entity in entities.values()}, authoritative=True)


def _entity(entry: _Listed, kind: str, base: str) -> Resource:
    register = REGISTERS[kind]
    if kind == "creators":
        entity, term = agent(base, "", entry.kind, authority=register, number=entry.code), FOAF.name
    else:
        entity, term = concept(base, "", authority=register, number=entry.code), SKOS.prefLabel
    entity.statements += [(term, name) for name in entry.names]
    entity.statements += [(FG.note, note) for note in entry.notes]
    entity.add(FG.registered, text(register))
    return entity


def _from_sheet(path: Path, job: Job) -> Iterator[_Listed]:
    sheets = read_sheets(path, job, lambda cells: len(_columns(cells)))
    tables = [(sheet, list(sheet.rows)) for sheet in sheets if not sheet.hidden]
    headed = [(sheet, rows, start) for sheet, rows in tables if (start := _header_index(rows)) is not None]
    if not headed:
        message = "No row has the headers “code” and “name” (კოდი, დასახელება). Add them above those columns."
        raise refusal("register-without-header", message, path.name)
    for sheet, rows, start in headed:
        columns = _columns(rows[start][1])
        body = [(number, cells) for number, cells in rows[start + 1 :] if _columns(cells) != columns]
        table = {key: _column([cells for _, cells in body], at, key[0]) for key, at in columns.items()}
        for index, (number, _) in enumerate(body):
            location = ", ".join(filter(None, (path.name, sheet.name, f"row {number}")))
            yield _from_row({key: cells[index] for key, cells in table.items()}, location)


def _column(rows: list[list[str]], at: int, meaning: str) -> list[str]:
    cells = [" ".join(row[at].split()) if at < len(row) else "" for row in rows]
    if meaning not in ("code", "broader"):
        return cells
    codes = [unicodedata.normalize("NFKC", cell) for cell in cells]
    # Some programs write every whole number of a column as 204.0.
    is_floating = all(re.fullmatch(r"([0-9]+[.,]0)?", code) for code in codes)
    return [code[:-2] for code in codes] if is_floating else codes


def _from_row(row: dict[tuple[str, str], str], location: str) -> _Listed:
    def texts(column: str) -> list[Literal]:
        return [text(cell, language) for (key, language), cell in row.items() if key == column and cell]

    kind = _KINDS.get(folded(row.get(("kind", ""), "")))
    broader = [code.value for code in texts("broader")]
    return _Listed(row.get(("code", ""), ""), texts("name"), location, kind, broader, texts("note"))


def _header_index(rows: list[Row]) -> int | None:
    for index, (_, cells) in enumerate(rows[:ROWS_SEARCHED]):
        if {"code", "name"} <= {key for key, _ in _columns(cells)}:
            return index
    return None


def _columns(headers: list[str]) -> dict[tuple[str, str], int]:
    """The place of each column, by its meaning and its language: `Name (en)` is ("name", "en")."""
    found = []
    for at, header in enumerate(headers):
        words = re.sub(r"[][()@_:.*-]", " ", folded(unicodedata.normalize("NFKC", header))).split()
        language = _LANGUAGES[words.pop()] if len(words) > 1 and words[-1] in _LANGUAGES else ""
        # “Creator code” and “თემის დასახელება” are known by their last word.
        if column := _COLUMNS.get(" ".join(words)) or _COLUMNS.get(words[-1] if len(words) == 2 else ""):
            key, rank = column
            found.append((rank, len(words), at, key, language))
    return {(key, language): at for *_, at, key, language in sorted(found, reverse=True)}


def _rdf_format(path: Path) -> RdfFormat | None:
    if extension := _RDF_SUFFIXES.get(path.suffix.lower()):
        return RdfFormat.from_extension(extension)
    return RdfFormat.JSON_LD if path.suffix.lower() in (".jsonld", ".json") else None


def _from_rdf(path: Path, job: Job) -> Iterator[_Listed]:
    format = _rdf_format(path)
    if format == RdfFormat.RDF_XML:
        from crosswalks.xml.reading import parse_xml
        from crosswalks.xml.writing import serialize

        content: str | bytes = serialize(parse_xml(path, job))
    else:
        content = decode(read_whole(path), job, path.name)
    try:
        grouped = by_subject(parse(content, format, base_iri=job.base))
    except SyntaxError as error:
        raise refusal("bad-rdf", f"This is not RDF: {error}. Correct it there.", path.name) from None
    subjects = {iri: Resource(iri, list(statements)) for iri, statements in grouped.items()}
    codes = {
        iri: (s.text(SKOS.notation) or s.text(DCTERMS.identifier)).strip() for iri, s in subjects.items()
    }
    above: dict[NamedNode, set[NamedNode]] = {iri: set(s.links(SKOS.broader)) for iri, s in subjects.items()}
    for iri, subject in subjects.items():
        for narrower in subject.links(SKOS.narrower):
            above.get(narrower, set()).add(iri)
    for iri, subject in subjects.items():
        types = subject.links(RDF.type)
        if SKOS.Concept in types or (codes[iri] and SKOS.ConceptScheme not in types):
            names = subject.literals(SKOS.prefLabel) or subject.literals(FOAF.name)
            yield _Listed(
                codes[iri],
                names or subject.literals(RDFS.label),
                f"{path.name}, {iri.value}",
                next((kind for kind in _KINDS.values() if kind in types), None),
                sorted(filter(None, map(codes.get, above[iri]))),
                subject.literals(SKOS.scopeNote) + subject.literals(SKOS.definition),
            )
