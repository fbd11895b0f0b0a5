"""Tiger/192, with three passes (Anderson and Biham, 1996)."""

import struct
from collections.abc import Sequence
from functools import cache
from itertools import product

from crosswalks.checksums.blocks import BlockHash

_MASK = 0xFFFFFFFFFFFFFFFF
_START = (0x0123456789ABCDEF, 0xFEDCBA9876543210, 0xF096A5B4C3B2E187)
# The authors derive the S-boxes from this one block, their paper's title.
_SEED = b"Tiger - A Fast New Hash Function, by Ross Anderson and Eli Biham"
_SHUFFLES = 5
_State = tuple[int, int, int]


class Tiger(BlockHash[_State]):
    block_size = 64
    end_mark = b"\x01"

    def __init__(self) -> None:
        super().__init__(_START)

    def _compress(self, state: _State, block: bytes) -> _State:
        return _compressed(state, block, _boxes())

    def _trailer(self, bit_length: int) -> bytes:
        return struct.pack("<Q", bit_length)

    def _output(self, state: _State) -> bytes:
        return struct.pack("<3Q", *state)


def _compressed(state: _State, block: bytes, boxes: Sequence[Sequence[int]]) -> _State:
    first, second, third, fourth = boxes
    a, b, c = state
    words: Sequence[int] = struct.unpack("<8Q", block)
    for factor in (5, 7, 9):
        if factor != 5:
            words = _scheduled(words)
        for word in words:
            c ^= word
            c0, c1, c2, c3, c4, c5, c6, c7 = c.to_bytes(8, "little")
            a = (a - (first[c0] ^ second[c2] ^ third[c4] ^ fourth[c6])) & _MASK
            b = (b + (fourth[c1] ^ third[c3] ^ second[c5] ^ first[c7])) * factor & _MASK
            a, b, c = b, c, a
    return a ^ state[0], (b - state[1]) & _MASK, (c + state[2]) & _MASK


def _scheduled(words: Sequence[int]) -> Sequence[int]:
    x0, x1, x2, x3, x4, x5, x6, x7 = words
    x0 = (x0 - (x7 ^ 0xA5A5A5A5A5A5A5A5)) & _MASK
    x1 ^= x0
    x2 = (x2 + x1) & _MASK
    x3 = (x3 - (x2 ^ ~x1 << 19)) & _MASK
    x4 ^= x3
    x5 = (x5 + x4) & _MASK
    x6 = (x6 - (x5 ^ (x4 ^ _MASK) >> 23)) & _MASK
    x7 ^= x6
    x0 = (x0 + x7) & _MASK
    x1 = (x1 - (x0 ^ ~x7 << 19)) & _MASK
    x2 ^= x1
    x3 = (x3 + x2) & _MASK
    x4 = (x4 - (x3 ^ (x2 ^ _MASK) >> 23)) & _MASK
    x5 ^= x4
    x6 = (x6 + x5) & _MASK
    x7 = (x7 - (x6 ^ 0x0123456789ABCDEF)) & _MASK
    return x0, x1, x2, x3, x4, x5, x6, x7


@cache
def _boxes() -> list[list[int]]:
    """Every column of every box starts in order, and is shuffled by Tiger itself, using the boxes so far."""
    boxes = [[row * 0x0101010101010101 for row in range(256)] for _ in range(4)]
    state = _START
    for turn, (_, row, box) in enumerate(product(range(_SHUFFLES), range(256), boxes)):
        if turn % 3 == 0:
            state = _compressed(state, _SEED, boxes)
        for column, other in enumerate(state[turn % 3].to_bytes(8, "little")):
            difference = (box[row] ^ box[other]) & 0xFF << 8 * column
            box[row] ^= difference
            box[other] ^= difference
    return boxes
