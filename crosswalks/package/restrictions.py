"""Fields 8 and 9 as closures, for a delivery that does not state its closures itself."""

import re

from ontology.closures import COPYING, FILES, Closure, close, closures_of
from ontology.entities import folded
from ontology.model import Resource
from ontology.terms import DCTERMS

_NO_RESTRICTION = ("შეზღუდვისგარეშე", "norestriction")
_IGNORED = re.compile(r"""[\s.„“”‟"'‘’‚«»‹›\u200b\ufeff]""")


def close_as_worded(description: Resource) -> None:
    for term, scope in ((DCTERMS.accessRights, FILES), (DCTERMS.rights, COPYING)):
        grounds = sorted(wording for wording in description.texts(term) if restricts(wording))
        if grounds:
            # The ground of a closure on files is public, and the field may not be.
            is_public = not any(closure.scope == term for closure in closures_of(description))
            close(description, Closure(scope, ground="; ".join(grounds) if is_public else ""))


def restricts(wording: str) -> bool:
    # Lower case first: it turns Georgian capitals (Mtavruli) into the usual letters.
    return _IGNORED.sub("", folded(wording.lower())) not in ("", *_NO_RESTRICTION)
