"""Arranging, restricting, withdrawing and going back. Each route is a form for one action."""

import secrets
from collections.abc import Callable
from dataclasses import replace

from flask import Blueprint, abort, g, redirect, request, url_for
from werkzeug.wrappers import Response

from ontology.fields import BY_NAME
from ontology.findings import FondsgraphError, refusal
from ontology.graph import is_entity
from ontology.iris import slug_of
from repository.desk import arranging, history, purging, restricting, undoing, withdrawing
from repository.desk.action import Desk, Done
from repository.desk.exposure import exposure
from repository.desk.overview import label_of
from repository.desk.values import fields_of, look_up
from web.staff.browsing import children_of, closures_on, rows_of
from web.staff.guard import for_editors
from web.staff.office import office
from web.staff.pages import (
    address_of,
    attempt,
    desk,
    finished,
    named,
    number,
    page,
    tell,
    today,
    trail_to,
    typed,
    view,
)
from web.staff.work import Work

routes = Blueprint("actions", __name__)

_BOTH = ["GET", "POST"]


@routes.route("/arrange", methods=_BOTH)
@routes.route("/id/<slug>/arrange", methods=_BOTH)
@for_editors
def arrange(slug: str | None = None) -> Response:
    unit = named(slug) if slug else None
    own = unit.iri.value if unit else None

    def act() -> Done:
        if typed("by"):
            return arranging.reorder(desk(), own, by=typed("by"))
        if typed("child"):
            return arranging.move(desk(), typed("child"), own, position=number("position"))
        if own is None or not (typed("parent") or typed("top")):
            raise refusal("bad-option", "Name the new parent, or tick the box for a top unit.")
        return arranging.move(
            desk(), own, None if typed("top") else typed("parent"), position=number("position")
        )

    stay = request.script_root + request.full_path.rstrip("?") if typed("by") or typed("child") else None
    return attempt(act, stay) or page(
        "arrange.html",
        record=unit,
        trail=trail_to(unit) if unit else [],
        sort_keys=arranging.SORT_KEYS,
        **children_of(unit.iri if unit else None),
    )


@routes.route("/id/<slug>/merge", methods=_BOTH)
@for_editors
def merge(slug: str) -> Response:
    agent = named(slug)
    words = typed("q") or max(label_of(agent).replace(",", " ").split(), key=len)
    others = [other for other in look_up(view(), BY_NAME["creator"], words) if other.iri != agent.iri]
    merged = attempt(lambda: arranging.merge_agents(desk(), agent.iri.value, typed("into")))
    return merged or page("merge.html", record=agent, trail=[], words=words, others=others)


@routes.route("/id/<slug>/restrict", methods=_BOTH)
@for_editors
def restrict(slug: str) -> Response:
    unit = named(slug)
    what, _, file = typed("what").partition(" ")
    terms = {"ground": typed("ground"), "until": typed("until"), "file": file}
    shown, step = exposure(unit, view().record, today()), typed("step")
    if request.method == "POST" and step == "preview":
        try:
            shown = restricting.preview_closing(desk(), unit.iri.value, what, **terms)
        except FondsgraphError as error:
            g.problems = error.findings
    elif step == "reopen":
        if done := attempt(
            lambda: restricting.reopen(desk(), unit.iri.value, what, file=file), address_of(unit, "restrict")
        ):
            return done
    elif done := attempt(
        lambda: restricting.close(desk(), unit.iri.value, what, **terms), address_of(unit, "restrict")
    ):
        return done
    return page(
        "restrict.html",
        record=unit,
        trail=trail_to(unit),
        is_agent=is_entity(unit),
        is_preview=step == "preview" and not g.problems,
        shown=shown,
        rows=rows_of(unit, shown),
        fields=sorted(fields_of(unit), key=lambda field: not unit.values(field.term)),
        files=[(file, slug_of(file.iri)) for file in view().files(unit)],
        closures=list(closures_on(unit)),
        below=view().child_count(unit.iri),
    )


@routes.route("/id/<slug>/withdraw", methods=_BOTH)
@for_editors
def withdraw(slug: str) -> Response:
    unit = named(slug)
    return attempt(lambda: withdrawing.withdraw(desk(), unit.iri.value)) or page(
        "withdraw.html", record=unit, trail=trail_to(unit), below=sum(1 for _ in view().descendants(unit.iri))
    )


@routes.post("/id/<slug>/restore")
def restore(slug: str) -> Response:
    return _or_back(slug, lambda: withdrawing.restore(desk(), named(slug).iri.value))


@routes.post("/id/<slug>/revert")
def revert(slug: str) -> Response:
    return _or_back(slug, lambda: history.revert(desk(), named(slug).iri.value, number("version") or 0))


def _or_back(slug: str, action: Callable[[], Done]) -> Response:
    if done := attempt(action):
        return done
    tell(*g.problems)
    return redirect(address_of(named(slug)), 303)


@routes.route("/id/<slug>/purge", methods=_BOTH)
@for_editors
def purge(slug: str) -> Response:
    unit = named(slug)
    plan = purging.purge(desk(), unit.iri.value, dry_run=True)
    if request.method == "POST":
        try:
            desk().need_reason()
            if typed("confirm") != slug:
                raise refusal(
                    "not-confirmed", f"Type {slug} to confirm that this is what is to be destroyed."
                )
            return _in_background("Purging", lambda at: purging.purge(at, unit.iri.value))
        except FondsgraphError as error:
            g.problems = error.findings
    return page("purge.html", record=unit, trail=trail_to(unit), plan=plan, slug=slug)


@routes.route("/ingests/<slug>/undo", methods=_BOTH)
@for_editors
def undo(slug: str) -> Response:
    ingest = next((each for each in undoing.ingests(view()) if each.event.iri.endswith(f"/{slug}")), None)
    if ingest is None:
        abort(404)
    if request.method == "POST":
        return _in_background("Undoing the ingest", lambda at: undoing.undo(at, slug))
    return page("undo.html", ingest=ingest)


def _in_background(title: str, action: Callable[[Desk], Done]) -> Response:
    key, acting = secrets.token_hex(8), desk()
    office().actions[key] = Work(title, lambda progress: action(replace(acting, progress=progress)))
    return redirect(url_for(".work", key=key), 303)


@routes.get("/work/<key>")
@for_editors
def work(key: str) -> Response:
    running = office().actions.get(key) or abort(404)
    if running.is_running():
        return page("work.html", work=running)
    if request.headers.get("X-Polling"):
        return Response(status=204)
    office().actions.pop(key, None)
    if running.result:
        return finished(running.result)
    tell(*running.problems)
    return redirect(url_for("staff.deliveries.listing"), 303)
