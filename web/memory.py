"""Look-ups that many requests repeat. Each is kept with its snapshot, so none goes stale."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from pyoxigraph import NamedNode

from ontology.model import Resource
from repository.view import View
from web.text import Text

_MOST_KEPT = 20_000


@dataclass(slots=True)
class Memory:
    names: dict[NamedNode, Text] = field(default_factory=dict)
    glimpses: dict[tuple[NamedNode, ...], Resource] = field(default_factory=dict)


_memories: WeakKeyDictionary[object, dict[tuple[str, str], Memory]] = WeakKeyDictionary()


def memory_of(view: View, language: str, root: str) -> Memory:
    """What staff read is never shared."""
    if not view.public or view.snapshot is None:
        return Memory()
    kept = _memories.setdefault(view.snapshot, {})
    memory = kept.get((language, root))
    if memory is None or len(memory.names) + len(memory.glimpses) > _MOST_KEPT:
        memory = kept[language, root] = Memory()
    return memory
