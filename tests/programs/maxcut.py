"""Weighted max-cut under single flips: one number per edge."""

from dataclasses import dataclass

from verifier import Encoding, Words, encoding


@dataclass(frozen=True)
class MaxCut:
    n: int
    edges: tuple
    weights: tuple
    maximize = True

    def solutions(self):
        return Words((0, 1), self.n)

    def cost(self, side):
        return sum(w for (u, v), w in zip(self.edges, self.weights) if side[u] != side[v])

    @classmethod
    def on_graph(cls, n, edges, number):
        return cls(n, tuple(edges), tuple(number() for _ in edges))


@encoding("flip", problem=MaxCut)
def flip(g):
    return Encoding(g.solutions(), decode=lambda s: s)
