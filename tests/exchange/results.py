"""Short ways to ask what a reader or an archive made of an input."""

import pytest

from crosswalks.registry import detect
from ontology.entities import name_of
from ontology.fields import BY_NAME
from ontology.findings import FondsgraphError


def read(path, job, format):
    found = detect(path)
    assert found and found.name == format
    return found.read(path, job)


def refusal_of(path, job, format):
    with pytest.raises(FondsgraphError) as raised:
        read(path, job, format)
    [finding] = raised.value.findings
    return finding


def said(resource, field, holdings):
    """A field's values as sorted text, with agents and concepts by name."""
    values = resource.values(BY_NAME[field].term)
    return sorted(name_of(holdings.entities[v]) if v in holdings.entities else v.value for v in values)


def codes(findings):
    return [finding.code for finding in findings]


def ingested(archive, path, **options):
    [result] = archive.ingest(path, **options).inputs
    assert result.status != "refused", result.findings
    return result


def column(archive, pattern, public=False):
    return sorted(row["x"] for row in archive.query(f"SELECT ?x {{ {pattern} }}", public=public))


def everything_public(archive):
    return "\n".join(column(archive, "?s ?p ?x", public=True))
