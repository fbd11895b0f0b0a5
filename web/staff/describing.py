"""Creating and editing units and agents, and attaching files."""

from dataclasses import replace
from pathlib import Path

from flask import Blueprint, abort, g, jsonify, request
from werkzeug.wrappers import Response

from crosswalks.tables.values import AGENT_KINDS
from ontology.entities import name_of
from ontology.fields import BY_NAME
from ontology.findings import refusal
from ontology.graph import is_entity, number_in
from ontology.model import Resource
from ontology.profiles import PROFILES
from ontology.terms import FG, FOAF, RDF
from repository.attach import attach
from repository.desk.action import Done, clean
from repository.desk.describing import CONFLICT, add_agent, add_unit, edit
from repository.desk.tray import plain_name, save_as
from repository.desk.values import NAME_TERMS, look_up
from web.staff.forms import EVERY_FIELD, changed_fields, controls
from web.staff.guard import for_editors
from web.staff.office import office
from web.staff.pages import attempt, desk, named, number, page, trail_to, typed, view

routes = Blueprint("describing", __name__)

_KINDS = ("person", "family", "organization")


def _profile() -> str:
    asked = typed("switch") or typed("profile")
    return asked if asked in (*PROFILES, EVERY_FIELD) else office().settings.profile


def _rules() -> str | None:
    return _profile() if _profile() in PROFILES else None


def _is_saving() -> bool:
    """Without script, adding a row and changing the profile send the form too."""
    return not (typed("add") or typed("switch"))


def _form(record: Resource, *, is_new: bool, trail: list[Resource]) -> Response:
    conflicts = [problem.location for problem in g.problems if problem.code == CONFLICT]
    current = number_in(record, FG.versionNumber, 1)
    kind = next((kind for kind in _KINDS if AGENT_KINDS[kind] in record.links(RDF.type)), "")
    return page(
        "form.html",
        record=record,
        is_new=is_new,
        is_agent=is_entity(record),
        trail=trail,
        controls=controls(record, _profile(), conflicts),
        profile=_profile(),
        profiles={name: rules.title for name, rules in PROFILES.items()} | {EVERY_FIELD: "Every field"},
        # Whoever has been shown the other text has seen its version.
        version=current if conflicts else typed("version") or current,
        kinds=_KINDS,
        kind=typed("kind") or kind,
        held_kind=kind,
    )


@routes.route("/new", methods=["GET", "POST"])
@routes.route("/id/<slug>/new", methods=["GET", "POST"])
@for_editors
def new_unit(slug: str | None = None) -> Response:
    parent = named(slug) if slug else None
    above = parent.iri.value if parent else None
    saved = (
        attempt(lambda: add_unit(desk(), above, changed_fields(), profile=_rules())) if _is_saving() else None
    )
    return saved or _form(Resource(FG.Unit), is_new=True, trail=[*trail_to(parent), parent] if parent else [])


@routes.route("/new-agent", methods=["GET", "POST"])
@for_editors
def new_agent() -> Response:
    saved = (
        attempt(lambda: add_agent(desk(), changed_fields(), kind=typed("kind") or None))
        if _is_saving()
        else None
    )
    return saved or _form(Resource(FOAF.Agent, [(RDF.type, FOAF.Agent)]), is_new=True, trail=[])


@routes.route("/id/<slug>/edit", methods=["GET", "POST"])
@for_editors
def edit_record(slug: str) -> Response:
    iri = named(slug).iri.value

    def save() -> Done:
        kind = typed("kind") if typed("kind") != typed("held_kind") else ""
        return edit(
            desk(), iri, changed_fields(), version=number("version"), profile=_rules(), kind=kind or None
        )

    saved = attempt(save) if _is_saving() else None
    return saved or _form(record := named(slug), is_new=False, trail=trail_to(record))


@routes.get("/lookup")
def lookup() -> Response:
    field = BY_NAME.get(typed("field"))
    if field is None or field.kind not in NAME_TERMS:
        abort(404)
    return jsonify(
        [
            {
                "name": " ".join(name_of(entity).split()),
                "iri": entity.iri.value,
                "detail": " ".join(
                    filter(None, map(entity.text, (FG.existenceDates, FG.authority, FG.authorityNumber)))
                ),
            }
            for entity in look_up(view(), field, typed("q"))
        ]
    )


@routes.route("/id/<slug>/attach", methods=["GET", "POST"])
@for_editors
def attach_files(slug: str) -> Response:
    unit = named(slug)

    def store() -> Done:
        sent = [file for file in request.files.getlist("files") if file.filename]
        if not sent:
            raise refusal("missing-input", "No file was chosen. Choose one or more.")
        with office().tray.scratch() as scratch:
            paths = [
                save_as(Path(scratch, str(n), plain_name(f.filename or "")), f.stream)
                for n, f in enumerate(sent)
            ]
            report = attach(office().archive, unit.iri.value, paths, who=g.user.name, why=clean(typed("why")))
        count = sum(file.status == "attached" for file in report.files)
        known = f"; {len(sent) - count:,} were there already" if count < len(sent) else ""
        findings = [replace(finding, location=Path(finding.location).name) for finding in report.findings]
        return Done(unit.iri.value, f"Attached {count:,} file(s){known}", findings=findings)

    return attempt(store) or page("attach.html", record=unit, trail=trail_to(unit))
