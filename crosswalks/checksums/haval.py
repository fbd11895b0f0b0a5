"""HAVAL, version 1 (Zheng, Pieprzyk and Seberry, 1992)."""

import struct
from collections.abc import Callable
from functools import cache
from itertools import accumulate, count
from operator import itemgetter

from crosswalks.checksums.blocks import BlockHash

LENGTHS = (128, 160, 192, 224, 256)
PASSES = (3, 4, 5)

_VERSION = 1
_MASK = 0xFFFFFFFF
_Words = tuple[int, ...]

# fmt: off
# The order in which each pass takes a block's words.
_WORD_ORDERS = (
    tuple(range(32)),
    (5, 14, 26, 18, 11, 28, 7, 16, 0, 23, 20, 22, 1, 10, 4, 8,
     30, 3, 21, 9, 17, 24, 29, 6, 19, 12, 15, 13, 2, 25, 31, 27),
    (19, 9, 4, 20, 28, 17, 8, 22, 29, 14, 25, 12, 24, 30, 16, 26,
     31, 15, 7, 3, 1, 0, 18, 27, 13, 6, 21, 10, 23, 11, 5, 2),
    (24, 4, 0, 14, 2, 7, 28, 23, 26, 6, 30, 20, 18, 25, 19, 3,
     22, 11, 31, 21, 8, 27, 12, 9, 1, 29, 5, 15, 17, 10, 16, 13),
    (27, 3, 21, 26, 17, 11, 20, 29, 19, 0, 12, 7, 13, 8, 31, 10,
     5, 9, 14, 30, 18, 6, 28, 24, 2, 23, 16, 22, 4, 1, 25, 15),
)
# Each pass's Boolean function. Its arguments a to g are the paper's x6 to x0.
_FUNCTIONS: tuple[Callable[..., int], ...] = (
    lambda a, b, c, d, e, f, g: f & (c ^ g) ^ e & b ^ d & a ^ g,
    lambda a, b, c, d, e, f, g: e & (f & ~d ^ c & b ^ a ^ g) ^ c & (f ^ b) ^ d & b ^ g,
    lambda a, b, c, d, e, f, g: d & (f & e ^ a ^ g) ^ f & c ^ e & b ^ g,
    lambda a, b, c, d, e, f, g: c & (b & ~e ^ d & ~a ^ f ^ a ^ g) ^ d & (f & e ^ b ^ a) ^ e & a ^ g,
    lambda a, b, c, d, e, f, g: g & (f & e & d ^ ~b) ^ f & c ^ e & b ^ d & a,
)
# fmt: on
# By the number of passes: which words of the state each pass gives its function.
_ARGUMENTS = {
    3: ("1035624", "4210536", "6123450"),
    4: ("2614530", "3520164", "1436025", "6405213"),
    5: ("3410526", "6210345", "2604315", "1532046", "2506431"),
}


class Haval(BlockHash[_Words]):
    block_size = 128
    end_mark = b"\x01"

    def __init__(self, *, bits: int, passes: int) -> None:
        pi = _words_of_pi()
        super().__init__(pi[:8])
        self._bits = bits
        constants = (0,) * 32 + pi[8:]
        self._passes = [
            (
                _FUNCTIONS[number],
                itemgetter(*map(int, arguments)),
                list(zip(_WORD_ORDERS[number], constants[32 * number :], strict=False)),
            )
            for number, arguments in enumerate(_ARGUMENTS[passes])
        ]

    def _compress(self, state: _Words, block: bytes) -> _Words:
        words, working = struct.unpack("<32I", block), list(state)
        for function, arguments_in, steps in self._passes:
            for index, constant in steps:
                mixed, oldest = function(*arguments_in(working)), working.pop()
                rotated = (mixed >> 7 | mixed << 25) + (oldest >> 11 | oldest << 21)
                working.insert(0, (rotated + words[index] + constant) & _MASK)
        return tuple((old + new) & _MASK for old, new in zip(state, working, strict=True))

    def _trailer(self, bit_length: int) -> bytes:
        return struct.pack("<HQ", _VERSION | len(self._passes) << 3 | self._bits << 6, bit_length)

    def _output(self, state: _Words) -> bytes:
        kept = self._bits // 32
        folded = zip(state, _folded(state[kept:]), strict=False)
        return struct.pack(f"<{kept}I", *((word + extra) & _MASK for word, extra in folded))


def _folded(spare: _Words) -> list[int]:
    """What a digest shorter than 256 bits adds to each word that it keeps, from those that it drops."""
    if not spare:
        return [0] * 8
    if len(spare) == 1:
        return [spare[0] >> start & (1 << width) - 1 for start, width in _fields(4, 5, 4, 5, 4, 5, 5)][::-1]
    fields = _fields(*{2: (5, 5, 6, 5, 5, 6), 3: (6, 6, 7, 6, 7), 4: (8, 8, 8, 8)}[len(spare)])
    sums = []
    for position in range(len(fields)):
        value = 0
        # One field of each dropped word, stepping down through both.
        for step, word in enumerate(reversed(spare)):
            start, width = fields[position - step]
            value = value << width | word >> start & (1 << width) - 1
        sums.append(value)
    return sums


def _fields(*widths: int) -> list[tuple[int, int]]:
    return list(zip(accumulate(widths, initial=0), widths, strict=False))


@cache
def _words_of_pi() -> _Words:
    """The first 136 words of the fraction of π, by Machin's formula."""
    bits, guard = 136 * 32, 64
    one = 1 << bits + guard
    pi = 16 * _arctangent(5, one) - 4 * _arctangent(239, one)
    return struct.unpack(">136I", (pi % one >> guard).to_bytes(bits // 8, "big"))


def _arctangent(denominator: int, one: int) -> int:
    """arctan(1 / denominator), in units of 1 / `one`."""
    total, power, odd_numbers = 0, one // denominator, count(1, 2)
    while power:
        odd = next(odd_numbers)
        total += power // odd if odd % 4 == 1 else -(power // odd)
        power //= denominator * denominator
    return total
