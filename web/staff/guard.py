"""Every staff request passes here. A route is for signed-in staff, and a POST for editors, unless marked."""

import secrets
from collections.abc import Callable
from typing import Any, TypeVar
from urllib.parse import urlsplit

from flask import Blueprint, Response, abort, current_app, g, redirect, request, url_for
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response as AnyResponse

from ontology.findings import FondsgraphError, UnavailableError
from web.linked_data import HTML
from web.staff.office import SESSION_COOKIE, office
from web.staff.pages import FORM_COOKIE, page, set_cookie

routes = Blueprint("staff", __name__, url_prefix="/staff")

Route = TypeVar("Route", bound=Callable[..., Any])
LARGEST_FORM = 32 << 20
_SAFE = ("GET", "HEAD", "OPTIONS")
_TROUBLE = {
    401: "You are not signed in. Sign in from another tab, then reload this one to send your work again.",
    403: "Your account may read, but not change anything. Ask for an editor's account.",
    404: "There is nothing at this address.",
    413: "This is larger than upload_limit_mb allows. Raise that setting, or use `fondsgraph ingest`.",
    503: "The site is busy. Try again in a moment.",
}


def _mark(name: str) -> Callable[[Route], Route]:
    def marked(route: Route) -> Route:
        vars(route).setdefault("marks", set()).add(name)
        return route

    return marked


for_anyone = _mark("anyone")
# Its POST changes nothing in the archive.
for_readers = _mark("readers")
# Even its GET, which only shows a form.
for_editors = _mark("editors")
# It also takes a token.
for_scripts = _mark("scripts")


@routes.before_request
def _admit() -> AnyResponse | None:
    marks: set[str] = getattr(current_app.view_functions[request.endpoint or ""], "marks", set())
    authorization = request.headers.get("Authorization", "")
    user, session = office().caller(request.cookies.get(SESSION_COOKIE, ""), authorization)
    if user and not session and "scripts" not in marks:
        user = None
    g.user, g.session, g.problems = user, session, []
    if user is None and "anyone" not in marks:
        if request.method in _SAFE and not authorization and ("scripts" not in marks or _is_browser()):
            return redirect(url_for("staff.signing_in.sign_in", next=request.full_path.rstrip("?")))
        abort(401)
    writes = request.method not in _SAFE and marks.isdisjoint({"readers", "anyone"})
    if user and (writes or "editors" in marks) and not user.may_edit:
        abort(403)
    if user and user.may_edit:
        request.max_content_length = office().settings.upload_limit_mb << 20
        request.max_form_memory_size, request.max_form_parts = LARGEST_FORM, 100_000
    if request.method not in _SAFE and (session or user is None) and not _is_our_form():
        return _trouble(400, "This form is out of date, or came from another site. Go back and reload it.")
    return None


def _is_our_form() -> bool:
    """The form's secret must match the cookie's, and the browser must not say that it came from elsewhere."""
    fetched, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if fetched:
        is_ours = fetched in ("same-origin", "none")
    else:
        hosts = (request.host, urlsplit(office().archive.settings.base).netloc)
        is_ours = origin is None or origin.partition("://")[2] in hosts
    expected, sent = request.cookies.get(FORM_COOKIE, ""), request.form.get("csrf", "")
    return is_ours and bool(expected) and secrets.compare_digest(expected.encode(), sent.encode())


def _is_browser() -> bool:
    return HTML in request.headers.get("Accept", "")


@routes.after_request
def _keep_private(response: Response) -> Response:
    response.headers["Cache-Control"] = "no-store"
    response.headers["X-Robots-Tag"] = "noindex"
    if "form_secret" in g and g.form_secret != request.cookies.get(FORM_COOKIE):
        set_cookie(response, FORM_COOKIE, g.form_secret)
    return response


def _trouble(status: int, message: str) -> Response:
    if _is_browser():
        response = page("trouble.html", code=status, message=message)
    else:
        response = Response(f"{message}\n", mimetype="text/plain")
    response.status_code = status
    return response


@routes.errorhandler(HTTPException)
def _explain(error: HTTPException) -> Response:
    status = error.code or 500
    if status == 401 and not _is_browser():
        response = _trouble(401, "Sign in, or send a token as `Authorization: Bearer TOKEN`.")
    elif status == 500:
        response = Response(
            "Something went wrong. The server's log has the details.\n", 500, mimetype="text/plain"
        )
    else:
        response = _trouble(status, _TROUBLE.get(status, "This request cannot be understood."))
    if status == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response


@routes.errorhandler(FondsgraphError)
def _refused(error: FondsgraphError) -> Response:
    if not g.get("user"):
        # The findings may name the archive's paths.
        current_app.logger.error("%s", error)
        return Response(
            "The desk is not available. The server's log has the details.\n", 503, mimetype="text/plain"
        )
    if isinstance(error, UnavailableError):
        return Response(f"{error}\n", 503, mimetype="text/plain")
    return _trouble(422, str(error))
