"""The archive's graphs on the server, and the marker there that says which state they hold."""

import json
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple
from urllib.parse import quote

from pyoxigraph import Literal

from repository.remote.answers import Select, answer_to
from repository.remote.client import Client
from repository.snapshots import State

_MARKER, _GENERATION = "<urn:fondsgraph:marker>", "<urn:fondsgraph:generation>"


class Generation(NamedTuple):
    """The graphs that one rebuild made. `notes` has the log of public changes, and terms kept in pieces."""

    public: str
    staff: str
    notes: str


@dataclass(frozen=True, slots=True)
class Marker:
    state: State
    generation: str
    # The statements in the public and in the staff graph.
    counts: tuple[int, int] = (0, 0)
    # The folder of the archive that wrote it.
    home: str = ""
    # While the graphs are being changed: the name of the state that they will have.
    writing: str = ""

    def __str__(self) -> str:
        return json.dumps(asdict(self), sort_keys=True)

    @classmethod
    def read(cls, text: str) -> "Marker | None":
        try:
            said = json.loads(text)
            marker = cls(**said | {"state": State(**said["state"]), "counts": tuple(said["counts"])})
        except (ValueError, TypeError, KeyError):
            return None
        return marker if marker.generation.isalnum() else None


class Server:
    """All that it reads and writes is in graphs that are named by the archive's id."""

    def __init__(self, client: Client, archive_id: str) -> None:
        self.client = client
        self._prefix = f"urn:fondsgraph:{quote(archive_id, safe='')}"
        self._own = f"<{self._prefix}:state>"
        self._last_read: tuple[str, Marker | None] = ("", None)

    def graphs(self, generation: str) -> Generation:
        return Generation(*(f"{self._prefix}:{generation}:{name}" for name in ("public", "staff", "notes")))

    def marker(self) -> Marker | None:
        texts = self._said(_MARKER)
        if len(texts) != 1:
            return None
        if (last := self._last_read)[0] != texts[0]:
            last = self._last_read = texts[0], Marker.read(texts[0])
        return last[1]

    def swap(self, old: Marker | None, new: Marker) -> bool:
        """Gives whether the marker is now `new`, which it is not if another writer was quicker."""
        stated = f"GRAPH {self._own} {{ {self._own} {_MARKER} {Literal(str(new))} }}"
        if old:
            held = f"GRAPH {self._own} {{ {self._own} {_MARKER} {Literal(str(old))} }}"
            self.client.update(f"DELETE {{ {held} }} INSERT {{ {stated} }} WHERE {{ {held} }}")
        elif self.marker() is None:
            self.client.update(f"DELETE WHERE {{ GRAPH {self._own} {{ {self._own} {_MARKER} ?any }} }}")
            self.client.update(f"INSERT DATA {{ {stated} }}")
        return self.marker() == new

    def register(self, generation: str) -> None:
        """Before anything is put in it, so that one which is never finished is found and dropped."""
        self.client.update(f"INSERT DATA {{ {self._registration(generation)} }}")

    def drop_all_but(self, kept: str) -> None:
        for generation in filter(str.isalnum, set(self._said(_GENERATION)) - {kept}):
            for graph in self.graphs(generation):
                self.client.update(f"DROP SILENT GRAPH <{graph}>")
            self.client.update(f"DELETE DATA {{ {self._registration(generation)} }}")

    def counts(self, generation: str) -> tuple[int, int]:
        graphs = self.graphs(generation)
        return self._count(graphs.public), self._count(graphs.staff)

    def _count(self, graph: str) -> int:
        select = Select(("n",), "SELECT (COUNT(*) AS ?n)", f"FROM <{graph}>", "{ ?s ?p ?o }")
        return sum(int(count.value) for (count,) in answer_to(self.client, select))

    def _registration(self, generation: str) -> str:
        return f'GRAPH {self._own} {{ {self._own} {_GENERATION} "{generation}" }}'

    def _said(self, term: str) -> list[str]:
        select = Select.of("?said", f"FROM {self._own}", f"{self._own} {term} ?said")
        return [said.value for (said,) in answer_to(self.client, replace(select, is_quick=True))]
