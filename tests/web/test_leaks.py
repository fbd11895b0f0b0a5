"""Nothing for staff only reaches the public, by any route, in any format, or in any number."""

import gzip
import io
import re
import zipfile
from datetime import UTC, datetime
from itertools import product
from urllib.parse import unquote, urlencode, urljoin, urlsplit

import lxml.html
import pytest

import fondsgraph
from ontology.closures import DESCRIPTION, Closure
from ontology.fields import STAFF_ONLY_TERMS
from ontology.iris import slug_of
from ontology.terms import FG, PREMIS, RDF
from repository.previews import has_picture
from tests.reference import SAMPLES, needs_shared
from tests.repository.finding_aids import c, deliver, ead
from tests.web.harbour import BASE, BROWSER, alter, attach, client_of, file_path, page, stored, texts
from web.downloads import download_formats
from web.oai.metadata import FORMATS as METADATA_FORMATS

SECRETS = re.compile(rb"STAFFONLY|staffonly|1000000099")
IIIF_ENDS = ("manifest", "collection", "1/info.json", "1/full/max/0/default.jpg")
EVERYTHING = [
    "SELECT * { ?s ?p ?o }",
    "SELECT * { GRAPH ?g { ?s ?p ?o } }",
    "SELECT * { GRAPH fg:staff { ?s ?p ?o } }",
    "SELECT * FROM fg:staff { ?s ?p ?o }",
    "SELECT * FROM NAMED fg:staff { GRAPH ?g { ?s ?p ?o } }",
    "CONSTRUCT FROM fg:staff WHERE { ?s ?p ?o }",
    f"DESCRIBE <{BASE}id/CL> <{BASE}id/CL-2> <{BASE}id/EX-1-3>",
]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    archive = fondsgraph.create(tmp_path_factory.mktemp("samples") / "archive", base_url=BASE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FONDSGRAPH_USER", "STAFFONLY-user")
        inputs = [SAMPLES / name for name in ("georgia/GE_1", "aed", "tables", "pitfalls")]
        assert archive.ingest(inputs).ok
        assert archive.ingest(SAMPLES / "eadi/catalog.xml", access_flags="true-blocks").ok
        attach(archive, "CL-2-1", **{"STAFFONLY-notes_txt": b"Clinic notes STAFFONLY"})
        archive.audit()
    return archive


def is_download(path):
    return path.startswith("/id/") and path.rpartition("/")[2] in download_formats()


def unpacked(content):
    """With all that is inside a zip or a gzip, at any depth."""
    if content.startswith(b"\x1f\x8b"):
        return gzip.decompress(content)
    if not content.startswith(b"PK\x03\x04"):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b"\n".join(name.encode() + b"\n" + unpacked(archive.read(name)) for name in archive.namelist())


def for_machines(client, units, files):
    """The addresses that no page links to."""
    yield from ("/dump.nt.gz", "/sitemap.xml", "/sitemap-1.xml", "/robots.txt", "/oai/eadi.xsd")
    yield from ("/oai?verb=ListSets", "/iiif/collection")
    for verb, prefix in product(("ListRecords", "ListIdentifiers"), METADATA_FORMATS):
        query = f"metadataPrefix={prefix}"
        while query:
            yield (path := f"/oai?verb={verb}&{query}")
            token = re.search("<resumptionToken[^>]*>([^<]+)", client.get(path).text)
            query = token and f"resumptionToken={token[1]}"
    for unit in units:
        slug = slug_of(unit.iri)
        yield from (f"/id/{slug}.ttl?_profile=rico", f"/iiif/{slug}/collection")
        yield from [f"/iiif/{slug}/manifest"] if unit.values(FG.file) else []
    for slug in (slug_of(file.iri) for file in files if has_picture(file)):
        yield from (f"/iiif/{slug}/1{end}" for end in ("", "/info.json", "/full/max/0/default.jpg"))


def crawl(client, starts, downloaded=()):
    """Each response that links lead to. Facets combine without end, so one step among them is enough."""
    seen, waiting = set(starts), list(starts)
    while waiting:
        path = waiting.pop()
        with client.get(path, headers=BROWSER, follow_redirects=True) as response:
            yield path, response
            links = (
                lxml.html.fromstring(response.text).xpath("//@href|//@src")
                if response.mimetype == "text/html"
                else []
            )
        for link in links:
            target = urljoin(path, link).partition("#")[0]
            is_further = "?" in target and "?" in path and path.startswith(("/search", "/browse", "/sparql"))
            # A fonds' download holds all that its parts' do, and there are sixteen for each unit.
            is_further |= is_download(target) and target.split("/")[2] not in downloaded
            if target.startswith("/") and target not in seen and "lang=" not in target and not is_further:
                seen.add(target)
                waiting.append(target)


@needs_shared
def test_no_route_or_format_gives_away_anything_in_the_samples(samples):
    client, staff = client_of(samples), stored(samples).staff_view()
    held = list(staff.graph.match(None, None, None))
    assert len({found for quad in held for found in re.findall(r"STAFFONLY-\w+", str(quad))}) >= 11
    assert any("01000000099" in str(quad) for quad in held)
    closed = {
        quad.subject for quad in staff.graph.match(None, RDF.type, None) if str(quad.graph_name) != "DEFAULT"
    }
    closed_slugs = {slug_of(iri) for iri in closed if "#" not in iri.value}
    names = re.compile("|".join(f"id/{slug}(?![\\w-])" for slug in closed_slugs).encode())

    starts = [
        "/search",
        "/",
        "/index.nt",
        "/search?q=clinic",
        "/browse/fonds",
        "/ns/shapes",
        "/schemas/aed.xsd",
        "/healthz",
    ]
    starts += ["/?lang=he", "/id/CL?lang=ka", "/search?lang=uk"]
    for query in EVERYTHING:
        dataset = {"default-graph-uri": "https://w3id.org/fondsgraph/ns#staff"}
        starts += [
            f"/sparql?{urlencode({'query': query, 'format': form} | dataset)}"
            for form in ("json", "csv", "xml", "")
        ]
    endpoints = set()
    public = stored(samples).public_view()
    units = [unit for _, unit in public.walk(None)]
    starts += for_machines(client, units, [file for unit in units for file in public.files(unit)])
    downloaded = {slug_of(top) for top in public.children(None)} | {slug_of(unit.iri) for unit in units[::20]}
    for path, response in crawl(client, starts, downloaded):
        body = unpacked(response.data) + str(response.headers).encode()
        # Not every unit can be written in these three formats.
        is_refused = response.status_code == 422 and path.endswith(("/aed.zip", "/eac.zip", "/edm.rdf"))
        assert response.status_code == 200 or is_refused, path
        assert not SECRETS.search(body), path
        assert "DESCRIBE" in path or not names.search(body), path
        endpoints.add(client.application.url_map.bind("").match(unquote(urlsplit(path).path))[0])
        if path.endswith(".nt") and path.startswith("/id/"):
            assert not any(f" {term} " in response.text for term in STAFF_ONLY_TERMS), path
    # A route that is added must be crawled too. The samples have no recording to stream.
    public_routes = {name for name in client.application.view_functions if not name.startswith("staff.")}
    assert public_routes - endpoints == {"files.stream"}

    unknown = client.get("/id/never-was")
    assert {"CL-2", "CL-2-1", "EX-1-3"} < closed_slugs
    for slug in closed_slugs:
        ends = ("", ".ttl", "/finding-aid", "/content", "/stream", "/screen/1.jpg")
        for end in ends if any(staff.graph.match(staff.iri_in(slug), PREMIS.size, None)) else ends[:3]:
            response = client.get(f"/id/{slug}{end}")
            assert (response.status_code, response.data) == (404, unknown.data), slug
        for path in (f"/id/{slug}/package.zip", *(f"/iiif/{slug}/{end}" for end in IIIF_ENDS)):
            assert (client.get(path).status_code, client.get(path).data) == (404, unknown.data), path
        asked = f"/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier={BASE}id/{slug}"
        assert 'code="idDoesNotExist"' in client.get(asked).text
    for words in ("STAFFONLY", "staffonly*", "01000000099", "CL-2", "patient"):
        found = page(client, f"/search?q={words}&lang=en")
        assert texts(found, "h1, .cards li, .buttons a, [data-facet] li") == ["Results 0"]
    assert samples.search("STAFFONLY").total >= 5


def test_pages_are_the_same_whether_closed_units_exist_or_not(tmp_path):
    shared = "<controlaccess><subject>Tides</subject></controlaccess>"
    own = shared + "<controlaccess><persname>Tide, Ann</persname><geogname>Reef</geogname></controlaccess>"
    hidden = c(
        "Tide inquiry",
        c("Tide", code="X-1"),
        code="X",
        internal=True,
        more=own,
        did="<unitdate>1700</unitdate>",
    )
    shown = [
        c(f"Tide table {n}", code=f"T{n}", more=shared, did=f"<unitdate>19{n}</unitdate>")
        for n in range(10, 70)
    ]
    paths = [
        "/",
        "/index.nt",
        "/id/F?page=2",
        "/id/F.ttl",
        "/id/F/finding-aid",
        "/id/T12",
        "/id/T13",
        "/id/X",
    ]
    paths += ["/void.ttl", "/iiif/F/collection", "/id/F/rico.ttl", "/id/F/ead.xml"]
    paths += ["/search?q=tide", "/search?to=1800", "/search?within=X", "/search?code=X", "/browse/subject"]
    paths += ["/sparql?query=SELECT(COUNT(*)AS?n){?s+?p+?o}"]
    sites = []
    for name, units in (
        ("without", shown),
        ("with", [*shown[:3], hidden, *shown[3:], hidden.replace("X", "Y")]),
    ):
        archive = fondsgraph.create(tmp_path / name, title="Twin")
        deliver(archive, ead(*units))
        client = client_of(archive)
        client.get("/search")
        sites.append(
            [re.sub("event-[a-z2-7]{16}", "", client.get(path, headers=BROWSER).text) for path in paths]
        )
    for path, one, other in zip(paths, *sites, strict=True):
        assert one == other, path


def test_what_is_closed_later_is_gone_at_once_and_returns_on_its_day(archive):
    named = "<controlaccess><persname>Quill, Nora</persname></controlaccess>"
    deliver(archive, ead(c("Diary", c("Loose leaf", code="D-1", more=named), code="D")))
    attach(archive, "D-1", leaf_txt=b"A kingfisher at dawn")
    now = [datetime.now(UTC)]
    client, leaf = client_of(archive, clock=lambda: now[0]), file_path(archive, "leaf.txt")

    def seen():
        statuses = [client.head(path).status_code for path in ("/id/D", "/id/D-1.ttl", f"{leaf}/content")]
        found = [
            texts(page(client, f"/search?q={words}"), ".cards h3, .buttons a")
            for words in ("kingfisher", "nora")
        ]
        return statuses, found, client.get("/sparql?query=ASK{?s+?p+'Diary'}").json["boolean"]

    open_ = [200, 200, 200], [["Loose leaf"], ["Quill, Nora", "Loose leaf"]], True
    assert seen() == open_
    alter(archive, "D", closure=Closure(DESCRIPTION, opens_on="2999-01-01"))
    assert seen() == ([410, 410, 404], [[], []], False)
    assert "Diary" not in page(client, "/id/D", 410).text_content()
    now[0] = datetime(2999, 1, 1, tzinfo=UTC)
    assert seen() == open_
