"""Who gets in, on an archive and a site that these tests set up."""

import io
import re
import stat
import urllib.request
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

import fondsgraph
from repository.archive import Archive
from tests.cli import run
from tests.desk.material import fonds, holders, refused
from tests.desk.visitors import BROWSER, PASSWORD, Visitor, app_of, close
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import served

OWN_BUSINESS = {"/staff/login", "/staff/logout", "/staff/account", "/staff/sparql"}
TITLES = {"query": "SELECT ?t { ?u dcterms:title ?t }"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("guarded") / "archive")
    deliver(archive, fonds(c("Sealed case", code="C", internal=True)))
    archive.accounts.add("rita", PASSWORD, "reader")
    archive.accounts.add("eda", PASSWORD, "editor")
    return archive


@pytest.fixture
def app(guarded):
    yield (made := app_of(guarded))
    close(made)


def staff_routes(app):
    rules = [rule for rule in app.url_map.iter_rules() if rule.rule.startswith("/staff")]
    assert len(rules) > 25
    return [(method, re.sub("<.*?>", "C", rule.rule)) for rule in rules for method in sorted(rule.methods)]


def bearer(archive, name):
    return {"Authorization": f"Bearer {archive.accounts.add_token(name).secret}"}


def test_each_staff_route_refuses_a_stranger(app):
    stranger = Visitor(app)
    form = {"csrf": stranger.secret(), "why": "x", **TITLES}
    for method, path in staff_routes(app):
        for headers in (
            (BROWSER, {}, {"Authorization": "Bearer fg_unknown"}) if path != "/staff/login" else ()
        ):
            response = stranger.client.open(path, method=method, data=form, headers=headers)
            assert response.status_code == 401 or response.location.startswith("/staff/login"), (method, path)
            assert "Sealed" not in response.text


def test_each_write_refuses_a_reader_and_needs_the_forms_secret(app, guarded):
    reader, editor, before = Visitor(app, "rita"), Visitor(app, "eda"), Archive(guarded.path).cached_head()
    token = bearer(guarded, "rita")
    for path in (path for method, path in staff_routes(app) if method not in ("GET", "HEAD", "OPTIONS")):
        if path not in OWN_BUSINESS:
            assert reader.client.post(path, data={"csrf": reader.secret()}).status_code == 403, path
            assert app.test_client().post(path, headers=token).status_code in (401, 403), path
        for form, headers in (
            ({}, {}),
            ({"csrf": "wrong"}, {}),
            ({"csrf": editor.secret()}, {"Origin": "https://elsewhere.example"}),
            ({"csrf": editor.secret()}, {"Sec-Fetch-Site": "same-site"}),
        ):
            assert editor.client.post(path, data=form | {"why": "x"}, headers=headers).status_code == 400, (
                path
            )
    assert Archive(guarded.path).cached_head() == before
    page = reader.get("/staff/id/C")
    assert "Sealed case" in page.text and "/edit" not in page.text
    assert page.headers["Cache-Control"] == "no-store"
    assert reader.get("/id/C").status_code == 404


def test_there_is_no_default_account_and_secrets_are_hashed(archive, tmp_path):
    assert archive.accounts.users() == []
    password = run("-a", archive.path, "user", "add", "Nino", "--role", "editor").stdout.strip()
    token = run("-a", archive.path, "token", "add", "nino").stdout.strip()
    assert archive.accounts.sign_in("nino", password).may_edit and archive.accounts.bearer(token)
    assert holders(archive.path, password) == holders(archive.path, token) == []
    archive.backup(tmp_path / "copy")
    for folder in (archive.path, tmp_path / "copy"):
        assert stat.S_IMODE((folder / "accounts.json").stat().st_mode) == 0o600
    assert run("-a", archive.path, "user", "set", "nino", "--password-stdin", input="short\n").exit_code == 1
    refused("user-exists", archive.accounts.add, "NINO", PASSWORD, "reader")
    run("-a", archive.path, "user", "remove", "nino")
    assert archive.accounts.bearer(token) is None
    (archive.path / "accounts.json").write_text("{")
    refused("accounts-damaged", archive.accounts.users)


