"""Binary coding puts traps into a unimodal function, and Gray coding does not.

In a Gray code consecutive integers differ in one bit, so every step towards the minimum is a move.
"""

from dataclasses import dataclass
from itertools import accumulate
from operator import xor

from verifier import Encoding, Words, encoding


@dataclass(frozen=True)
class Valley:
    n: int  # bits
    lowest: int

    def solutions(self):
        return range(2**self.n)

    def cost(self, x):
        return (x - self.lowest) ** 2

    @classmethod
    def random(cls, n, rng):
        return cls(n, rng.randrange(2**n))


def value(bits):
    return int("".join(map(str, bits)), 2)


@encoding("binary", problem=Valley)
def binary(valley):
    """The bits are the integer's binary digits."""
    return Encoding(Words((0, 1), valley.n), decode=value)


@encoding("gray", problem=Valley)
def gray(valley):
    """The bits are the integer's reflected Gray code."""
    return Encoding(Words((0, 1), valley.n), decode=lambda bits: value(accumulate(bits, xor)))
