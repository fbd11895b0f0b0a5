"""The files of a delivered unit, set against those that it has."""

from collections import Counter
from dataclasses import dataclass, field

from pyoxigraph import NamedNode

from ontology.graph import number_in
from ontology.model import File, Resource, Statement, Unit
from ontology.preservation import sha256_of
from ontology.terms import FG, PREMIS, integer, text
from repository.change import Change
from repository.edits import file_iri, measure, store_file
from repository.ordering import order_keys


@dataclass(slots=True)
class FileChanges:
    stored: list[NamedNode] = field(default_factory=list)
    altered: list[NamedNode] = field(default_factory=list)
    # Files that the unit has and the delivery has not, each with whether its name was delivered.
    missing: list[tuple[Resource, bool]] = field(default_factory=list)
    lifted: list[str] = field(default_factory=list)


def name_files(unit: Unit, iri: NamedNode, base: str) -> list[NamedNode]:
    """Measure a unit's files, and give their IRIs: a name and a content always get the same one."""
    repeats: Counter[tuple[str, str]] = Counter()
    iris = []
    for file in unit.files:
        key = (file.text(PREMIS.originalName), measure(file))
        iris.append(file_iri(base, iri, file, repeats[key]))
        repeats[key] += 1
    return iris


def place_files(change: Change, record: Resource, files: list[File], *, may_lift: bool) -> FileChanges:
    """Store the files and link `record` to them. They have their IRIs already."""
    changes = FileChanges()
    linked = record.links(FG.file)
    held = [change.record(file.iri) for file in files]
    keys = order_keys([number_in(old, FG.order) if old and old.iri in linked else None for old in held])
    delivered = {file.iri for file in files}
    others = [old for iri in linked if iri not in delivered and (old := change.record(iri))]
    names = {file.text(PREMIS.originalName) for file in files}
    for file, old, key in zip(files, held, keys, strict=True):
        if old and (file.content is None or not old.values(FG.heldElsewhere)):
            if _update(change, old, file, key, changes, may_lift=may_lift):
                changes.altered.append(file.iri)
        else:
            _store(change, file, key)
            changes.stored.append(file.iri)
    record.statements = [s for s in record.statements if s[0] != FG.formerFile or s[1] not in delivered]
    record.statements += [(FG.file, iri) for iri in delivered.difference(linked)]
    supplied = (old for old in others if not old.values(FG.attached))
    changes.missing = [(old, old.text(PREMIS.originalName) in names) for old in supplied]
    return changes


def retire(record: Resource, file: NamedNode) -> None:
    """The file stays in the archive, for staff."""
    record.statements.remove((FG.file, file))
    record.add(FG.formerFile, file)


def _store(change: Change, file: File, key: int) -> None:
    name = file.text(PREMIS.originalName)
    if file.content is None and not file.values(FG.heldElsewhere):
        # A digest alone must never be a way to claim content that the archive holds for another unit.
        file.add(FG.heldElsewhere, text(file.text(FG.ownerUri) or name))
    store_file(change, file, key)


def _update(
    change: Change, old: Resource, file: File, key: int, changes: FileChanges, *, may_lift: bool
) -> bool:
    kept = [FG.closure, FG.ownClosure, PREMIS.fixity, FG.heldElsewhere, FG.attached, FG.ownerUri]
    delivered: list[Statement] = [s for s in file.statements if s[0] not in (FG.heldElsewhere, FG.ownerUri)]
    if not sha256_of(old):
        delivered, kept = file.statements, [FG.closure, FG.ownClosure]
    closures = set(old.values(FG.closure)).difference(old.values(FG.ownClosure))
    if may_lift and closures - set(file.values(FG.closure)):
        old.replace(FG.closure, *old.values(FG.ownClosure))
        changes.lifted.append(file.text(PREMIS.originalName))
    old.remove(*{term for term, _ in delivered}.difference(kept))
    old.statements += delivered
    old.replace(FG.order, integer(key))
    return change.put(old)
