"""Any tree comes back from its package as the same graph."""

import tempfile
import unicodedata
from datetime import UTC, datetime
from itertools import count, pairwise
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import fondsgraph
from crosswalks.job import Job, Options
from crosswalks.package.reading import read_package
from crosswalks.package.writing import write_package
from crosswalks.sinks import FolderSink
from ontology.closures import COPYING, DESCRIPTION, FILES, Closure, close, closures_of
from ontology.entities import PERSON, agent
from ontology.graph import holdings_triples
from ontology.iris import iri_of, keyed_iri
from ontology.model import Holdings, Part, Unit, Version
from ontology.preservation import new_event, new_file
from ontology.terms import DCTERMS, FG, PREMIS, PROV, RDF, text
from ontology.value_lists import LEVELS
from tests.package.packages import graph_of, ingested, only, outline, without_turtle
from tests.reference import assert_tool_passes, needs_shared

BASE, NOW = "https://archive.example/", datetime(2026, 1, 2, tzinfo=UTC)
ODD_NAMES = (
    *("a+b.png", "100%.png", "a%20b.png", "a b.png", "#1?.png", "מכתב ראשון.png", "წერილი.png"),
    *("café.png", unicodedata.normalize("NFD", "café.png"), "A B.PNG", "CON", ".DS_Store", "u2", "x" * 300),
)
FIELDS = (DCTERMS.title, DCTERMS.description, DCTERMS.extent, FG.note, FG.staffNote, FG.abbreviations)

ANY_TEXT = st.text(min_size=1, max_size=12)
# What XML can hold as it is.
WORDS = st.lists(st.text("aZ7ქשї<&\"'%{}", min_size=1, max_size=5), min_size=1, max_size=3).map(" ".join)
CODES = st.sampled_from(["GE_1", "GE_1_2", "ge_1", "1", "a/b c", "ფ.1", "x.dmdVersion-1"])
CLOSURES = st.builds(
    Closure,
    st.sampled_from([DESCRIPTION, FILES, COPYING]),
    opens_on=st.sampled_from(["", "2001-01-01", "2999-12-31"]),
    ground=st.sampled_from(["", "Law; §3 {b}"]),
)


@st.composite
def descriptions(draw, holdings, texts):
    unit = Unit(iri_of(BASE, "draft"))
    for term in draw(st.lists(st.sampled_from(FIELDS), unique=True, max_size=3)):
        unit.add(term, text(draw(texts), draw(st.sampled_from([None, "ka", "he"]))))
        if draw(st.booleans()) and term != FG.staffNote:
            close(unit, Closure(*unit.statements[-1]))
    unit.statements += [(DCTERMS.identifier, text(code)) for code in draw(st.lists(CODES, max_size=1))]
    for level in draw(st.lists(st.sampled_from(["item", "inventory", "თარო 2"]), max_size=1)):
        unit.add(FG.level, holdings.refer(LEVELS.concept(BASE, level)))
    for name in draw(st.lists(st.sampled_from(["Ann Example", "ნინო"]), unique=True)):
        unit.add(DCTERMS.creator, holdings.refer(agent(BASE, name, PERSON)))
    for closure in draw(st.lists(CLOSURES, max_size=2, unique_by=lambda closure: closure.scope)):
        close(unit, closure)
    return unit.statements


@st.composite
def trees(draw, texts):
    """Holdings whose files have bytes for their content, until `stored` writes them."""
    holdings, units, numbers = Holdings(origin="an archive"), [], count()
    for number in range(draw(st.integers(1, 6))):
        unit = Unit(
            iri_of(BASE, f"u{number}"), draw(descriptions(holdings, texts)), created="2020-01-01T00:00:00Z"
        )
        for statements in draw(st.lists(descriptions(holdings, texts), max_size=2)):
            unit.versions.append(
                Version(unit.iri, statements, unit.number, f"201{unit.number}-01-01T00:00:00Z")
            )
            unit.number += 1
        for name in draw(st.lists(st.sampled_from(ODD_NAMES), max_size=3)):
            file = new_file(keyed_iri(BASE, "file", str(next(numbers))), name, draw(st.binary(max_size=9)))
            for scope in draw(st.lists(st.sampled_from([FILES, COPYING]), max_size=1)):
                close(file, Closure(scope, opens_on=draw(st.sampled_from(["", "2999-12-31"]))))
            unit.files.append(file)
        if len(unit.files) > 1 and draw(st.booleans()):
            holdings.events.append(migration(*unit.files[:2]))
        (draw(st.sampled_from(units)).children if units else holdings.roots).append(unit)
        units.append(unit)
    return holdings


