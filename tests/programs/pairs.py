"""Tours without a field n: the first field has one length for each pair of cities."""

from dataclasses import dataclass
from itertools import combinations

from verifier import Encoding, Permutations, encoding


@dataclass(frozen=True)
class Tour:
    lengths: tuple
    cities: int

    def solutions(self):
        return Permutations(range(1, self.cities), moves="reverse")

    def cost(self, t):
        d = dict(zip(combinations(range(self.cities), 2), self.lengths))
        return sum(d[min(a, b), max(a, b)] for a, b in zip((0, *t), (*t, 0)) if a != b)

    @classmethod
    def template(cls, n, number):
        return cls(tuple(number() for _ in combinations(range(n), 2)), n)


@encoding("two-opt", problem=Tour)
def two_opt(c):
    return Encoding(c.solutions(), decode=lambda t: t)
