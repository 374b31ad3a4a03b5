"""What the two encodings of number partitioning share: variants, coarse-graining, heuristics."""

import heapq
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice, product
from math import lcm
from operator import itemgetter
from typing import Any, TypeAlias

from verifier import Space
from verifier.problems import NumberPartitioning

Signs: TypeAlias = tuple[int, ...]
Coarse: TypeAlias = tuple[NumberPartitioning, Callable[[Signs], Signs]]

VARIANTS = {
    "signed": "all 2^n sign vectors, so a split and its mirror image are two solutions",
    "proper": "without the all-plus vector",
}


def unsigned(npp: NumberPartitioning, variant: str | None) -> bool:
    return variant != "signed"


def sign_vectors(n: int, variant: str | None) -> Iterable[Signs]:
    vectors = product((1, -1) if variant == "signed" else (1,), *[(1, -1)] * (n - 1))
    return islice(vectors, 1, None) if variant == "proper" else vectors


def solutions(npp: NumberPartitioning, variant: str | None) -> Space[Signs]:
    count = 2**npp.n if variant == "signed" else 2 ** (npp.n - 1) - (variant == "proper")
    return Space(lambda: sign_vectors(npp.n, variant), size=count)


def spread(vectors: Iterable[Signs], group: Sequence[int]) -> Iterable[Signs]:
    """From one sign per group to one per number."""
    return map(itemgetter(*group), vectors) if len(group) > 1 else vectors


def all_plus_margin(npp: NumberPartitioning) -> Any:
    """How much better the all-plus vector is than the best other one; 0 if there is no other."""
    all_plus = npp.cost((1,) * npp.n)
    return min(map(npp.cost, sign_vectors(npp.n, "proper")), default=all_plus) - all_plus


def merge(npp: NumberPartitioning, group: Sequence[int], sign: Signs) -> Coarse:
    """One number per group, the size of its signed sum, and the map from solutions back."""
    sums = [0] * (max(group) + 1)
    for number, index, side in zip(npp.numbers, group, sign):
        sums[index] += side * number
    facing = [1 if total >= 0 else -1 for total in sums]

    def lift(coarse: Signs) -> Signs:
        signs = [coarse[index] * facing[index] * side for index, side in zip(group, sign)]
        return tuple([signs[0] * side for side in signs])

    return NumberPartitioning([side * total for side, total in zip(facing, sums)]), lift


def differencing(numbers: Sequence[Any]) -> Signs:
    """Karmarkar-Karp: put the two largest on opposite sides and keep their difference."""
    heap = sorted((-number, index) for index, number in enumerate(numbers))
    opposite = []
    while len(heap) > 1:
        (larger, kept), (smaller, dropped) = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (larger - smaller, kept))
        opposite.append((kept, dropped))
    signs = [1] * len(numbers)
    for kept, dropped in reversed(opposite):
        signs[dropped] = -signs[kept]
    return tuple(signs)


def greedy(numbers: Sequence[Any]) -> Signs:
    """The largest number left goes to the lighter side."""
    signs, excess = [1] * len(numbers), 0
    for index in sorted(range(len(numbers)), key=lambda index: -numbers[index]):
        signs[index] = -1 if excess > 0 else 1
        excess += signs[index] * numbers[index]
    return tuple(signs)


def heuristics(
    coarse_grain: Callable[[Any], Coarse], variant: str | None
) -> dict[str, Callable[[Any], Signs]]:
    def lifted(solve: Callable[[Sequence[Any]], Signs]) -> Callable[[Any], Signs]:
        def choose(code: Any) -> Signs:
            smaller, lift = coarse_grain(code)
            coarse = list(solve(smaller.numbers))
            signs = lift(tuple(coarse))
            if variant == "proper" and -1 not in signs:  # only with numbers that are not positive
                coarse[min(range(smaller.n), key=smaller.numbers.__getitem__)] *= -1
                signs = lift(tuple(coarse))
            return signs

        return choose

    return {"kk": lifted(differencing), "greedy": lifted(greedy)}


def fast_differencing(npp: NumberPartitioning, variant: str | None) -> Mapping[str | None, Any]:
    """The compiled walk under ``kk``, where machine integers hold every sum exactly."""
    if variant == "proper" or not all(hasattr(type(a), "denominator") for a in npp.numbers):
        return {}
    scale = lcm(*(number.denominator for number in npp.numbers))
    integers = [int(number * scale) for number in npp.numbers]
    if sum(map(abs, integers)) >= 2**62:
        return {}

    def fast_walk(word: tuple[int, ...], steps: int, seed: int) -> tuple[tuple[int, ...], int]:
        from verifier.encodings._differencing_steps import walk

        return walk(integers, word, steps, seed)

    return {"kk": fast_walk}
