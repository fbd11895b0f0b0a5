"""Makes the archive that later versions must open: python -m tests.faults.keeping.

Run it once for each new format version. What is in archives/ already must never be made again.
"""

import json
import os
import shutil
import tempfile
from pathlib import Path

from PIL import Image

import fondsgraph
from repository.settings import FORMAT_VERSION
from tests.repository.finding_aids import c, deliver, ead

ARCHIVES = Path(__file__).with_name("archives")
_DELIVERIES = Path(__file__).parents[2] / "data/deliveries"
_QUESTIONS = {
    "fields": """SELECT ?unit ?term ?value { ?unit a fg:Unit ; ?term ?value
        FILTER (?term IN (dcterms:title, dcterms:date, fg:earliest, fg:latest, fg:note, fg:level)) }""",
    "creators": "SELECT ?unit ?name { ?unit dcterms:creator/foaf:name ?name }",
    "files": """SELECT ?unit ?name ?sha256 { ?unit fg:file ?file .
        ?file premis:originalName ?name ; premis:fixity [ a hashFunction:sha256 ; rdf:value ?sha256 ] }""",
    "closures": """SELECT ?unit ?closes ?opens { ?unit fg:closure ?closure . ?closure fg:closes ?closes
        OPTIONAL { ?closure fg:opensOn ?opens } }""",
    "events": """SELECT ?event ?kind ?time { ?event a premis:Event, ?kind ; prov:endedAtTime ?time
        FILTER (?kind != premis:Event) }""",
    "versions": "SELECT ?unit ?version { ?version dcterms:isVersionOf ?unit }",
}


def answers(archive, public):
    found = {"tree": [f"{line.depth} {line.iri} {line.title}" for line in archive.tree(public=public)]}
    for name, query in _QUESTIONS.items():
        found[name] = sorted(" ".join(row.values()) for row in archive.query(query, public=public))
    return found


def finding_aid(letters="Letters"):
    creator = "<origination><persname>Ann Example</persname></origination><unitdate>1901-1910</unitdate>"
    return ead(
        c(letters, c("Letter <em> to the board", code="F-1-1"), code="F-1", did=creator),
        c("Staff files", code="F-2", internal=True),
        *(c(title, code=f"F-{n}") for n, title in enumerate(("Plans", "Diary", "Drafts", "Mistake"), 3)),
        title="Invented papers",
    )


def _live_in(archive):
    deliver(archive, finding_aid("Post"))
    deliver(archive, finding_aid())
    assert archive.ingest(_DELIVERIES / "20-verbova-school", _DELIVERIES / "07-authorities").ok
    Image.new("L", (8, 8), 128).save(scan := archive.path.parent / "plan.png")
    archive.attach("F-3", scan)
    archive.migrate("F-3", to="tiff")
    archive.close("F-3", "files", file="plan.tif", ground="Copyright")
    archive.edit("F-3", {"title@he": "תוכניות", "note": "Lent by a donor"}, why="From the cover")
    archive.close("F-3", "note", ground="Personal data")
    archive.close("F-4", ground="Personal data", until="2999-01-01")
    archive.add({"identifier": "F-7", "title@ka": "რუკები", "date": "c. 1920"}, parent="F")
    archive.move("F-7", "F", position=1)
    archive.withdraw("F-5", why="Returned")
    archive.withdraw("F-6", why="Not ours")
    archive.purge("F-6", why="Court order")
    assert archive.audit().ok


def main():
    os.environ["FONDSGRAPH_USER"] = "archivist"
    target = ARCHIVES / f"format-{FORMAT_VERSION}"
    with tempfile.TemporaryDirectory() as folder:
        archive = fondsgraph.create(
            Path(folder, "archive"), base_url="https://archive.example/", title="Invented"
        )
        _live_in(archive)
        shutil.copytree(archive.path, target / "archive", ignore=shutil.ignore_patterns("cache", ".*"))
        expected = {"staff": answers(archive, False), "public": answers(archive, True)}
    (target / "answers.json").write_text(json.dumps(expected, ensure_ascii=False, indent=1) + "\n", "utf-8")
    (target / "delivery.xml").write_text(finding_aid(), "utf-8")


if __name__ == "__main__":
    main()
