"""A subtree as one page to print. It is sent as it is made, so its size costs no memory."""

import weakref
from collections.abc import Iterator

from flask import Blueprint, Response, stream_template
from pyoxigraph import NamedNode

from ontology.fields import BY_NAME, FIELDS
from ontology.terms import FG
from web.description import HEADING, Description, Row
from web.reading import Entry, Reading
from web.routes.records import public_iri
from web.site import site

routes = Blueprint("finding_aid", __name__)

_PRINTED = [each for each in FIELDS if each.name not in HEADING]
_BLOCK = 1 << 16


@routes.get("/id/<slug>/finding-aid")
def finding_aid(slug: str) -> Response:
    reading = Reading()
    iri = public_iri(reading, slug, FG.Unit)
    ancestors = reading.view.ancestors(iri)
    top = Description(reading, reading.record(iri), [reading.record(above) for above in ancestors])
    pieces = stream_template(
        "finding_aid.html",
        r=reading,
        _=reading.say,
        iri=iri,
        ancestors=ancestors,
        entry=reading.entry(reading.record(iri)),
        rows=top.rows([*(BY_NAME[name] for name in HEADING if name != "title"), *_PRINTED]),
        units=_units(reading, iri),
    )
    gate = site().printing_gate
    gate.enter()
    response = Response(blocks := _in_blocks(pieces))
    # Once only: when the response is closed, or else when it is dropped.
    response.call_on_close(weakref.finalize(blocks, gate.leave))
    return response


def _units(reading: Reading, top: NamedNode) -> Iterator[tuple[int, Entry, list[Row]]]:
    for depth, unit in reading.view.walk(top):
        if depth:
            yield depth, reading.entry(unit), Description(reading, unit).rows(_PRINTED)


def _in_blocks(pieces: Iterator[str]) -> Iterator[str]:
    block, size = [], 0
    for piece in pieces:
        block.append(piece)
        if (size := size + len(piece)) > _BLOCK:
            yield "".join(block)
            block, size = [], 0
    yield "".join(block)
