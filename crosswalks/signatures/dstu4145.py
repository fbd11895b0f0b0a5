"""Public keys and signatures of DSTU 4145:2002."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

from crosswalks.signatures.binary_curve import BinaryField, Curve
from crosswalks.signatures.curves import CURVES
from crosswalks.signatures.der import members, native
from crosswalks.signatures.digests import GOST_34311, KUPYNA_256, KUPYNA_384, KUPYNA_512, Content, digest
from crosswalks.signatures.gost34311 import DEFAULT_SBOX
from crosswalks.signatures.verdict import UndeterminedError

_ARC = "1.2.804.2.1.1.1.1.3."
_BIG_ENDIAN = _ARC + "1.1.1.1"
# The hash that each signature algorithm implies. The bare arcs occur in CMS, and `.1` is "polynomial basis".
ALGORITHMS = {
    _ARC + arc + basis: hash_algorithm
    for arc, hash_algorithm in (
        ("1", GOST_34311),
        ("6.1", KUPYNA_256),
        ("6.2", KUPYNA_384),
        ("6.3", KUPYNA_512),
    )
    for basis in ("", ".1")
} | {_BIG_ENDIAN: GOST_34311}

ByteOrder = Literal["little", "big"]


@dataclass(frozen=True)
class DstuKey:
    curve: Curve
    compressed: int
    sbox: bytes

    @classmethod
    def parse(cls, algorithm: str, parameters: bytes, key: bytes) -> "DstuKey":
        """`key` is the content of the certificate's BIT STRING, which is an OCTET STRING."""
        order = _byte_order(algorithm)
        definition, *rest = members(parameters)
        sbox = native(rest[0]) if rest else DEFAULT_SBOX
        if not isinstance(sbox, bytes) or len(sbox) != len(DEFAULT_SBOX):
            raise ValueError("the key's S-box is not 64 bytes")
        curve = (
            _explicit_curve(definition, order) if definition[0] == 0x30 else CURVES.get(native(definition))
        )
        # A curve of the signer's own devising could be one on which anyone can sign.
        if curve is None or not _is_recommended(curve):
            raise UndeterminedError("The key is not on one of the curves that DSTU 4145 recommends.")
        return cls(curve, int.from_bytes(native(key), order), sbox)

    def verifies(self, signature: bytes, content: Content, algorithm: Any, hash_algorithm: str = "") -> bool:
        oid = algorithm["algorithm"].dotted
        if oid not in ALGORITHMS:
            raise UndeterminedError(f"The signature algorithm {oid} is not one for a DSTU 4145 key.")
        hashed = digest(hash_algorithm or ALGORITHMS[oid], content, self.sbox)
        # X.509 wraps the pair in an OCTET STRING; in CMS some programs do and some do not.
        wrapped = len(signature) > 2 and (signature[0], signature[1]) == (4, len(signature) - 2)
        readings = (signature[2:], signature) if wrapped else (signature,)
        return any(_holds(self, hashed, *_pair(each, _byte_order(oid))) for each in readings)


@lru_cache(maxsize=64)
def _is_recommended(curve: Curve) -> bool:
    """The standard lets an authority choose its own base point, as the state's root of 2005 did."""
    if curve in CURVES.values():
        return True
    if not any(replace(known, compressed_base=curve.compressed_base) == curve for known in CURVES.values()):
        return False
    return curve.base is not None and curve.combine(curve.order, curve.base, 0, None) is None


def _byte_order(algorithm: str) -> ByteOrder:
    return "big" if algorithm == _BIG_ENDIAN else "little"


def _pair(signature: bytes, order: ByteOrder) -> tuple[int, int]:
    """r and s: the low and the high half of one number."""
    s, r = divmod(int.from_bytes(signature, order), 1 << 4 * len(signature))
    return r, s


# The same few issuers' certificates are checked for every document.
@lru_cache(maxsize=256)
def _holds(key: DstuKey, hashed: bytes, r: int, s: int) -> bool:
    curve = key.curve
    public = curve.decompress(key.compressed)
    if public is None or not (0 < r < curve.order and 0 < s < curve.order):
        return False
    point = curve.combine(s, curve.base, r, public)
    if point is None:
        return False
    element = int.from_bytes(hashed, "little") & curve.field.mask or 1
    return curve.field.multiply(element, point[0]) % (1 << curve.order.bit_length() - 1) == r


def _explicit_curve(definition: bytes, order: ByteOrder) -> Curve:
    # An optional version number may come first.
    field, a, b, base_order, base = members(definition)[-5:]
    degree, polynomial = members(field)
    terms = members(polynomial) if polynomial[0] == 0x30 else [polynomial]
    return Curve(
        BinaryField(native(degree), tuple(sorted(map(native, terms)))),
        native(a),
        int.from_bytes(native(b), order),
        native(base_order),
        int.from_bytes(native(base), order),
    )
