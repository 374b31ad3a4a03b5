from collections.abc import Callable
from typing import Any

from verifier import Encoding, Erratum, Product, encoding
from verifier.problems import Landscape


def _components(problem: Any) -> list[list[bool]]:
    """For each component of the problem's own landscape, which of its points are optimal."""
    import networkx as nx

    space = Product(problem.solutions())
    graph = nx.from_dict_of_lists({point: space.neighbours(point) for point in space})
    cost = {point: problem.cost(*point) for point in graph}
    best = (max if getattr(problem, "maximize", False) else min)(cost.values())
    return [[cost[point] == best for point in part] for part in nx.connected_components(graph)]


def _splits_descents(parts: list[list[bool]]) -> bool:
    unsolved = [part for part in parts if not all(part)]
    return len(unsolved) > 1 or not all(map(any, unsolved))


def _disconnected(name: str, fails: Callable[[list[list[bool]]], bool], condition: str) -> Erratum:
    return Erratum(
        property=name,
        when=lambda problem, variant: fails(_components(problem)),
        condition=condition,
        why="Lemma 2 speaks of an arbitrary landscape, but its proof needs a connected one",
        repair="require a connected landscape",
        smallest=Landscape([0, 1], []),
        kind="corner case",
    )


@encoding(
    "square",
    label_free=True,
    claims="Y0 Y1 Y2 F0 R1 R2 nsm",
    errata=[
        _disconnected("R1", lambda parts: len(parts) > 1, "the landscape is disconnected"),
        _disconnected(
            "R2",
            _splits_descents,
            "no one component holds an optimum and all the non-optimal points",
        ),
        _disconnected("nsm", lambda parts: not all(map(any, parts)), "a component has no optimum"),
    ],
)
def square(problem: Any) -> Encoding[tuple[Any, ...], Any]:
    """Pairs of solutions; one of the two makes a move of the problem's own."""
    solutions, show = problem.solutions(), getattr(problem, "show", str)
    return Encoding(
        space=Product(solutions, solutions),
        cover=lambda pair: pair,
        show=lambda pair: f"({show(pair[0])}, {show(pair[1])})",
        draw=lambda pair: {"groups": [[show(solution)] for solution in pair]},
    )
