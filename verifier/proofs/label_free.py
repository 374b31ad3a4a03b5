"""Testing the declaration that an encoding does not depend on how a graph's nodes are numbered."""

from collections.abc import Iterator
from functools import partial
from itertools import permutations
from typing import Any

from verifier.engines.planning import TINY, Limits
from verifier.model.case import Case
from verifier.model.errors import InputError, LimitError, NoSolutionError
from verifier.model.problem import describe, hook
from verifier.proofs.families import Family, unlabelled_graphs
from verifier.properties.definitions import DECIDE
from verifier.properties.verdicts import landscape_of

TESTED_NODES = 4
_verified: set[tuple[Any, ...]] = set()


def verify_label_free(example: Case, n: int) -> None:
    """Every numbering of every graph of up to four nodes must give the same counts and verdicts."""
    on_graph = hook(type(example.instance), "on_graph")
    if not on_graph or not example.definition.label_free:
        return
    for nodes in range(2, min(n, TESTED_NODES) + 1):
        key = example.definition.token, example.problem, example.variant, nodes
        if key in _verified:
            continue
        for edges in unlabelled_graphs(nodes):
            found = {}
            for renumbered in _numberings(nodes, edges):
                instance = Family(partial(on_graph, nodes, renumbered)).simplest
                found[_outline(Case(example.definition, instance, example.variant))] = instance
            if len(found) > 1:
                one, other, *_ = map(describe, found.values())
                raise InputError(
                    f"{example.title} is declared label_free, but it differs between {one}; and "
                    f"{other}"
                )
        _verified.add(key)


def _numberings(n: int, edges: Any) -> Iterator[Any]:
    orders = permutations(range(n))
    images = {tuple(sorted((min(p[u], p[v]), max(p[u], p[v])) for u, v in edges)) for p in orders}
    return iter(sorted(images))


def _outline(case: Case) -> tuple[Any, ...]:
    try:
        land = landscape_of(case, Limits("networkx", TINY // 10).plan(case))
    except (NoSolutionError, LimitError):
        return ()
    sizes = sorted(map(len, land.structure.covers.covers))
    counts = land.structure.codes, land.structure.edges, land.optimal_codes, land.strict_minima
    return *counts, tuple(sizes), *(decide(land) is None for decide in DECIDE.values())