def migration(old, new):
    new.add(PROV.wasDerivedFrom, old.iri)
    event = new_event(keyed_iri(BASE, "event", new.iri.value), "migration", NOW, [old.iri], note="To PNG")
    event.add(PROV.generated, new.iri)
    return event


def packed(holdings, folder, literal=False):
    for number, file in enumerate(holdings.files()):
        (folder / str(number)).write_bytes(file.content)
        file.content = folder / str(number)
    write_package(holdings, FolderSink(folder), "package", Job(BASE, NOW, Options(literal=literal)))
    return folder / "package"


def contents(holdings):
    return [
        [(f.text(PREMIS.originalName), f.content.read_bytes()) for f in u.files] for u in holdings.units()
    ]


def described(holdings):
    """All that EAD and root.xml are to say, without the IRIs that the next archive mints for itself."""
    own = (FG.layout, FG.staffLayout)
    return [
        (
            len(unit.children),
            [
                (v.number, v.created, {s for s in v.statements if s[0] not in own})
                for v in (*unit.versions, unit)
            ],
            [(set(closures_of(file)), len(file.links(PROV.wasDerivedFrom))) for file in unit.files],
        )
        for unit in holdings.units()
    ]


def examples(number):
    return settings(
        max_examples=number,
        deadline=None,
        database=None,
        derandomize=True,
        suppress_health_check=list(HealthCheck),
    )


@examples(40)
@given(trees(ANY_TEXT), st.booleans())
def test_a_package_gives_back_the_same_graph(holdings, literal):
    holdings.roots[0].add(
        FG["fromAnotherFormat"], Part([(RDF.value, text("007")), (FG.note, Part([(RDF.value, text("x"))]))])
    )
    with tempfile.TemporaryDirectory() as folder:
        back = read_package(packed(holdings, Path(folder), literal), Job(BASE, NOW))
        assert set(holdings_triples(back)) == set(holdings_triples(holdings))
        assert contents(back) == contents(holdings)


@examples(40)
@given(trees(WORDS), st.booleans())
def test_the_ead_and_mets_alone_give_back_the_same_descriptions(holdings, literal):
    with tempfile.TemporaryDirectory() as folder:
        back = read_package(without_turtle(packed(holdings, Path(folder), literal)), Job(BASE, NOW))
        assert described(back) == described(holdings)
        assert contents(back) == contents(holdings)
        assert len(back.events) == len(holdings.events)


@needs_shared
@examples(6)
@given(trees(ANY_TEXT))
def test_two_archives_hold_the_same_graph(holdings):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        first, second = (
            fondsgraph.create(folder / n, base_url=f"https://{n}.example/") for n in ("first", "second")
        )
        (top,) = ingested(first, packed(holdings, folder)).roots
        package = first.export(top, folder / "out").path
        assert_tool_passes("check_package.py", package)
        ingested(second, package)
        assert (graph_of(second), outline(second)) == (graph_of(first), outline(first))


@needs_shared
def test_odd_file_names_survive_both_ways_in_a_zip(archive, second_archive, tmp_path):
    files = [new_file(keyed_iri(BASE, "file", name), name, name.encode()) for name in ODD_NAMES]
    holdings = Holdings([Unit(iri_of(BASE, "u1"), files=files, children=[Unit(iri_of(BASE, "u2"))])])
    package = packed(holdings, tmp_path)
    assert_tool_passes("check_package.py", package)
    for name in ("a+b.png", "100%.png", "a%20b.png", "a b.png", "מכתב ראשון.png", "café.png"):
        assert only(package, name).read_text() == name
    (top,) = ingested(archive, package).roots
    ingested(second_archive, archive.export(top, tmp_path / "out.zip").path)
    names = second_archive.query(
        "SELECT ?name { [] fg:file [ premis:originalName ?name ; fg:order ?n ] } ORDER BY ?n"
    )
    assert tuple(row["name"] for row in names) == ODD_NAMES


def test_a_very_deep_tree_keeps_its_paths_short(tmp_path):
    units = [Unit(iri_of(BASE, f"{'u' * 50}{depth}")) for depth in range(300)]
    for parent, child in pairwise(units):
        parent.children.append(child)
    package = without_turtle(packed(Holdings(units[:1]), tmp_path))
    assert max(len(str(path.relative_to(package))) for path in package.rglob("*")) < 800
    assert [len(unit.children) for unit in read_package(package, Job(BASE, NOW)).units()] == [1] * 299 + [0]


def test_several_top_units_share_a_package(tmp_path):
    roots = [Unit(iri_of(BASE, code), [(DCTERMS.identifier, text(code))]) for code in ("A_1", "A")]
    back = read_package(without_turtle(packed(Holdings(roots), tmp_path)), Job(BASE, NOW))
    assert [root.text(DCTERMS.identifier) for root in back.roots] == ["A_1", "A"]
