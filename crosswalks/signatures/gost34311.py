"""The hash GOST 34.311-95, with the S-box that a Ukrainian key names."""

import struct
from collections.abc import Iterable
from functools import cache, lru_cache

from crosswalks.signatures import compiled

# The "long-term key element" No. 1: eight rows of sixteen nibbles, packed as in a certificate.
DEFAULT_SBOX = bytes.fromhex(
    "a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17"
    "f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac57904"
)
_BLOCK = 32
_BITS_64, _BITS_256 = (1 << 64) - 1, (1 << 256) - 1
_THIRD_KEY_CONSTANT = 0xFF00FFFF000000FFFF0000FF00FFFF0000FF00FF00FF00FFFF00FF00FF00FF00
_EIGHT_WORDS, _SIXTEEN_HALVES = struct.Struct("<8I"), struct.Struct("<16H")

_Tables = tuple[list[int], list[int]]


def gost34311(chunks: Iterable[bytes], sbox: bytes = DEFAULT_SBOX) -> bytes:
    tables = _round_tables(sbox)
    state = total = length = 0
    rest = b""
    for chunk in chunks:
        length += len(chunk)
        rest += chunk
        whole = len(rest) - len(rest) % _BLOCK
        absorb = _absorb_compiled if whole >= compiled.WORTH_COMPILING else _absorb
        state, total = absorb(state, total, rest[:whole], tables)
        rest = rest[whole:]
    state, total = _absorb(state, total, rest, tables)
    state = _step(_step(state, 8 * length, tables), total, tables)
    return state.to_bytes(_BLOCK, "little")


def _absorb(state: int, total: int, blocks: bytes, tables: _Tables) -> tuple[int, int]:
    for start in range(0, len(blocks), _BLOCK):
        block = int.from_bytes(blocks[start : start + _BLOCK], "little")
        state, total = _step(state, block, tables), total + block
    return state, total & _BITS_256


def _absorb_compiled(state: int, total: int, blocks: bytes, tables: _Tables) -> tuple[int, int]:
    # A half's entry joins the shares of its two bytes by xor; the entry for zeros is to count only once.
    words = [word for half in tables for word in (*half[:256], *(each ^ half[0] for each in half[::256]))]
    packed = struct.pack("<1024I", *words) + _THIRD_KEY_CONSTANT.to_bytes(_BLOCK, "little")
    before = (total << 256 | state).to_bytes(2 * _BLOCK, "little")
    after = int.from_bytes(compiled.absorb("gost34311", before, packed, blocks), "little")
    return after & _BITS_256, after >> 256


def _step(state: int, block: int, tables: _Tables) -> int:
    u, v, encrypted = state, block, 0
    for quarter in range(4):
        if quarter:
            u, v = _advance(u), _advance(_advance(v))
        if quarter == 2:
            u ^= _THIRD_KEY_CONSTANT
        encrypted |= _encrypt(state >> 64 * quarter & _BITS_64, u ^ v, tables) << 64 * quarter
    return _shuffle(state ^ _psi(block ^ _shuffle(encrypted, 12)), 61)


def _advance(y: int) -> int:
    return y >> 64 | ((y ^ y >> 64) & _BITS_64) << 192


def _encrypt(block: int, key_material: int, tables: _Tables) -> int:
    """One block under GOST 28147-89, two rounds to a turn of the loop."""
    low, high = tables
    w = key_material.to_bytes(_BLOCK, "little")
    transposed = w[::8] + w[1::8] + w[2::8] + w[3::8] + w[4::8] + w[5::8] + w[6::8] + w[7::8]
    k0, k1, k2, k3, k4, k5, k6, k7 = _EIGHT_WORDS.unpack(transposed)
    schedule = ((k0, k1), (k2, k3), (k4, k5), (k6, k7)) * 3 + ((k7, k6), (k5, k4), (k3, k2), (k1, k0))
    left, right = block & 0xFFFFFFFF, block >> 32
    for first, second in schedule:
        keyed = left + first
        right ^= low[keyed & 0xFFFF] | high[keyed >> 16 & 0xFFFF]
        keyed = right + second
        left ^= low[keyed & 0xFFFF] | high[keyed >> 16 & 0xFFFF]
    return left << 32 | right


@lru_cache(maxsize=4)
def _round_tables(sbox: bytes) -> _Tables:
    """Substitution and rotation in one look-up for each half of a word."""
    nibbles = [int(digit, 16) for digit in sbox.hex()]
    halves = []
    for rows in (range(4), range(4, 8)):
        table = [0]
        for row in rows:
            placed = (nibble << 4 * row for nibble in nibbles[16 * row : 16 * row + 16])
            rotated = [(word << 11 | word >> 21) & 0xFFFFFFFF for word in placed]
            table = [upper | lower for upper in rotated for lower in table]
        halves.append(table)
    return halves[0], halves[1]


def _psi(y: int) -> int:
    return y >> 16 | ((y ^ y >> 16 ^ y >> 32 ^ y >> 48 ^ y >> 192 ^ y >> 240) & 0xFFFF) << 240


def _shuffle(y: int, times: int) -> int:
    """ψ applied many times. It is linear in the 16-bit words, so each word's share is one product."""
    shuffled = 0
    for word, spread in zip(
        _SIXTEEN_HALVES.unpack(y.to_bytes(_BLOCK, "little")), _spreads(times), strict=True
    ):
        shuffled ^= word * spread
    return shuffled


@cache
def _spreads(times: int) -> list[int]:
    spreads = [1 << 16 * word for word in range(16)]
    for _ in range(times):
        spreads = [_psi(spread) for spread in spreads]
    return spreads
