"""Signing in and out, and one's own password and tokens."""

import re

from flask import Blueprint, g, redirect, request, url_for
from werkzeug.wrappers import Response

from ontology.findings import Finding, FondsgraphError, refusal
from repository.accounts import SHORTEST_PASSWORD, Token, User, normal_name
from web.staff.guard import for_anyone, for_readers
from web.staff.office import SESSION_COOKIE, office
from web.staff.pages import page, set_cookie, tell, typed

routes = Blueprint("signing_in", __name__)

_WITHIN_THE_DESK = re.compile(r"/staff/[!-\[\]-~]*")


@routes.route("/login", methods=["GET", "POST"])
@for_anyone
def sign_in() -> Response:
    user, wait = (
        _tried(typed("name"), request.form.get("password", "")) if request.method == "POST" else (None, 0)
    )
    if user:
        wanted = typed("next") if _WITHIN_THE_DESK.fullmatch(typed("next")) else "/staff/"
        return _signed_in(user, request.script_root + wanted)
    response = page("login.html", next=typed("next"), name=typed("name"))
    if wait:
        response.status_code, response.retry_after = 429, wait
    return response


def _tried(name: str, password: str) -> tuple[User | None, int]:
    """The user, or else the seconds to wait before trying again."""
    shared, who = office(), (normal_name(name)[:100], request.remote_addr or "")
    with shared.signing_gate.passing():
        if wait := shared.throttle.attempt(*who):
            message = f"There have been too many wrong passwords. Try again in {wait // 60 + 1} minute(s)."
            g.problems = [Finding("too-many-attempts", "error", message)]
        elif user := shared.accounts.sign_in(name, password):
            shared.throttle.forgive(*who)
            return user, 0
        else:
            g.problems = [Finding("wrong-password", "error", "The name or the password is wrong. Try again.")]
    return None, wait


def _signed_in(user: User, then: str) -> Response:
    office().sessions.end(request.cookies.get(SESSION_COOKIE, ""))
    response, secret = redirect(then, 303), office().sessions.begin(user)
    set_cookie(response, SESSION_COOKIE, secret)
    g.session = office().sessions.find(secret)
    return response


@routes.post("/logout")
@for_readers
def sign_out() -> Response:
    office().sessions.end(request.cookies.get(SESSION_COOKIE, ""))
    response = redirect(url_for(".sign_in"), 303)
    set_cookie(response, SESSION_COOKIE, "")
    return response


@routes.route("/account", methods=["GET", "POST"])
@for_readers
def account() -> Response:
    accounts, step = office().accounts, typed("step") if request.method == "POST" else ""
    made: Token | None = None
    try:
        if step == "token":
            made = accounts.add_token(g.user.name, typed("label"))
        elif step == "revoke" and typed("token") in [token.id for token in accounts.tokens(g.user.name)]:
            accounts.revoke(typed("token"))
            tell("The token is revoked.")
            return redirect(url_for(".account"), 303)
        elif step == "password" and _tried(g.user.name, request.form.get("password", ""))[0]:
            return _change_password()
    except FondsgraphError as error:
        g.problems = error.findings
    return page("account.html", tokens=accounts.tokens(g.user.name), made=made, shortest=SHORTEST_PASSWORD)


def _change_password() -> Response:
    accounts, password = office().accounts, request.form.get("new", "")
    if password != request.form.get("again"):
        raise refusal("passwords-differ", "The new password was not typed the same twice. Type it again.")
    accounts.change(g.user.name, password=password)
    response = _signed_in(accounts.user(g.user.name) or g.user, url_for(".account"))
    tell("The password is changed, and your other sessions have ended.")
    return response
