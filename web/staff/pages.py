"""What staff pages share: rendering, finding what an address names, and running an action."""

import re
import secrets
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from flask import Response, abort, g, redirect, request, url_for
from pyoxigraph import NamedNode
from werkzeug.wrappers import Response as AnyResponse

from crosswalks.job import Progress, no_progress
from ontology.findings import Finding, FondsgraphError
from ontology.graph import UNIT_TYPE, WITHDRAWN_TYPE, is_entity
from ontology.iris import iri_of, slug_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG
from repository.desk.action import Desk, Done
from repository.desk.describing import CONFLICT
from repository.desk.overview import label_of
from repository.view import View
from web.reading import Reading
from web.staff.office import office

FORM_COOKIE = "fondsgraph_form"
_SLUG = re.compile(r"[A-Za-z0-9_-]+")


def view() -> View:
    """One state for the whole request."""
    if "staff_view" not in g:
        g.staff_view = office().archive.staff_view()
    held: View = g.staff_view
    return held


def today() -> str:
    return office().archive.clock().date().isoformat()


def page(template: str, **values: Any) -> Response:
    session, problems = g.get("session"), g.get("problems", [])
    notices = session.notices[:] if session else []
    if session:
        del session.notices[: len(notices)]
    secret = request.cookies.get(FORM_COOKIE, "")
    g.form_secret = secret if _SLUG.fullmatch(secret) else secrets.token_urlsafe(24)
    shared = {"user": g.get("user"), "csrf": g.form_secret, "notices": notices, "problems": problems}
    written = Reading(view() if g.get("user") else None).render(
        f"staff/{template}", **shared, at=address_of, label_of=label_of, **values
    )
    is_conflict = any(problem.code == CONFLICT for problem in problems)
    return Response(written, 409 if is_conflict else 422 if problems else 200)


def set_cookie(response: AnyResponse, name: str, value: str) -> None:
    """An empty value deletes it."""
    is_secure = request.is_secure or urlsplit(office().archive.settings.base).scheme == "https"
    response.set_cookie(
        name,
        value,
        max_age=None if value else 0,
        path=f"{request.script_root}/staff",
        secure=is_secure,
        httponly=True,
        samesite="Lax",
    )


def address_of(thing: Resource | NamedNode | str, tail: str = "") -> str:
    """Of the staff page for a unit or an agent."""
    iri = thing.iri if isinstance(thing, Resource) else NamedNode(thing) if isinstance(thing, str) else thing
    if iri == FG.Holdings:
        return url_for("staff.browsing.holdings")
    return url_for("staff.browsing.record", slug=slug_of(iri)) + (f"/{tail}" if tail else "")


def named(slug: str) -> Resource:
    """A unit, current or withdrawn, or an agent or concept."""
    record = view().record(iri_of(view().base, slug)) if _SLUG.fullmatch(slug) else None
    if record is None or not (is_entity(record) or {UNIT_TYPE, WITHDRAWN_TYPE} & set(record.statements)):
        abort(404)
    return record


def trail_to(record: Resource) -> list[Resource]:
    above = record.link(FG.withdrawnFrom) or record.link(DCTERMS.isPartOf)
    iris = [*view().ancestors(above), above] if above else []
    return [each for iri in iris if (each := view().record(iri))]


def typed(name: str) -> str:
    return request.values.get(name, "").strip()


def number(name: str) -> int | None:
    written = typed(name)
    if written and not re.fullmatch("[0-9]{1,9}", written):
        raise FondsgraphError(
            [Finding("bad-option", "error", f"“{written}” is not a whole number. Correct it.")]
        )
    return int(written) if written else None


def desk(progress: Progress = no_progress) -> Desk:
    return Desk(office().archive, g.user.name, typed("why"), progress)


def tell(*notices: Finding | str) -> None:
    if g.session:
        g.session.notices += notices


def attempt(action: Callable[[], Done], then: str | None = None) -> AnyResponse | None:
    """For a POST, run the action and go to its result. None means: show the form, with any problems."""
    if request.method != "POST":
        return None
    try:
        done = action()
    except FondsgraphError as error:
        g.problems = error.findings
        g.pop("staff_view", None)
        return None
    return finished(done, then)


def finished(done: Done, then: str | None = None) -> AnyResponse:
    tell(f"{done.summary}.", *done.findings)
    return redirect(then or address_of(done.iri), 303)
