"""2-opt on the symmetric travelling salesman has no trap on four cities, and has one on five."""

from dataclasses import dataclass
from itertools import combinations

from verifier import Encoding, Permutations, encoding


@dataclass(frozen=True)
class SymmetricTour:
    n: int
    lengths: tuple  # one for each pair of cities

    def solutions(self):
        """Tours start at city 0, which is left out."""
        return Permutations(range(1, self.n), moves="reverse")

    def cost(self, tour):
        length = dict(zip(combinations(range(self.n), 2), self.lengths))
        return sum(length[min(a, b), max(a, b)] for a, b in zip((0, *tour), (*tour, 0)) if a != b)

    @classmethod
    def template(cls, n, number):
        return cls(n, tuple(number() for _ in combinations(range(n), 2)))


@encoding("two-opt", problem=SymmetricTour)
def two_opt(cities):
    """Reverse a stretch of the tour, which exchanges two of its edges."""
    return Encoding(cities.solutions(), decode=lambda tour: tour)
