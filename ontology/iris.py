"""Every IRI of an archive is minted here. `base` always ends in a slash."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator
from itertools import count, product
from string import ascii_lowercase

from pyoxigraph import NamedNode

LONGEST_SLUG = 64
_LONGEST_STEM = 24
_UNSAFE = re.compile(r"[^A-Za-z0-9_-]+")
# Slugs of other resources, and names that Windows refuses as folders of a package.
_RESERVED = re.compile(r"(agent|term|file|event|version)-[a-z2-7]{16}|con|prn|aux|nul|(com|lpt)\d", re.I)
_PAIRS = ["".join(pair) for pair in product(ascii_lowercase + "234567", repeat=2)]


def digest(*keys: str, length: int = 16) -> str:
    """`length` is 16 at most."""
    hashed = hashlib.blake2b("\x1f".join(keys).encode(errors="surrogatepass"), digest_size=10)
    bits = int.from_bytes(hashed.digest())
    # Base 32, as `base64.b32encode` gives it in lower case, but several times as fast.
    return "".join([_PAIRS[bits >> shift & 1023] for shift in range(70, 70 - 5 * length, -10)])[:length]


def iri_of(base: str, slug: str) -> NamedNode:
    return NamedNode(f"{base}id/{slug}")


def slug_of(iri: NamedNode) -> str:
    return iri.value.rpartition("/")[2]


def keyed_iri(base: str, kind: str, *keys: str) -> NamedNode:
    """The IRI of an agent, term, file, event or version: the same keys give the same IRI."""
    return iri_of(base, f"{kind}-{digest(*keys)}")


def provisional_iri(number: int) -> NamedNode:
    """Names a unit or file within one input, until the archive mints its IRI."""
    return NamedNode(f"urn:fondsgraph:provisional:{number}")


def is_unit_slug(slug: str) -> bool:
    return 0 < len(slug) <= LONGEST_SLUG and not _UNSAFE.search(slug) and not _RESERVED.fullmatch(slug)


def unit_slugs(code: str, fallback_stem: str, seed: str) -> Iterator[str]:
    """Slugs for a unit, best first and without end: its code, its code made safe, then digests."""
    if code and is_unit_slug(code):
        yield code
    stem = code and _made_safe(code)
    if stem != code and is_unit_slug(stem):
        yield stem
    # A digest, not a counter: a gap in counted slugs would betray a closed sibling.
    stem = (stem or fallback_stem or "unit")[:_LONGEST_STEM].lower().rstrip("-")
    for attempt in count():
        yield f"{stem}-{digest(seed, str(attempt), length=7)}"


def _made_safe(code: str) -> str:
    if not code.isascii():
        code = "".join(c for c in unicodedata.normalize("NFKD", code) if not unicodedata.combining(c))
    return _UNSAFE.sub("-", code).strip("-")
