"""Whirlpool, the final version (Barreto and Rijmen, 2003). Its 8 by 8 state is one number, row by row."""

from functools import cache, reduce
from operator import getitem, xor

from crosswalks.checksums.blocks import BlockHash

_ROUNDS = 10
# The two 4-bit boxes from which the S-box is built.
_E = [int(digit, 16) for digit in "1B9CD6F3E874A250"]
_R = [int(digit, 16) for digit in "7CBDE49F638A2510"]
# The first row of the circulant matrix that mixes each row, and the field's polynomial.
_MIXING = (1, 1, 4, 1, 8, 5, 2, 9)
_POLYNOMIAL = 0x11D


class Whirlpool(BlockHash[int]):
    block_size = 64
    end_mark = b"\x80"

    def __init__(self) -> None:
        super().__init__(0)

    def _compress(self, state: int, block: bytes) -> int:
        tables, message = _tables(), int.from_bytes(block, "big")
        key, cipher = state, state ^ message
        for constant in _round_constants():
            key = reduce(xor, map(getitem, tables, key.to_bytes(64, "big")), constant)
            cipher = reduce(xor, map(getitem, tables, cipher.to_bytes(64, "big")), key)
        return state ^ cipher ^ message

    def _trailer(self, bit_length: int) -> bytes:
        return bit_length.to_bytes(32, "big")

    def _output(self, state: int) -> bytes:
        return state.to_bytes(64, "big")


def _substituted(byte: int) -> int:
    high, low = _E[byte >> 4], _E.index(byte & 15)
    mixed = _R[high ^ low]
    return _E[high ^ mixed] << 4 | _E.index(low ^ mixed)


def _product(byte: int, factor: int) -> int:
    result = 0
    while factor:
        if factor & 1:
            result ^= byte
        byte = byte << 1 ^ (_POLYNOMIAL if byte & 0x80 else 0)
        factor >>= 1
    return result


@cache
def _tables() -> list[list[int]]:
    """For each of the 64 cells and each byte in it, what it adds to the state after one round."""
    mixed = [bytes(_product(_substituted(byte), factor) for factor in _MIXING) for byte in range(256)]
    tables = []
    for cell in range(64):
        row, column = divmod(cell, 8)
        shift = 64 * (7 - (row + column) % 8)
        tables.append([int.from_bytes(m[8 - column :] + m[: 8 - column], "big") << shift for m in mixed])
    return tables


@cache
def _round_constants() -> list[int]:
    rows = (bytes(map(_substituted, range(8 * number, 8 * number + 8))) for number in range(_ROUNDS))
    return [int.from_bytes(row.ljust(64, b"\0"), "big") for row in rows]
