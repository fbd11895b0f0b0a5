"""`fondsgraph harvest`, against a second fondsgraph and against recorded pages, both on loopback."""

import gzip
import json
import re
from urllib.parse import parse_qsl

import pytest

from ontology.closures import DESCRIPTION, Closure
from ontology.terms import DCTERMS, FG, text
from repository.harvest import client
from tests.cli import run
from tests.harvest.protocol import on_loopback
from tests.reference import CORPUS, needs_shared
from tests.repository.finding_aids import codes, deliver, ead, iris

# In the order of their slugs, children come pages before their parents.
TREE = ("Z", "Z/Y", "Z/Y/A", "Z/Y/B", "Z/C", "M", "M/D")
IDENTIFY = "<Identify><granularity>YYYY-MM-DD</granularity></Identify>"


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(client, "sleep", taken.append)
    return taken


@pytest.fixture
def url(site):
    site.plant(*TREE)
    with on_loopback(site.client.application) as address:
        yield address


def shape(archive):
    """Each public unit as the titles down to it."""
    line, paths = [], set()
    for unit in archive.tree(public=True):
        line[unit.depth :] = [unit.title.removeprefix("Title of ")]
        paths.add("/".join(line))
    return paths


def response(content, date="2031-05-06T07:08:09Z"):
    start = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
    return f"{start}<responseDate>{date}</responseDate>{content}</OAI-PMH>".encode()


def record(key, *elements):
    said = "".join(f'<{n} xmlns="http://purl.org/dc/elements/1.1/">{value}</{n}>' for n, value in elements)
    status, metadata = ("", f"<metadata><dc>{said}</dc></metadata>") if said else (' status="deleted"', "")
    return f"<record><header{status}><identifier>{key}</identifier></header>{metadata}</record>"


def page(*records, token="", **keywords):
    return response(
        f"<ListRecords>{''.join(records)}<resumptionToken>{token}</resumptionToken></ListRecords>", **keywords
    )


class Script:
    """Answers each ListRecords with the next of its answers: a body, or a status and headers and a body."""

    def __init__(self, *answers):
        self.answers, self.asked = list(answers), []

    def __call__(self, environ, start_response):
        arguments = dict(parse_qsl(environ["QUERY_STRING"]))
        if arguments.pop("verb") == "Identify":
            answer = response(IDENTIFY)
        else:
            self.asked.append(arguments)
            answer = self.answers.pop(0)
        status, headers, body = (200, {}, answer) if isinstance(answer, bytes) else answer
        start_response(f"{status} Status", list(headers.items()))
        return [body]


@pytest.mark.parametrize("format", ["oai_dc", "ead", "eadi"])
def test_an_aggregator_stays_in_step_with_another_archive(site, url, archive, format):
    def harvested():
        report = archive.harvest(url, format=format)
        assert report.ok, report.findings
        assert shape(archive) == shape(site.archive)
        return report

    assert harvested().created == len(TREE)
    first = iris(archive)
    assert harvested().records == 0
    site.alter("A", (DCTERMS.title, text("Retitled")))
    report = harvested()
    assert (report.records, report.created, report.updated) == (1, 0, 1)
    assert iris(archive)["Retitled"] == first["Title of A"]
    site.move("B", "D")
    site.withdraw("Y")
    site.alter("M", closure=Closure(DESCRIPTION, opens_on="2030-02-01"))
    harvested()
    site.wait(days=40)
    harvested()
    assert iris(archive)["Title of D"] == first["Title of D"]
    again = archive.harvest(url, format=format, full=True)
    assert again.records and (again.created, again.updated, again.withdrawn) == (0, 0, 0)