def test_wrong_passwords_are_throttled(app):
    visitor, throttle = Visitor(app), app.extensions["fondsgraph.staff"].throttle
    assert [visitor.sign_in("eda", "wrong").status_code for _ in range(6)] == [422] * 5 + [429]
    assert visitor.sign_in("eda").status_code == 429
    later = throttle.clock() + 15 * 60
    throttle.clock = lambda: later
    assert visitor.sign_in("eda").status_code == 200


def test_cookies_are_safe_and_a_session_ends(tmp_path):
    archive = fondsgraph.create(tmp_path / "a", base_url="https://archive.example/")
    archive.accounts.add("eda", PASSWORD, "editor")
    visitor = Visitor(app := app_of(archive))
    assert visitor.sign_in("eda", path="/staff/login?next=//elsewhere.example/").request.path == "/staff/"
    cookie = visitor.client.get_cookie("fondsgraph_session", path="/staff")
    assert (cookie.secure, cookie.http_only, cookie.same_site) == (True, True, "Lax")
    visitor.client.post("/staff/logout", data={"csrf": visitor.secret()})
    visitor.client.set_cookie(cookie.key, cookie.value, path="/staff")
    assert visitor.get("/staff/").request.path == "/staff/login"

    changing, other = Visitor(app, "eda"), Visitor(app, "eda")
    new = {"new": "another password", "again": "another password", "password": PASSWORD, "step": "password"}
    assert "is changed" in changing.fill("/staff/account", new).text
    assert other.get("/staff/").request.path == "/staff/login"
    sessions = app.extensions["fondsgraph.staff"].sessions
    later = sessions.clock() + 12 * 3600
    sessions.clock = lambda: later
    assert changing.get("/staff/").request.path == "/staff/login"


def test_a_token_queries_uploads_and_exports_until_it_is_revoked(app, guarded):
    editor, script = Visitor(app, "eda"), app.test_client()
    page = editor.fill("/staff/account", {"label": "Nightly", "step": "token"})
    token = {"Authorization": f"Bearer {re.search('fg_[^<]+', page.text)[0]}"}
    assert "Sealed case" in script.post("/staff/sparql", data=TITLES, headers=token).text
    assert "Sealed case" not in script.post("/sparql", data=TITLES, headers=token).text
    with script.get("/staff/id/F/export?format=ead", headers=token) as exported:
        assert "Sealed case" in exported.text
    file = (io.BytesIO(ead(code="G", eadid="g").encode()), "../g.xml")
    (report,) = script.post("/staff/ingest", data={"file": file}, headers=token).json["inputs"]
    assert (report["path"], report["created"]) == ("g.xml", 1)
    assert guarded.history("G")[0].who == "eda"
    assert script.post("/staff/ingest?name=x.xml", data=b"<broken", headers=token).status_code == 422
    assert script.get("/staff/account", headers=token).status_code == 401
    editor.fill("/staff/account", {"token": guarded.accounts.tokens("eda")[0].id, "step": "revoke"})
    assert script.post("/staff/sparql", data=TITLES, headers=token).status_code == 401


def test_only_an_editor_may_send_a_large_body(guarded):
    body = ead(code="H", eadid="h").encode() + b" " * (3 << 20)
    with served(guarded) as url:
        path = "/staff/ingest?name=h.xml&dry_run=1"
        headers = bearer(guarded, "eda") | {"Content-Type": "application/xml"}
        with urllib.request.urlopen(urllib.request.Request(url + path, body, headers)) as response:
            assert b'"ingested"' in response.read()
        connection = HTTPConnection("127.0.0.1", urlsplit(url).port)
        connection.request("POST", path, headers={"Content-Length": str(len(body))})
        assert connection.getresponse().status == 413
        connection.close()
