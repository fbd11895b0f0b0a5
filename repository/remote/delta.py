"""What one write changes on the server. It is kept on disk, so that it can be sent again.

It was worked out from the state before it, and could not be worked out again from a half-changed one.
"""

import base64
import hashlib
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from pyoxigraph import DefaultGraph, NamedNode, Quad, RdfFormat, parse, serialize

from ontology.triples import Term
from repository.disk import write_whole
from repository.remote.client import Client
from repository.remote.marker import Generation, Marker
from repository.remote.overlay import Overlay
from repository.remote.reader import PIECE, SPELLS
from repository.remote.terms import is_plain, long_digest, written
from repository.seals import is_intact, seal
from repository.snapshots import DELTA
from repository.store import PUBLIC, STAFF

LOG = "urn:fondsgraph:log"
_GRAPHS: dict[str, DefaultGraph | NamedNode] = {"public": PUBLIC, "staff": STAFF}
# Virtuoso fails on an update of 5,000 statements, and on a long literal in the Graph Store Protocol.
_LINES_TO_UPDATE, _SIZE_OF_UPDATE, _LONGEST_LOADED = 500, 500_000, 15_000
_LINES_TO_LOAD, _SIZE_OF_LOAD = 20_000, 2_000_000
PIECE_SIZE = 9000


class Delta:
    """Its files are not synced: their seal shows whether they are whole, and the journal can do without."""

    def __init__(self, cache: Path) -> None:
        self._folder = cache / DELTA

    def write(self, overlay: Overlay, log: bytes) -> tuple[int, int]:
        """Gives the growth of the public and of the staff graph."""
        self.remove()
        self._folder.mkdir(parents=True)
        growth = []
        for name, graph in _GRAPHS.items():
            removed = [quad.triple for quad in overlay.removed if quad.graph_name == graph]
            serialize(removed, self._folder / f"removed-{name}.nt", RdfFormat.N_TRIPLES)
            overlay.added.dump(self._folder / f"added-{name}.nt", RdfFormat.N_TRIPLES, from_graph=graph)
            growth.append(sum(1 for _ in self._lines(f"added-{name}")) - len(removed))
        (self._folder / "log").write_bytes(log)
        return growth[0], growth[1]

    def seal(self, after: Marker) -> None:
        write_whole(self._folder / "after.json", str(after).encode())
        seal(self._folder)

    def outcome(self) -> Marker | None:
        """The marker of the state that it leads to, if it is whole."""
        if not is_intact(self._folder, thorough=True):
            return None
        return Marker.read((self._folder / "after.json").read_text(encoding="utf-8"))

    def remove(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def send(self, client: Client, graphs: Generation, log_end: int) -> None:
        """What is closed leaves the public graph first, and what is opened enters it last."""
        for name in ("public", "staff"):
            lines = _Encoding(name, self._lines(f"removed-{name}"))
            _update(client, "DELETE", getattr(graphs, name), lines)
            for holder in lines.pieces:
                client.update(f"DELETE WHERE {{ GRAPH <{graphs.notes}> {{ {holder} ?p ?o }} }}")
        for name in ("staff", "public"):
            lines = _Encoding(name, self._lines(f"added-{name}"))
            _add(client, getattr(graphs, name), lines)
            _add(client, graphs.notes, (line for pieces in lines.pieces.values() for line in pieces))
        log = (self._folder / "log").read_bytes()
        _add(client, graphs.notes, _log_lines(log, log_end - len(log)))

    def _lines(self, name: str) -> Iterator[str]:
        with (self._folder / f"{name}.nt").open(encoding="utf-8", newline="\n") as lines:
            yield from lines


class _Encoding:
    """N-Triples lines as the server keeps them. Afterwards `pieces` has the notes for their long terms."""

    def __init__(self, graph: str, lines: Iterable[str]) -> None:
        self._graph, self._lines = graph, lines
        self.pieces: dict[str, list[str]] = {}

    def __iter__(self) -> Iterator[str]:
        for line in self._lines:
            yield (
                line
                if is_plain(line)
                else self._encoded(next(parse(line, RdfFormat.N_TRIPLES, lenient=True)))
            )

    def _encoded(self, quad: Quad) -> str:
        terms: list[Term] = list(quad.triple)
        line = " ".join(map(written, terms)) + " .\n"
        for term in terms:
            if digest := long_digest(term):
                # Each statement has pieces of its own, which go when it goes.
                key = hashlib.sha256(f"{self._graph} {line} {digest}".encode()).hexdigest()
                holder, parts = f"<urn:fondsgraph:text:{key}>", _pieces(str(term).encode())
                self.pieces[holder] = [f'{holder} <{PIECE}{start:012}> "{part}" .\n' for start, part in parts]
                self.pieces[holder].append(f'{holder} <{SPELLS}{self._graph}> "{digest}" .\n')
        return line


def _pieces(content: bytes) -> Iterator[tuple[int, str]]:
    for start in range(0, len(content), PIECE_SIZE):
        yield start, base64.b64encode(content[start : start + PIECE_SIZE]).decode()


def _log_lines(log: bytes, offset: int) -> Iterator[str]:
    """Each piece is named by its place in the log."""
    for start, piece in _pieces(log):
        yield f'<{LOG}:{offset + start}> <{LOG}> "{piece}" .\n'


def _add(client: Client, graph: str, lines: Iterable[str]) -> None:
    for batch in _batches(lines, _LINES_TO_LOAD, _SIZE_OF_LOAD):
        if short := "".join([line for line in batch if len(line) <= _LONGEST_LOADED]):
            client.load(graph, short.encode())
        _update(client, "INSERT", graph, [line for line in batch if len(line) > _LONGEST_LOADED])


def _update(client: Client, verb: str, graph: str, lines: Iterable[str]) -> None:
    for batch in _batches(lines, _LINES_TO_UPDATE, _SIZE_OF_UPDATE):
        client.update(f"{verb} DATA {{ GRAPH <{graph}> {{\n{''.join(batch)}}} }}")


def _batches(lines: Iterable[str], most_lines: int, most_size: int) -> Iterator[list[str]]:
    batch: list[str] = []
    size = 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if len(batch) >= most_lines or size >= most_size:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
