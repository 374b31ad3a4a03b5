"""The codes of tsp-subdivision by position: orders count slowly, and the cuts count in binary."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import accumulate, chain, permutations
from math import factorial
from typing import Any, TypeAlias

from verifier.problems.tsp import Tour

Intervals: TypeAlias = tuple[Tour, ...]


class Subdivisions(Sequence[Intervals]):
    def __init__(self, n: int, codes: Callable[[], Iterator[Intervals]], cut: Any) -> None:
        self._n, self._cuts, self._codes, self._cut = n, range(2 ** (n - 1)), codes, cut

    @cached_property
    def _orders(self) -> list[Tour]:
        return list(permutations(range(self._n)))

    def __len__(self) -> int:
        return factorial(self._n) * len(self._cuts)

    def __iter__(self) -> Iterator[Intervals]:
        return self._codes()

    def __getitem__(self, position: Any) -> Any:
        order, cuts = divmod(position, len(self._cuts))
        return self._cut(self._orders[order], cuts)

    def table(self, neighbours: Callable[[Intervals], Iterable[Intervals]]) -> Any:
        """Moves act on places, not cities: those of one order give those of all."""
        import numpy as np

        orders, weights = np.array(self._orders), self._n ** np.arange(self._n)[::-1]
        every = orders @ weights

        @cache
        def reordered(places: Tour) -> Any:
            found = np.searchsorted(every, orders[:, places] @ weights) * len(self._cuts)
            return found.astype(np.int32)

        moved = [[*{*neighbours(self[cuts])}] for cuts in self._cuts]
        table = np.full((len(orders), len(moved), max(map(len, moved))), -1, np.int32)
        for cuts, codes in enumerate(moved):
            for column, code in enumerate(codes):
                new_cuts = sum(1 << end - 1 for end in accumulate(map(len, code[:-1])))
                table[:, cuts, column] = reordered(tuple(chain(*code))) + new_cuts
        return table.reshape(len(self), -1)

    def keys(self, positions: Any) -> Any:
        """The set of intervals, written as each city's successor within its interval."""
        import numpy as np

        orders = np.array(self._orders)
        links = (orders[:, 1:] + 1) * (self._n + 1) ** orders[:, :-1]
        uncut = ~np.array(self._cuts) >> np.arange(self._n - 1)[:, None] & 1
        return (links @ uncut).ravel()[positions]
