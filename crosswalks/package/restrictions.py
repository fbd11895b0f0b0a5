"""Fields 8 and 9 as closures, for a delivery that does not state its closures itself."""

import re
from collections.abc import Iterator

from ontology.closures import COPYING, DESCRIPTION, FILES, Closure, close, closures_of
from ontology.entities import folded
from ontology.model import Holdings, Resource, Unit
from ontology.terms import DCTERMS

# In a job's settings: what is being read is to become a Georgian package.
FOR_PACKAGE = "for_package"

_NO_RESTRICTION = ("შეზღუდვისგარეშე", "norestriction")
_IGNORED = re.compile(r"""[\s.„“”‟"'‘’‚«»‹›\u200b\ufeff]""")


def close_as_worded(description: Resource) -> None:
    for term, scope in ((DCTERMS.accessRights, FILES), (DCTERMS.rights, COPYING)):
        grounds = sorted(wording for wording in description.texts(term) if restricts(wording))
        if grounds:
            # The ground of a closure on files is public, and the field may not be.
            is_public = not any(closure.scope == term for closure in closures_of(description))
            close(description, Closure(scope, ground="; ".join(grounds) if is_public else ""))


def open_despite_wording(holdings: Holdings) -> Iterator[Unit]:
    """The units with open files, though field 8 restricts there or above."""
    waiting = [(root, False) for root in reversed(holdings.roots)]
    while waiting:
        unit, is_worded = waiting.pop()
        if not _is_closed(unit):
            is_worded = is_worded or any(map(restricts, unit.texts(DCTERMS.accessRights)))
            if is_worded and not all(map(_is_closed, unit.files)):
                yield unit
            waiting += [(child, is_worded) for child in reversed(unit.children)]


def _is_closed(resource: Resource) -> bool:
    return any(closure.scope in (DESCRIPTION, FILES) for closure in closures_of(resource))


def restricts(wording: str) -> bool:
    # Lower case first: it turns Georgian capitals (Mtavruli) into the usual letters.
    return _IGNORED.sub("", folded(wording.lower())) not in ("", *_NO_RESTRICTION)
