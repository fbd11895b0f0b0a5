"""Look-ups that many requests repeat. Each is kept with its snapshot, so none goes stale."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from pyoxigraph import NamedNode

from ontology.model import Resource
from repository.view import View
from web.text import Text

_T = TypeVar("_T")
_MOST_KEPT = 20_000


@dataclass(slots=True)
class Memory:
    names: dict[NamedNode, Text] = field(default_factory=dict)
    glimpses: dict[tuple[NamedNode, ...], Resource] = field(default_factory=dict)


_memories: WeakKeyDictionary[object, dict[tuple[str, str], Memory]] = WeakKeyDictionary()
_surveys: WeakKeyDictionary[object, dict[str, Any]] = WeakKeyDictionary()


def memory_of(view: View, language: str, root: str) -> Memory:
    """What staff read is never shared."""
    if not view.public or view.snapshot is None:
        return Memory()
    kept = _memories.setdefault(view.snapshot, {})
    memory = kept.get((language, root))
    if memory is None or len(memory.names) + len(memory.glimpses) > _MOST_KEPT:
        memory = kept[language, root] = Memory()
    return memory


def surveyed(view: View, name: str, survey: Callable[[], _T]) -> _T:
    """For work that reads the whole archive. Its result must not refer to the view."""
    if not view.public or view.snapshot is None:
        return survey()
    kept = _surveys.setdefault(view.snapshot, {})
    result: _T = kept[name] if name in kept else kept.setdefault(name, survey())
    return result
