"""Checks a finding aid against a version of EAD, and repairs it so that it is valid."""

from collections.abc import Iterator

from crosswalks.ead.conform.attributes import is_dtd_link_attribute
from crosswalks.ead.conform.repairing import repair
from crosswalks.ead.grammar import grammar_of
from crosswalks.job import Job
from crosswalks.xml.checking import Checker, Fault
from crosswalks.xml.trees import Element, name_of, namespace_of
from ontology.findings import Finding

__all__ = ["conform", "is_valid_but_for_namespace", "violations"]


def conform(root: Element, version: str, job: Job) -> None:
    """Make a tree valid `ead`, `ead3` or `apeead` in place, losing no word or value, and say what moved.

    The root must be in that version's namespace. Whatever is internal stays so.
    """
    repair(root, grammar_of(version), job)


def is_valid_but_for_namespace(root: Element, version: str) -> bool:
    """For a tree in no namespace."""
    checker = Checker(grammar_of(version), "")
    return not checker.faulty_elements(root) and not any(checker.identity_faults(root))


def violations(root: Element, version: str, source: str = "") -> list[Finding]:
    """One warning for each kind of departure from the schema. The root may be in any namespace."""
    title = grammar_of(version).title
    kinds: dict[str, list[Fault]] = {}
    for fault in _faults(root, version):
        kinds.setdefault(fault.problem, []).append(fault)
    return [_finding(faults, title, source) for faults in kinds.values()]


def _faults(root: Element, version: str) -> Iterator[Fault]:
    checker = Checker(grammar_of(version), namespace_of(root))
    # A file without a namespace follows the DTD, which spells links differently.
    follows_dtd = version == "ead" and not namespace_of(root)
    for element in checker.faulty_elements(root):
        rule = checker.rules[element.tag]
        for fault in checker.faults(element):
            if not (follows_dtd and is_dtd_link_attribute(rule, fault.attribute)):
                yield fault
    yield from checker.identity_faults(root)


def _finding(faults: list[Fault], title: str, source: str) -> Finding:
    first = faults[0]
    found = f" (found “{first.value[:60]}”)" if first.value else ""
    times = f", {len(faults):,} times" if len(faults) > 1 else ""
    line = first.element.sourceline
    place = f"line {line}" if line else f"<{name_of(first.element)}>"
    message = f"Not valid {title}{times}: {first.problem}{found}. It is kept, and exports put it right."
    return Finding("ead-schema-violation", "warning", message, f"{source}, {place}" if source else place)
