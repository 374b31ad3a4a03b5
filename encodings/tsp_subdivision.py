from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import chain, pairwise, permutations
from math import factorial
from random import Random
from typing import Any

from verifier import Encoding, Erratum, Permutations, Space, encoding
from verifier.encodings import _tsp as shared
from verifier.encodings._intervals import Intervals, Subdivisions, cut
from verifier.encodings._tsp import Tour
from verifier.problems import TravellingSalesman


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


def _space(n: int, variant: str | None) -> Space[Intervals]:
    cyclic = variant == "cyclic"
    moves = {"adjacent": "adjacent", "reversals": "reverse"}.get(variant or "", "swap")
    reorderings: Any = cache(lambda m: Permutations(range(m), moves=moves))

    def changes(code: Intervals) -> Iterator[Intervals]:
        for i, part in enumerate(code):
            for end in range(1, len(part)):
                yield (*code[:i], part[:end], part[end:], *code[i + 1 :])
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
            code = cut(tuple(rng.sample(range(n), n)), rng.getrandbits(n - 1))
            if not cyclic or 0 in code[0]:
                return code

    every = Subdivisions(n)
    return Space(
        (lambda: (code for code in every if 0 in code[0])) if cyclic else every,
        neighbours,
        size=factorial(n - 1) * (2**n - 1) if cyclic else factorial(n) * 2 ** (n - 1),
        random=random,
        # Rings are rotated after a move, and a table for any-order would be mostly padding.
        table=None if variant in ("cyclic", "any-order") else lambda: every.table(neighbours),
    )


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
    as_solution, space = shared.normal_form(variant), _space(tsp.n, variant)

    @cache
    def tours(parts: frozenset[Tour]) -> frozenset[Tour]:
        return frozenset(map(as_solution, map(chain.from_iterable, permutations(parts))))

    return Encoding(
        space=space,
        cover=lambda code: tours(frozenset(code)),
        solutions=shared.solutions(tsp, variant),
        show=lambda code: "|".join(map(tsp.show, code)),
        draw=lambda code: {"groups": [[tsp.show(part)] for part in code], "joined_by": "|"},
        cover_keys=Subdivisions(tsp.n).keys if space.table else None,
        heuristics={"nearest": lambda code: as_solution(shared.extend_by_nearest(tsp, [], code))},
    )
