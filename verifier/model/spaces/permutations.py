"""Orders of items."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations, permutations
from random import Random

from verifier.model.errors import unknown
from verifier.model.spaces.space import Space, T, distinct


class Permutations(Space[tuple[T, ...]]):
    """Orders of the items. A move swaps any two, swaps adjacent ones, or reverses a run."""

    MOVES = ("swap", "adjacent", "reverse")

    def __init__(self, items: Iterable[T], *, moves: str = "swap") -> None:
        if moves not in self.MOVES:
            raise unknown("kind of moves", moves, self.MOVES)
        self._items, self._moves = distinct(items, "item"), moves
        n = len(self._items)
        super().__init__(
            lambda: permutations(self._items),
            size=lambda: math.factorial(n),
            random=lambda rng: tuple(rng.sample(self._items, n)),
        )

    @cached_property
    def _spans(self) -> Sequence[tuple[int, int]]:
        n = len(self._items)
        if self._moves == "adjacent":
            return [(i, i + 1) for i in range(n - 1)]
        return list(combinations(range(n), 2))

    def _moved(self, order: tuple[T, ...], i: int, j: int) -> tuple[T, ...]:
        between = order[j - 1 : i : -1] if self._moves == "reverse" else order[i + 1 : j]
        return (*order[:i], order[j], *between, order[i], *order[j + 1 :])

    def neighbours(self, code: tuple[T, ...]) -> list[tuple[T, ...]]:
        return [self._moved(code, i, j) for i, j in self._spans]

    def random_neighbour(self, code: tuple[T, ...], rng: Random) -> tuple[T, ...]:
        return self._moved(code, *rng.choice(self._spans)) if self._spans else code