def test_a_set_goes_under_a_parent_by_the_command(site, url, archive):
    deliver(archive, ead(title="Network", code="NET"))
    done = run("-a", archive.path, "harvest", f"{url}?verb=Identify", "--set", "fonds-M", "--parent", "NET")
    assert (done.exit_code, done.stdout) == (0, f"{url}: 2 records, 2 units created\n")
    assert shape(archive) == {"Network", "Network/M", "Network/M/D"}
    site.move("D", "Z")
    site.alter("M", (FG.note, text("It stays under the parent that it was given.")))
    report = json.loads(run("-a", archive.path, "harvest", url, "--set", "fonds-M", "--json").stdout)
    assert (report["since"], report["withdrawn"]) == ("2030-01-01T12:02:00Z", 1)
    assert shape(archive) == {"Network", "Network/M"}


def test_what_an_archivist_has_done_here_stands(site, url, archive):
    archive.harvest(url)
    slugs = {title[-1]: iri.rpartition("/")[2] for title, iri in iris(archive).items()}
    archive.close(slugs["Y"], ground="A test")
    archive.edit(slugs["C"], {"note": "Seen here"})
    site.move("A", "M")
    site.alter("C", (DCTERMS.title, text("Retitled")))
    assert "move-conflict" in codes(archive.harvest(url))
    assert shape(archive) == {"Z", "Z/Retitled", "M", "M/D"}
    assert archive.query("ASK { ?unit dcterms:title 'Retitled' ; fg:note 'Seen here' }")


def test_a_harvest_that_fails_keeps_what_came_and_goes_on_from_there(archive, pauses):
    child = record("oai:x.example:2", ("title", "Child"), ("relation", "Part of: oai:x.example:1"))
    script = Script(page(child, token="a &amp;+/b"), *[(500, {}, b"")] * 4)
    with on_loopback(script) as url:
        done = run("-a", archive.path, "harvest", url)
        assert done.exit_code == 1 and "[harvest-failed]" in done.stderr and "not complete" in done.stdout
        assert shape(archive) == {"Child"} and pauses == list(client.PAUSES)
        script.answers = [page(record("oai:x.example:1", ("title", "Parent")), date="2031-06-01T00:00:00Z")]
        assert archive.harvest(url).ok and shape(archive) == {"Parent", "Parent/Child"}
        assert script.asked[-1] == {"resumptionToken": "a &+/b"}
        script.answers = [page(record("oai:x.example:1"))]
        assert archive.harvest(url).withdrawn == 1 and shape(archive) == {"Child"}
    # From the day on which the first harvest began, since this server knows only days.
    assert script.asked[-1] == {"metadataPrefix": "oai_dc", "from": "2031-05-06"}


