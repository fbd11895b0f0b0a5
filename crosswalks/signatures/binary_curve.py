"""Arithmetic on y² + xy = x³ + ax² + b over GF(2^m). All values are public, so timing is no risk."""

from dataclasses import dataclass
from functools import cached_property

# None is the point at infinity.
Point = tuple[int, int] | None


@dataclass(frozen=True)
class BinaryField:
    """Polynomials over GF(2), as integers, modulo x^degree + (x^k for each k in `terms`) + 1."""

    degree: int
    terms: tuple[int, ...]

    @cached_property
    def mask(self) -> int:
        return (1 << self.degree) - 1

    def multiply(self, x: int, y: int) -> int:
        multiples = [0, x]
        for half in range(1, 8):
            multiples += (multiples[half] << 1, multiples[half] << 1 ^ x)
        product = 0
        for byte in y.to_bytes(self.degree // 8 + 1):
            product = (product << 4 ^ multiples[byte >> 4]) << 4 ^ multiples[byte & 15]
        return self._reduced(product)

    def square(self, x: int) -> int:
        # Squaring puts a zero between the bits, and so does reading them in base 4.
        return self._reduced(int(f"{x:b}", 4))

    def divide(self, x: int, divisor: int) -> int:
        if not divisor:
            raise ZeroDivisionError
        u, v = divisor, sum(1 << k for k in (self.degree, *self.terms, 0))
        g, h = x, 0
        while u != 1:
            shift = u.bit_length() - v.bit_length()
            if shift < 0:
                u, v, g, h, shift = v, u, h, g, -shift
            u ^= v << shift
            g ^= h << shift
        return self._reduced(g)

    def trace(self, x: int) -> int:
        total = x
        for _ in range(self.degree - 1):
            total = self.square(total) ^ x
        return total

    def half_trace(self, x: int) -> int:
        """A root of z² + z = x, if there is one. The degree must be odd."""
        total = x
        for _ in range(self.degree // 2):
            total = self.square(self.square(total)) ^ x
        return total

    def _reduced(self, x: int) -> int:
        while excess := x >> self.degree:
            x = x & self.mask ^ excess
            for k in self.terms:
                x ^= excess << k
        return x


@dataclass(frozen=True)
class Curve:
    field: BinaryField
    a: int
    b: int
    order: int
    compressed_base: int

    @cached_property
    def base(self) -> Point:
        return self.decompress(self.compressed_base)

    def decompress(self, compressed: int) -> Point:
        """The point that DSTU 4145 stores as x with the trace of y/x for its lowest bit, or None."""
        field = self.field
        if not 1 < compressed <= field.mask:
            return None
        x = compressed if field.trace(compressed) == self.a else compressed ^ 1
        right_side = x ^ self.a ^ field.divide(self.b, field.square(x))
        z = field.half_trace(right_side)
        if field.square(z) ^ z != right_side:
            return None
        return x, field.multiply(x, z if field.trace(z) == compressed & 1 else z ^ 1)

    def add(self, p: Point, q: Point) -> Point:
        if p is None or q is None:
            return p or q
        field, (x1, y1), (x2, y2) = self.field, p, q
        if x1 != x2:
            slope = field.divide(y1 ^ y2, x1 ^ x2)
        elif y1 == y2 and x1:
            slope = x1 ^ field.divide(y1, x1)
        else:
            return None
        x = field.square(slope) ^ slope ^ x1 ^ x2 ^ self.a
        return x, field.multiply(slope, x1 ^ x) ^ x ^ y1

    def combine(self, s: int, p: Point, r: int, q: Point) -> Point:
        """sP + rQ, with the doublings shared."""
        addends = (None, p, q, self.add(p, q))
        total: Point = None
        for bit in reversed(range(max(s, r).bit_length())):
            total = self.add(self.add(total, total), addends[s >> bit & 1 | (r >> bit & 1) << 1])
        return total
