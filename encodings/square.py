"""The square encoding of any landscape (section III.B, Definition 3 and Lemma 2)."""

from collections.abc import Iterator
from functools import partial
from operator import gt, lt
from typing import Any

from verifier import Encoding, Erratum, Product, encoding
from verifier.problems import Landscape


def codes(problem: Any) -> Product:
    """Y = X × X. Pairs are adjacent if they are equal in one place and adjacent in the other."""
    return Product(*[problem.solutions()] * 2)


def cover(pair: tuple[Any, ...]) -> tuple[Any, ...]:
    """φ((ξ, x)) = {ξ, x}."""
    return pair


def _components(problem: Any) -> list[list[Any]]:
    import networkx as nx

    space = Product(problem.solutions())
    graph = nx.from_dict_of_lists({point: space.neighbours(point) for point in space})
    return [[x for (x,) in graph if (x,) in part] for part in nx.connected_components(graph)]


def _beaten(problem: Any, wholly: bool) -> Iterator[bool]:
    """For each of several components, whether some point beats all (or else any) of its points."""
    parts, beats = _components(problem), gt if getattr(problem, "maximize", False) else lt
    costs = [[*map(problem.cost, part)] for part in parts] if len(parts) > 1 else []
    for own in costs:
        rivals = (cost for other in costs if not (wholly and other is own) for cost in other)
        yield any((all if wholly else any)(beats(r, cost) for cost in own) for r in rivals)


_disconnected = partial(
    Erratum,
    why="Lemma 2 speaks of an arbitrary landscape, but its proof needs a connected one",
    repair="require a connected landscape",
    smallest=Landscape([0, 1], []),
    kind="corner case",
)
ERRATA = [
    _disconnected(
        property="R1",
        when=lambda problem, variant: len(_components(problem)) > 1,
        condition="the landscape is disconnected",
    ),
    _disconnected(
        property="R2",
        when=lambda p, variant: any(_beaten(p, wholly=True)) or sum(_beaten(p, wholly=False)) > 1,
        condition="no one component holds an optimum and all the non-optimal points",
    ),
    _disconnected(
        property="nsm",
        when=lambda problem, variant: any(_beaten(problem, wholly=True)),
        condition="a component has no optimum",
    ),
]


@encoding("square", label_free=True, claims="Y0 Y1 Y2 F0 R1 R2 nsm", errata=ERRATA)
def square(problem: Any) -> Encoding[tuple[Any, ...], Any]:
    """Pairs of solutions; one of the two makes a move of the problem's own."""
    show = getattr(problem, "show", str)
    return Encoding(
        space=codes(problem),
        cover=cover,
        show=lambda pair: f"({show(pair[0])}, {show(pair[1])})",
        draw=lambda pair: {"groups": [[show(solution)] for solution in pair]},
    )
