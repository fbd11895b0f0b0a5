"""Uploading a delivery, seeing what it would do, and accepting or rejecting it."""

from collections.abc import Callable
from dataclasses import replace

from flask import Blueprint, abort, g, redirect, request, url_for
from werkzeug.wrappers import Response

from crosswalks.registry import all_formats
from crosswalks.tables.guessing import column_targets
from ontology.findings import Finding
from ontology.profiles import PROFILES
from ontology.terms import FG
from repository.desk.action import Desk
from repository.desk.tray import LINES_SHOWN, Checked, Choices, Upload
from repository.desk.undoing import ingests
from web.paging import page_asked
from web.staff.guard import for_editors
from web.staff.office import office
from web.staff.pages import address_of, attempt, desk, page, tell, typed, view
from web.staff.work import Work

routes = Blueprint("deliveries", __name__)

_ACCEPTING = "Accepting the delivery"


def choices_sent() -> Choices:
    named = {
        name: typed(name)
        for name in ("format", "parent", "update", "profile", "date_order", "encoding", "access_flags")
    }
    flags = {
        name: typed(name).lower() not in ("", "0", "false", "no")
        for name in ("as_new", "replace", "allow_incomplete")
    }
    return Choices(**named, **flags)  # type: ignore[arg-type]


def _options() -> dict[str, object]:
    return {"formats": [each for each in all_formats() if each.read], "profiles": PROFILES}


@routes.route("/deliveries", methods=["GET", "POST"])
def listing() -> Response:
    if request.method == "POST":
        if (sent := request.files.get("file")) and sent.filename:
            upload = office().tray.receive(sent.filename, sent.stream, g.user.name, choices_sent())
            return redirect(url_for(".delivery", key=upload.key), 303)
        g.problems = [Finding("missing-input", "error", "No file was chosen. Choose a file or a zip.")]
    paging = page_asked(sum(1 for _ in view().graph.match(None, FG.keptSource, None)))
    return page(
        "deliveries.html",
        waiting=office().tray.waiting(),
        ingests=ingests(view(), paging.start + paging.size)[paging.start :],
        paging=paging,
        choices=choices_sent(),
        **_options(),
    )


def _start(key: str, title: str, run: Callable[[Desk], Checked]) -> Work[Checked]:
    """One piece of work at a time for an upload, so that a double click accepts it once."""
    acting, checks = desk(), office().checks
    with office().starting:
        if key not in checks or not checks[key].is_running():
            checks[key] = Work(title, lambda progress: run(replace(acting, progress=progress)))
        return checks[key]


def _check(upload: Upload) -> Work[Checked]:
    tray = office().tray
    return _start(upload.key, "Checking the delivery", lambda acting: tray.check(acting, upload))


@routes.get("/deliveries/<key>")
@for_editors
def delivery(key: str) -> Response:
    upload, work = office().tray.find(key), office().checks.get(key)
    work = work or _check(upload or abort(404))
    if work.is_running():
        return page("work.html", work=work)
    if request.headers.get("X-Polling"):
        return Response(status=204)
    if work.result and work.result.is_accepted:
        office().checks.pop(key, None)
        return _accepted(work.result)
    if (upload := office().tray.find(key)) is None:
        office().checks.pop(key, None)
        abort(404)
    g.problems += work.problems
    checked = work.result or Checked()
    return page(
        "delivery.html",
        upload=upload,
        choices=upload.choices,
        checked=checked,
        was_accepted=work.title == _ACCEPTING,
        may_accept=any(each.status == "ingested" for each in checked.report.inputs)
        and work.title != _ACCEPTING,
        most_lines=LINES_SHOWN,
        targets=column_targets(),
        **_options(),
    )


def _accepted(checked: Checked) -> Response:
    inputs = checked.report.inputs
    created, updated = sum(each.created for each in inputs), sum(each.updated for each in inputs)
    tell(
        f"Accepted: {created:,} unit(s) created, {updated:,} updated.",
        *(f for each in inputs for f in each.findings),
    )
    roots = [root for each in inputs for root in each.roots]
    return redirect(address_of(roots[0] if len(roots) == 1 else FG.Holdings), 303)


@routes.post("/deliveries/<key>")
def decide(key: str) -> Response:
    tray, here = office().tray, redirect(url_for(".delivery", key=key), 303)
    upload, work = tray.find(key), office().checks.get(key)
    if upload is None or (work and work.is_running()):
        return here
    if typed("step") == "reject":
        if done := attempt(lambda: tray.reject(desk(), upload), url_for(".listing")):
            office().checks.pop(key, None)
            return done
        tell(*g.problems)
    elif typed("step") == "accept":
        _start(key, _ACCEPTING, lambda acting: tray.accept(acting, upload))
    else:
        _check(tray.choose(upload, replace(choices_sent(), columns=_columns_chosen(upload, work))))
    return here


def _columns_chosen(upload: Upload, work: Work[Checked] | None) -> dict[str, str]:
    """Those that differ from the guess. They go by number, since a form alters a header's line ends."""
    columns = work.result.columns if work and work.result else []
    if not columns:
        return upload.choices.columns
    sent = ((column, request.form.get(f"column.{n}", column.target)) for n, column in enumerate(columns))
    return {
        column.header: target
        for column, target in sent
        if target != column.target and target in column_targets()
    }
