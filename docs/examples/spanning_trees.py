"""Minimum spanning trees under edge swap have no traps: spanning trees form a matroid."""

from dataclasses import dataclass
from itertools import combinations

import networkx as nx

from verifier import Encoding, Space, encoding


@dataclass(frozen=True)
class SpanningTree:
    n: int
    weights: tuple  # one for each edge of the complete graph

    def edges(self):
        return list(combinations(range(self.n), 2))

    def solutions(self):
        choices = combinations(self.edges(), self.n - 1)
        return [frozenset(tree) for tree in choices if not tree or nx.is_tree(nx.Graph(tree))]

    def cost(self, tree):
        return sum(weight for edge, weight in zip(self.edges(), self.weights) if edge in tree)

    @classmethod
    def template(cls, n, number):
        return cls(n, tuple(number() for _ in combinations(range(n), 2)))


@encoding("edge-swap", problem=SpanningTree)
def edge_swap(graph):
    """Exchange one edge of the tree for another."""
    trees = graph.solutions()
    space = Space(trees, lambda tree: [other for other in trees if len(other - tree) == 1])
    return Encoding(space, decode=lambda tree: tree)