def test_retry_after_is_honoured_and_an_expired_token_starts_the_list_again(archive, pauses):
    one, two = (record(f"oai:x.example:{n}", ("title", "Same title")) for n in (1, 2))
    script = Script(
        (503, {"Retry-After": "120"}, b""),
        (429, {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"}, b""),
        page(one, token="1"),
        response('<error code="badResumptionToken"/>'),
        (200, {"Content-Encoding": "gzip"}, gzip.compress(page(one, token="1"))),
        (200, {"Content-Length": "9999"}, page(two)),
        page(two),
    )
    with on_loopback(script) as url:
        report = archive.harvest(url)
    assert (report.ok, report.created, pauses, script.answers) == (True, 2, [120, 0, 1], [])


@pytest.mark.parametrize(
    ("answers", "code"),
    [
        ([b"<html><body>Welcome</body></html>"], "not-oai"),
        ([b"<OAI-PMH><ListRecords>"], "oai-ill-formed"),
        ([b""], "oai-ill-formed"),
        ([(404, {}, b"")], "harvest-failed"),
        ([(302, {"Location": "file:///no/such/file"}, b"")], "harvest-failed"),
        ([(503, {"Retry-After": "86400"}, b"")], "harvest-postponed"),
        ([response('<error code="cannotDisseminateFormat"/>')], "oai-error"),
        ([(400, {}, response('<error code="badArgument"/>'))], "oai-error"),
        ([(403, {}, page())], "harvest-failed"),
        ([response("<request/>")], "harvest-failed"),
        ([page(token="same")] * 2, "oai-endless-list"),
    ],
)
def test_a_faulty_server_gets_a_finding(archive, answers, code):
    with on_loopback(Script(*answers)) as url:
        report = archive.harvest(url)
    assert not report.ok and codes(report) == {code}


@pytest.mark.parametrize("url", ["archive.example/oai", "file:///no/such/file", "http://127.0.0.1:x/", ""])
def test_what_is_no_address_is_refused(archive, url):
    done = run("-a", archive.path, "harvest", url)
    assert done.exit_code == 1 and "[bad-url]" in done.stderr


def test_the_protocols_errors_are_understood_under_any_status(archive):
    expired, nothing = (response(f'<error code="{c}"/>') for c in ("badResumptionToken", "noRecordsMatch"))
    script = Script(page(token="old"), (422, {}, expired), (404, {}, nothing))
    with on_loopback(script) as url:
        assert archive.harvest(url).ok and not script.answers


def test_a_page_is_read_in_the_charset_of_its_header_and_repairs_are_reported(archive):
    def answer(title, charset, actual, start=""):
        content = start + page(record(title, ("title", title)), token=len(title)).decode()
        return 200, {"Content-Type": f"text/xml; charset={charset}"}, content.encode(actual)

    script = Script(
        answer("שלום", "windows-1255", "cp1255"),
        answer("ფონდი", "ISO-8859-1", "utf-8"),
        answer("Справа", "ISO-8859-1", "cp1251", '<?xml version="1.0" encoding="windows-1251"?>'),
        answer("Old map", "hex", "utf-8"),
        page(record("5", ("title", "Two&#11;lines"))),
    )
    with on_loopback(script) as url:
        report = archive.harvest(url)
    assert shape(archive) == {"שלום", "ფონდი", "Справа", "Old map", "Two lines"}
    assert [(f.code, f.location) for f in report.findings] == [("xml-control-character", f"{url}, page 5")]


def test_one_bad_record_does_not_stop_its_page(archive):
    other = "<record><header><identifier>7</identifier></header><metadata><marc/></metadata></record>"
    with on_loopback(Script(page(other, record("8", ("title", "Good"))))) as url:
        report = archive.harvest(url)
    assert shape(archive) == {"Good"} and not report.ok
    assert [(found.code, found.location) for found in report.findings] == [("oai-other-metadata", "7")]


def test_two_servers_that_number_their_records_alike_are_kept_apart(archive):
    with (
        on_loopback(Script(page(record("1", ("title", "One"))), page(record("1")))) as one,
        on_loopback(Script(page(record("1", ("title", "Other"))))) as other,
    ):
        assert archive.harvest(one).ok and archive.harvest(other).ok and shape(archive) == {"One", "Other"}
        assert archive.harvest(one).ok and shape(archive) == {"Other"}


@needs_shared
@pytest.mark.parametrize(
    "name", sorted(path.name for path in CORPUS.glob("oai/*.xml") if "deleted" not in path.name)
)
def test_recorded_pages_of_real_servers(archive, name):
    recorded, format = (CORPUS / "oai" / name).read_bytes(), "ead" if "ead" in name else "oai_dc"
    standing = re.findall(rb"<header>", recorded)
    below = re.findall(rb"<c(?:\d\d)?[ >]", recorded) if format == "ead" else []
    with on_loopback(Script(recorded, page())) as url:
        report = archive.harvest(url, format=format)
    assert report.ok, report.findings
    assert report.created == len(list(archive.tree())) == len(standing) + len(below)


@needs_shared
def test_a_recorded_deletion_is_followed(archive):
    recorded = [(CORPUS / f"oai/fr_oai_dc_sample{end}.xml").read_bytes() for end in ("", "_deleted")]
    with on_loopback(Script(*recorded)) as url:
        assert (archive.harvest(url).created, archive.harvest(url).withdrawn) == (2, 1)
