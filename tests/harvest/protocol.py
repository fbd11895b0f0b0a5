"""An invented archive whose clock the test sets, and a harvester that checks every response."""

import json
import threading
from contextlib import contextmanager
from copy import deepcopy
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import NamedTuple
from wsgiref.simple_server import WSGIRequestHandler, make_server

from lxml import etree

import fondsgraph
from ontology.closures import close
from ontology.graph import UNIT_TYPE
from ontology.iris import iri_of
from ontology.model import Resource
from ontology.terms import DCTERMS, FG, integer, text
from repository.edits import withdraw
from tests.reference import SHARED, schema_errors
from tests.web.harbour import BASE, client_of
from web.oai.metadata import EADI

OAI = "{http://www.openarchives.org/OAI/2.0/}"
PREFIXES = ("oai_dc", "edm", "ead", "apeead", "eadi", "mets")
_IMPORTS = {
    "http://www.openarchives.org/OAI/2.0/": "oai/OAI-PMH.xsd",
    "http://www.loc.gov/METS/": "mets/mets.xsd",
    "http://www.openarchives.org/OAI/2.0/oai_dc/": "oai/oai_dc.xsd",
}
_WITH_EDM = {
    "http://www.openarchives.org/OAI/2.0/": "oai/OAI-PMH.xsd",
    "http://www.w3.org/1999/02/22-rdf-syntax-ns#": "edm/EDM.xsd",
}


class Record(NamedTuple):
    slug: str
    stamp: str
    sets: list
    deleted: bool
    metadata: bytes


def configure(archive, **settings):
    with (archive.path / "fondsgraph.toml").open("a") as file:
        file.write("[harvest]\n" + "".join(f"{key} = {json.dumps(v)}\n" for key, v in settings.items()))


@cache
def _together(is_edm):
    """EDM has schemas of its own for Dublin Core, so it cannot be loaded with the rest."""
    imports = (_WITH_EDM if is_edm else _IMPORTS).items()
    lines = "".join(f'<import namespace="{n}" schemaLocation="{SHARED}/schemas/{p}"/>' for n, p in imports)
    return etree.XMLSchema(etree.XML(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{lines}</schema>'))


def valid(response):
    assert (response.status_code, response.content_type) == (200, "text/xml; charset=utf-8")
    root = etree.fromstring(response.data)
    content = root.find(f".//{OAI}metadata/*")
    name = "" if content is None else etree.QName(content).localname
    if SHARED.is_dir() and name in ("RDF", "mets"):
        _together(name == "RDF").assertValid(root)
    elif SHARED.is_dir() and content is not None and etree.QName(content).namespace == EADI:
        # EADI has no official schema, so only the envelope can be checked.
        envelope = deepcopy(root)
        etree.strip_elements(envelope, f"{OAI}metadata")
        assert schema_errors("combined/oai-pmh-all.xsd", etree.tostring(envelope)) == []
    elif SHARED.is_dir():
        assert schema_errors("combined/oai-pmh-all.xsd", response.data) == []
    return root


def ask(client, verb, **arguments):
    arguments = {name.rstrip("_"): value for name, value in arguments.items() if value}
    return valid(client.get("/oai", query_string={"verb": verb, **arguments}))


def error_of(root):
    return next((error.get("code") for error in root.iter(f"{OAI}error")), None)


def records_in(root):
    found = []
    for header in root.iter(f"{OAI}header"):
        content = header.getparent().find(f"{OAI}metadata/*")
        found.append(
            Record(
                header.findtext(f"{OAI}identifier").rpartition("/")[2],
                header.findtext(f"{OAI}datestamp"),
                [spec.text for spec in header.iter(f"{OAI}setSpec")],
                header.get("status") == "deleted",
                b"" if content is None else etree.tostring(content, encoding="utf-8"),
            )
        )
    return found


def pages(client, verb, **arguments):
    yield (root := ask(client, verb, **arguments))
    while token := root.findtext(f"{OAI}*/{OAI}resumptionToken"):
        yield (root := ask(client, verb, resumptionToken=token))


def listed(client, prefix="oai_dc", verb="ListRecords", **arguments):
    found = list(pages(client, verb, metadataPrefix=prefix, **arguments))
    assert {error_of(page) for page in found} <= {None, "noRecordsMatch", "noSetHierarchy"}
    return [record for page in found for record in records_in(page)]


class Mirror:
    """An incremental harvester: it asks for what has changed since its last harvest began."""

    def __init__(self, client, prefix="oai_dc", spec=""):
        self.client, self.prefix, self.spec = client, prefix, spec
        self.held, self.since = {}, ""

    def update(self):
        """Gives the records that came."""
        found = list(
            pages(self.client, "ListRecords", metadataPrefix=self.prefix, set=self.spec, from_=self.since)
        )
        self.since = found[0].findtext(f"{OAI}responseDate")
        records = [record for page in found for record in records_in(page)]
        for record in records:
            self.held[record.slug] = record.metadata
        self.held = {slug: metadata for slug, metadata in self.held.items() if metadata}
        return records


class Site:
    """Each change is made a minute after the last, and a minute passes after it."""

    def __init__(self, folder, **settings):
        self.now = datetime(2030, 1, 1, 12, tzinfo=UTC)
        configure(fondsgraph.create(folder, base_url=BASE), **({"page_size": 3} | settings))
        self.archive = fondsgraph.open(folder)
        self.stored = self.archive._stored
        self.stored.clock = lambda: self.now
        self.restart()

    def restart(self):
        self.client = client_of(self.archive, clock=lambda: self.now)

    def wait(self, **span):
        self.now += timedelta(**span)

    @contextmanager
    def changing(self):
        self.wait(minutes=1)
        with self.stored.writer() as writer:
            yield (change := writer.change())
            writer.commit(change, "A test's edit")
        self.wait(minutes=1)

    def plant(self, *paths, level=FG["level-file"]):
        """Each path is slugs with `/` between them, and the last is new."""
        with self.changing() as change:
            for order, path in enumerate(paths):
                *above, slug = path.split("/")
                said = [UNIT_TYPE, (DCTERMS.title, text(f"Title of {slug}")), (FG.order, integer(order))]
                said += [(FG.level, level), *((DCTERMS.isPartOf, iri(parent)) for parent in above[-1:])]
                change.put(Resource(iri(slug), said))

    def alter(self, slug, *statements, closure=None, without=()):
        with self.changing() as change:
            alter(change, slug, *statements, closure=closure, without=without)

    def move(self, slug, parent):
        self.alter(slug, *([(DCTERMS.isPartOf, iri(parent))] if parent else []), without=[DCTERMS.isPartOf])

    def withdraw(self, slug):
        with self.changing() as change:
            withdraw(change, iri(slug))


def iri(slug):
    return iri_of(BASE, slug)


def alter(change, slug, *statements, closure=None, without=()):
    record = change.record(iri(slug))
    record.remove(*without, *(term for term, _ in statements))
    record.statements += statements
    if closure:
        close(record, closure)
    change.put(record)


class _Quiet(WSGIRequestHandler):
    def log_message(self, *arguments):
        """A test's output is no place for an access log."""


@contextmanager
def on_loopback(application):
    """The address of a WSGI application's /oai."""
    with make_server("127.0.0.1", 0, application, handler_class=_Quiet) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/oai"
        finally:
            server.shutdown()
