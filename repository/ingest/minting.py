"""An IRI for each delivered unit: the one it has, or a new one."""

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import chain

from pyoxigraph import NamedNode

from ontology.closures import closures_of
from ontology.iris import iri_of, is_unit_slug, slug_of, unit_slugs
from ontology.model import Resource, Unit
from ontology.terms import DCTERMS, FG
from repository.ingest.roots import Root
from repository.workspace import Workspace

# Rounds in which slugs are looked up together. A slug that is taken changes those of the units below it.
_ROUNDS = 4


def mint(
    roots: list[Root], matches: Mapping[Unit, Resource], workspace: Workspace, base: str
) -> dict[Unit, NamedNode]:
    held: set[str] = set()
    for _ in range(_ROUNDS if workspace.is_distant else 0):
        iris = _mint(roots, matches, lambda slug: slug.lower() in held, base)
        found = workspace.taken_among(slug_of(iri) for unit, iri in iris.items() if unit not in matches)
        if not found:
            return iris
        held.update(found)
    return _mint(roots, matches, workspace.has_slug, base)


def _mint(
    roots: list[Root], matches: Mapping[Unit, Resource], is_held: Callable[[str], bool], base: str
) -> dict[Unit, NamedNode]:
    iris: dict[Unit, NamedNode] = {}
    taken: set[str] = set()
    repeats: Counter[str] = Counter()

    def new_iri(unit: Unit, above: str, stem: str) -> NamedNode:
        code = _public_code(unit)
        seed = f"{above} {code} {unit.text(DCTERMS.title)}"
        repeats[seed] += 1
        # A unit from another archive keeps its slug if it can, so that packages of it keep their names.
        known = [slug_of(unit.iri)] if "/id/" in unit.iri.value and is_unit_slug(slug_of(unit.iri)) else []
        for slug in chain(known, unit_slugs(code, stem, f"{seed} {repeats[seed]}")):
            if slug.lower() not in taken and not is_held(slug):
                break
        taken.add(slug.lower())
        return iri_of(base, slug)

    for root in roots:
        top = root.unit
        above = slug_of(root.parent) if root.parent else ""
        iris[top] = matches[top].iri if top in matches else new_iri(top, above, "")
        stem = _public_code(top) if _public_code(top) == slug_of(iris[top]) else ""
        for unit in (unit for unit in top.walk() if unit.children):
            above = slug_of(iris[unit])
            for child in unit.children:
                iris[child] = matches[child].iri if child in matches else new_iri(child, above, stem)
    return iris


def _public_code(unit: Unit) -> str:
    """A slug is public, so it must not spell out a code that is not."""
    codes = unit.literals(DCTERMS.identifier)
    if not codes:
        return ""
    if unit.parts(FG.closure):
        closures = closures_of(unit)
        codes = [code for code in codes if not any(c.covers(DCTERMS.identifier, code) for c in closures)]
    return min([code.value for code in codes], default="")
