"""Maximum matching: disjoint edges that leave the fewest nodes unmatched."""

from collections.abc import Callable

from verifier.model.sketch import Sketch
from verifier.model.spaces.subsets import Subsets
from verifier.problems.fields import Edge
from verifier.problems.graph import GraphProblem

MAX_NODES_FOR_OPTIMUM = 2000


class Matching(GraphProblem):
    """A solution is a frozen set of edges (u, v) with u < v; a move adds or removes one."""

    problem_name = "matching"

    def solutions(self) -> Subsets[Edge]:
        return Subsets(self.edges, can_add=_disjoint_from)

    def cost(self, matching: frozenset[Edge]) -> int:
        return self.n - 2 * len(matching)

    def optimum(self) -> int | None:
        import networkx as nx

        if self.n > MAX_NODES_FOR_OPTIMUM:
            return None
        return self.n - 2 * len(nx.max_weight_matching(self.networkx()))

    def show(self, matching: frozenset[Edge]) -> str:
        return self.show_edges(matching)

    def draw(self, matching: frozenset[Edge]) -> Sketch:
        return self.draw_marked({node for edge in matching for node in edge}, matching)


def _disjoint_from(matching: frozenset[Edge]) -> Callable[[Edge], bool]:
    return {node for edge in matching for node in edge}.isdisjoint
