"""All instances of a size, as families with free positive numbers, and what "smaller" means."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations, count, islice, pairwise
from math import comb
from typing import Any, TypeAlias

from verifier.model.costs import NUMBER, parse_number
from verifier.model.encoding import Definition
from verifier.model.errors import LimitError, users_code
from verifier.model.problem import Instance, hook, instance_to_json, size_of
from verifier.model.values import Json

Edges: TypeAlias = tuple[tuple[int, int], ...]

ATLAS_NODES = 7
LABELLED_NODES = 6


def simplicity(instance: Instance) -> tuple[Any, ...]:
    """The one order of instances, smallest first.

    By size n, then by how many numbers the JSON form has (so: fewer edges), then by the sum of
    their absolute values, then by those numbers from the left.
    """
    numbers = list(_numbers(instance_to_json(instance)))
    return size_of(instance), len(numbers), sum(map(abs, numbers)), numbers


def _numbers(data: Json) -> Iterator[Any]:
    if isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from _numbers(item)
    elif isinstance(data, str) and NUMBER.fullmatch(data):
        yield parse_number(data)
    elif isinstance(data, int):
        yield data


@dataclass(frozen=True)
class Family:
    """The instances ``template(number)``, where each call of ``number`` gives a positive number."""

    template: Callable[[Callable[[], Any]], Instance]

    def instance(self, numbers: Sequence[Any]) -> Instance:
        with users_code(lambda: "filling in the problem's template"):
            return self.template(iter(numbers).__next__)

    @property
    def unknowns(self) -> int:
        calls = count(1)
        with users_code(lambda: "filling in the problem's template"):
            self.template(calls.__next__)
        return next(calls) - 1

    @property
    def simplest(self) -> Instance:
        return self.instance([1] * self.unknowns)

    def ascending(self) -> Iterator[Instance]:
        """Its instances of positive integers, by their sum and then from the left."""
        unknowns = self.unknowns
        if not unknowns:
            yield self.simplest
            return
        for total in count(unknowns):
            for cuts in combinations(range(1, total), unknowns - 1):
                yield self.instance([b - a for a, b in pairwise((0, *cuts, total))])

    def first(self, most: int) -> list[Instance]:
        return list(islice(self.ascending(), most))


def families(definition: Definition, problem: type, n: int) -> list[Family]:
    """Together they hold every instance of size n. Empty if the problem does not say how."""
    if on_graph := hook(problem, "on_graph"):
        graphs = unlabelled_graphs(n) if definition.label_free else labelled_graphs(n)
        return [Family(partial(on_graph, n, edges)) for edges in graphs]
    template = hook(problem, "template")
    return [Family(partial(template, n))] if template else []


def _by_simplicity(edges: Edges) -> tuple[Any, ...]:
    return len(edges), sum(map(sum, edges)), edges


def labelled_graphs(n: int) -> list[Edges]:
    if n > LABELLED_NODES:
        raise LimitError(
            f"there are 2^{comb(n, 2)} graphs on {n} numbered nodes; "
            f"an encoding that is label_free can go on to {ATLAS_NODES} nodes"
        )
    pairs = list(combinations(range(n), 2))
    graphs = (edges for size in range(len(pairs) + 1) for edges in combinations(pairs, size))
    return sorted(graphs, key=_by_simplicity)


@cache
def unlabelled_graphs(n: int) -> list[Edges]:
    """One of each isomorphism class from the networkx atlas, with its busiest nodes first."""
    if n > ATLAS_NODES:
        raise LimitError(f"the atlas of all graphs ends at {ATLAS_NODES} nodes")
    graphs = []
    for graph in (graph for graph in _atlas() if len(graph) == n):
        place = {node: i for i, node in enumerate(sorted(graph, key=graph.degree, reverse=True))}
        ends = ((place[u], place[v]) for u, v in graph.edges)
        graphs.append(tuple(sorted((min(edge), max(edge)) for edge in ends)))
    return sorted(graphs, key=_by_simplicity)


@cache
def _atlas() -> list[Any]:
    import networkx as nx

    return list(nx.graph_atlas_g())
