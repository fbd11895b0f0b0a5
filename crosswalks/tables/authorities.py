"""A sheet of authority records, such as AtoM's, as agents."""

from crosswalks.job import Job
from crosswalks.tables.fields import FieldFiller
from crosswalks.tables.mapping import Mapping
from crosswalks.tables.notices import Notices
from crosswalks.tables.rules import AUTHORITY_FIELDS
from crosswalks.tables.table import Column, Table
from crosswalks.tables.values import AGENT_KINDS
from ontology.dates import add_dates, parse_date
from ontology.entities import agent, folded
from ontology.model import Holdings, Resource
from ontology.terms import FG, FOAF, text


def read_agents(
    table: Table, columns: list[Column], mapping: Mapping, holdings: Holdings, job: Job, notices: Notices
) -> None:
    holdings.authoritative = True
    filler = FieldFiller(holdings, job, notices)
    seen: dict[tuple[str, str], str] = {}
    for number, cells in table.rows:
        place = table.place_of(number)
        found = [(rule, rule.texts([cells[n] for n in positions if cells[n]])) for rule, positions in columns]
        first = {rule.target: texts[0] for rule, texts in reversed(found) if texts}
        if "name" not in first:
            job.error("name-missing", "An authority record needs its authorized form of name.", place)
            continue
        stated = first.get("text_language")
        language = filler.language(stated, place) if stated else mapping.language
        if (earlier := seen.setdefault((folded(first["name"]), language), place)) != place:
            message = f"“{first['name']}” is also the name in {earlier}. Tell them apart, as by their dates."
            job.error("duplicate-key", message, place)
        record = _agent(first, holdings, job)
        for rule, texts in found:
            for wording in texts:
                if field := AUTHORITY_FIELDS.get(rule.target):
                    if field.term != FOAF.name or wording != first["name"]:
                        filler.fill(record, field, rule, wording, language, place)
                elif rule.target not in ("entity_type", "text_language"):
                    record.add(FG.staffNote, text(wording))
        if not record.values(FG.edtf):
            order = job.options.date_order or mapping.date_order
            add_dates(record, (parse_date(each, order=order) for each in record.texts(FG.existenceDates)))


def _agent(first: dict[str, str], holdings: Holdings, job: Job) -> Resource:
    """It is known by its name, as it is in the sheets of descriptions that go with this one."""
    kind = first.get("entity_type", "")
    record = holdings.entities[holdings.refer(agent(job.base, first["name"], AGENT_KINDS.get(folded(kind))))]
    if kind and folded(kind) not in AGENT_KINDS:
        record.add(FG.characteristic, text(kind))
    return record
