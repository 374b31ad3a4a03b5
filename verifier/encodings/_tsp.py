"""What the two encodings of the travelling salesman share."""

from collections.abc import Callable, Iterable
from itertools import permutations
from math import factorial
from typing import TypeAlias

from verifier import Space
from verifier.problems import TravellingSalesman

Tour: TypeAlias = tuple[int, ...]


def solutions(tsp: TravellingSalesman, variant: str | None) -> Space[Tour] | None:
    if variant != "cyclic":
        return None
    return Space(
        lambda: ((0, *rest) for rest in permutations(range(1, tsp.n))), size=factorial(tsp.n - 1)
    )


def normal_form(variant: str | None) -> Callable[[Iterable[int]], Tour]:
    """The solution that an order of the cities stands for."""
    return _from_first_city if variant == "cyclic" else tuple


def _from_first_city(cities: Iterable[int]) -> Tour:
    order = tuple(cities)
    start = order.index(0)
    return order[start:] + order[:start]


def extend_by_nearest(tsp: TravellingSalesman, tour: list[int], parts: Iterable[Tour]) -> list[int]:
    """Append the parts, each time the one that begins nearest. Ties go to the earlier part."""
    left = list(parts)
    while left:
        part = min(left, key=lambda p: tsp.distances[tour[-1]][p[0]]) if tour else left[0]
        left.remove(part)
        tour += part
    return tour
