from collections.abc import Callable
from functools import lru_cache
from itertools import combinations
from operator import mul
from typing import Any

from verifier import Claim, Encoding, Erratum, Subsets, encoding
from verifier.encodings import _npp as shared
from verifier.encodings._npp import Signs
from verifier.problems import NumberPartitioning

Forest = frozenset[tuple[int, int]]


@lru_cache(maxsize=8)
def two_colouring(n: int, forest: Forest) -> tuple[tuple[int, ...], Signs]:
    """Each number's tree, and its sign relative to the first number of that tree."""
    around: list[list[int]] = [[] for _ in range(n)]
    for u, v in forest:
        around[u].append(v)
        around[v].append(u)
    tree, sign, trees = [0] * n, [0] * n, 0
    for root in range(n):
        if not sign[root]:
            sign[root], reached = 1, [root]
            for u in reached:
                tree[u] = trees
                for v in around[u]:
                    if not sign[v]:
                        sign[v] = -sign[u]
                        reached.append(v)
            trees += 1
    return tuple(tree), tuple(sign)


def coarse_grain(
    npp: NumberPartitioning, forest: Forest
) -> tuple[NumberPartitioning, Callable[[Signs], Signs]]:
    """The instance with one number per tree, the difference of its two sides, and the map back."""
    return shared.merge(npp, *two_colouring(npp.n, forest))


def _count_forests(n: int) -> int:
    """Takács's formula for the forests on n labelled nodes."""
    from sympy import hermite_prob

    return int(hermite_prob(n, n + 1) - n * hermite_prob(n - 1, n + 1))


@encoding(
    "npp-forest",
    problem=NumberPartitioning,
    variants=shared.VARIANTS,
    claims=["Y0 Y1 Y3 R1 R2 R3 nsm", Claim("Y2 F0", shared.unsigned, "unless signed")],
    errata=[
        Erratum(
            property="Y2",
            when=lambda npp, variant: variant is None and npp.n >= 2,
            condition="n ≥ 2",
            why="a tree has an edge, so none encodes the all-plus vector",
            repair="--variant proper drops that vector",
            smallest=NumberPartitioning([1, 1]),
            repaired="proper",
            kind="corner case",
        ),
        Erratum(
            property="F0",
            when=lambda npp, variant: variant is None and shared.all_plus_margin(npp) > 0,
            condition="the all-plus vector is the only optimum, which takes a negative number",
            why="a tree has an edge, so none encodes the all-plus vector",
            repair="--variant proper drops that vector",
            smallest=NumberPartitioning([1, -1]),
            repaired="proper",
            kind="corner case",
        ),
    ],
)
def forest(npp: NumberPartitioning, variant: str | None) -> Encoding[Forest, Signs]:
    """Forests on the numbers; an edge forces opposite signs."""
    n = npp.n

    def joins_two_trees(forest: Forest) -> Callable[[tuple[int, int]], bool]:
        tree, _ = two_colouring(n, forest)
        return lambda edge: tree[edge[0]] != tree[edge[1]]

    @lru_cache(maxsize=4096)
    def colourings(tree: tuple[int, ...], sign: Signs) -> frozenset[Signs]:
        flips = shared.sign_vectors(max(tree) + 1, "signed" if variant == "signed" else None)
        vectors = frozenset(tuple(map(mul, flip, sign)) for flip in shared.spread(flips, tree))
        return vectors - {(1,) * n} if variant == "proper" else vectors

    def cover_keys(masks: Any) -> Any:
        from verifier.encodings._forest_keys import colouring_keys

        return colouring_keys(n, masks)

    return Encoding(
        space=Subsets(
            combinations(range(n), 2), can_add=joins_two_trees, size=lambda: _count_forests(n)
        ),
        cover=lambda forest: colourings(*two_colouring(n, forest)),
        solutions=shared.solutions(npp, variant),
        show=lambda forest: "{" + ", ".join(f"{u + 1}-{v + 1}" for u, v in sorted(forest)) + "}",
        draw=lambda forest: {"labels": npp.labels(), "marked_edges": sorted(forest)},
        cover_keys=cover_keys,
        heuristics=shared.heuristics(lambda forest: coarse_grain(npp, forest), variant),
    )
