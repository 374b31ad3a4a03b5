from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import accumulate, chain, pairwise, permutations, starmap
from math import factorial
from random import Random
from typing import Any

from verifier import Encoding, Erratum, Permutations, Space, encoding
from verifier.encodings import _tsp as shared
from verifier.encodings._tsp import Tour
from verifier.problems import TravellingSalesman

Intervals = tuple[Tour, ...]


class _IntervalTour(TravellingSalesman):
    """A tour of one interval still has to close, so a 1 x 1 matrix keeps its diagonal."""

    def cost(self, tour: Tour) -> Any:
        return super().cost(tour) if self.n > 1 else self.distances[0][0]


def coarse_grain(
    tsp: TravellingSalesman, code: Intervals
) -> tuple[TravellingSalesman, Callable[[Tour], Tour]]:
    """The instance with one city per interval under the paper's d', and the map back."""

    def road(a: int, b: int) -> Any:
        return tsp.distances[a][b] if a != b else 0

    half = {part: sum(road(*step) for step in pairwise(part)) * Fraction(1, 2) for part in code}
    smaller = _IntervalTour([[road(p[-1], q[0]) + half[p] + half[q] for q in code] for p in code])
    return smaller, lambda order: tuple(city for index in order for city in code[index])


def _ring(code: Intervals) -> Intervals:
    """The rotation that starts with the first city's interval."""
    start = next(index for index, part in enumerate(code) if 0 in part)
    return code[start:] + code[:start]


@cache
def _spans(n: int, cuts: int) -> list[slice]:
    ends = [i for i in range(1, n) if cuts >> i - 1 & 1]
    return list(starmap(slice, pairwise([0, *ends, n])))


def _cut(order: Tour, cuts: int) -> Intervals:
    return tuple(map(order.__getitem__, _spans(len(order), cuts)))


def _space(n: int, variant: str | None) -> Space[Intervals]:
    cyclic = variant == "cyclic"
    moves = {"adjacent": "adjacent", "reversals": "reverse"}.get(variant or "", "swap")
    reorderings: Any = cache(lambda m: Permutations(range(m), moves=moves))

    def codes() -> Iterator[Intervals]:
        every = (_cut(o, cuts) for o in permutations(range(n)) for cuts in range(2 ** (n - 1)))
        return (code for code in every if not cyclic or 0 in code[0])

    def changes(code: Intervals) -> Iterator[Intervals]:
        for i, part in enumerate(code):
            for cut in range(1, len(part)):
                yield (*code[:i], part[:cut], part[cut:], *code[i + 1 :])
        for i in range(len(code) - 1):
            yield (*code[:i], code[i] + code[i + 1], *code[i + 2 :])
        if cyclic and len(code) > 1:
            yield (code[-1] + code[0], *code[1:-1])
        yield from (
            permutations(code)
            if variant == "any-order"
            else reorderings(len(code)).neighbours(code)
        )

    def neighbours(code: Intervals) -> Iterator[Intervals]:
        return filter(code.__ne__, map(_ring, changes(code)) if cyclic else changes(code))

    def random(rng: Random) -> Intervals:
        while True:
            code = _cut(tuple(rng.sample(range(n), n)), rng.getrandbits(n - 1))
            if not cyclic or 0 in code[0]:
                return code

    def table() -> Any:
        """Moves act on places, not cities: those of one order give those of all."""
        import numpy as np

        orders, weights = np.array(list(permutations(range(n)))), n ** np.arange(n)[::-1]
        every = orders @ weights
        moved = [[*{*neighbours(_cut(tuple(range(n)), cuts))}] for cuts in range(2 ** (n - 1))]
        found = np.full((len(orders), len(moved), max(map(len, moved))), -1, np.int32)
        for cuts, codes in enumerate(moved):
            for column, code in enumerate(codes):
                order = np.searchsorted(every, orders[:, [*chain(*code)]] @ weights)
                new_cuts = sum(1 << end - 1 for end in accumulate(map(len, code[:-1])))
                found[:, cuts, column] = order * len(moved) + new_cuts
        return found.reshape(len(orders) * len(moved), -1)

    hinted = variant not in ("cyclic", "any-order")  # rotated, or mostly padding
    size = factorial(n - 1) * (2**n - 1) if cyclic else factorial(n) * 2 ** (n - 1)
    return Space(codes, neighbours, size=size, random=random, table=table if hinted else None)


@encoding(
    "tsp-subdivision",
    problem=TravellingSalesman,
    variants={
        "adjacent": "only consecutive intervals are swapped",
        "reversals": "the order of a run of intervals is reversed",
        "any-order": "the intervals are put in any order",
        "cyclic": "tours are taken up to rotation, and the last interval can join the first",
    },
    claims="all",
    errata=[
        Erratum(
            property="R3",
            when=lambda tsp, variant: variant == "cyclic" and tsp.n >= 3,
            condition="tours are taken up to rotation, and n ≥ 3",
            why="one interval and two intervals cover the same single tour",
            repair="read tours as orders, which is the default",
            smallest=TravellingSalesman([[0, 1, 1], [1, 0, 1], [1, 1, 0]]),
            variant="cyclic",
            kind="reading",
        )
    ],
)
def subdivision(tsp: TravellingSalesman, variant: str | None) -> Encoding[Intervals, Tour]:
    """An order of the cities cut into intervals, which may be visited in any order."""
    as_solution = shared.normal_form(variant)

    @cache
    def tours(parts: frozenset[Tour]) -> frozenset[Tour]:
        return frozenset(map(as_solution, map(chain.from_iterable, permutations(parts))))

    return Encoding(
        space=_space(tsp.n, variant),
        cover=lambda code: tours(frozenset(code)),
        solutions=shared.solutions(tsp, variant),
        show=lambda code: "|".join(map(tsp.show, code)),
        draw=lambda code: {"groups": [[tsp.show(part)] for part in code], "joined_by": "|"},
        heuristics={"nearest": lambda code: as_solution(shared.extend_by_nearest(tsp, [], code))},
    )
