"""The licences and rights statements that Europeana and IIIF accept, found in what an archivist wrote."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ontology.model import Described
from ontology.terms import DCTERMS

NOT_EVALUATED = "http://rightsstatements.org/vocab/CNE/1.0/"
_LICENCE = re.compile(
    r"creativecommons\.org/(publicdomain/(?:mark|zero)/1\.0"
    r"|licenses/by(?:-nc)?(?:-sa|-nd)?/[1-4]\.[05](?:/(?:[a-z]{2}|igo|scotland)(?![a-z]))?)"
)
_STATEMENT = re.compile(
    r"rightsstatements\.org/(?:vocab|page)/(InC(?:-EDU|-OW-EU)?|NoC-NC|NoC-OKLR|CNE)/1\.0"
)


def rights_in(wording: str) -> str:
    """The IRI in its one registered form, however its address was copied; or ""."""
    if found := _LICENCE.search(wording):
        return f"http://{found[0]}/"
    found = _STATEMENT.search(wording)
    return f"http://rightsstatements.org/vocab/{found[1]}/1.0/" if found else ""


def conditions_of(line: Sequence[Described]) -> list[str]:
    """The conditions of reproduction of the last unit, or else of the nearest above it that has any."""
    return next((sorted(texts) for unit in reversed(line) if (texts := unit.texts(DCTERMS.rights))), [])


def rights_of(line: Sequence[Described], settings: Mapping[str, Any]) -> str:
    """Conditions in other words may contradict a licence further up, so they end the search."""
    table = settings.get("harvest")
    usual = str(table.get("rights", "")) if isinstance(table, dict) else ""
    return rights_in(" ".join(conditions_of(line)) or usual)
