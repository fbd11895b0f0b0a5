"""What the readers of saved OAI-PMH responses share."""

from crosswalks.xml.trees import Element, name_of, text_of

_GLOBAL = ("oai:", "urn:", "ark:", "http://", "https://")
# One item may be harvested both as a short record and as a finding aid, and neither may overwrite the other.
FINDING_AID = "ead:"


def is_global(source_id: str) -> bool:
    return source_id.startswith(_GLOBAL)


def record_key(document: Element, identifier: str, kind: str = "") -> str:
    """A record's name for good. One such as `1765/9` is its server's own, and gets that server's address."""
    request = document.find("{*}request")
    # The harvester hands over records with no request, and qualifies them itself.
    if not identifier or is_global(identifier) or (request is None and name_of(document) == "OAI-PMH"):
        return identifier
    server = "" if request is None else text_of(request).partition("?")[0]
    return f"{server if is_global(server) else f'oai:{server}'}#{kind}{identifier}"


def deleted_keys(document: Element, identifier: str) -> list[str]:
    keys = (record_key(document, identifier, kind) for kind in ("", FINDING_AID))
    return list(dict.fromkeys(filter(None, keys)))
