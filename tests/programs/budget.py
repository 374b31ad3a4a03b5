"""Maximal matchings that stay under a budget, as cheap as possible; a move exchanges one edge."""

from dataclasses import dataclass
from itertools import combinations

from verifier import Encoding, Space, encoding


@dataclass(frozen=True)
class Budgeted:
    n: int
    edges: tuple
    prices: tuple
    budget: int

    def solutions(self):
        def ends(m):
            return [v for e in m for v in e]

        all_ = (frozenset(m) for k in range(self.n // 2 + 1) for m in combinations(self.edges, k))
        maximal = [
            m
            for m in all_
            if len(set(ends(m))) == 2 * len(m) and all(set(e) & set(ends(m)) for e in self.edges)
        ]
        return [m for m in maximal if self.cost(m) < self.budget]

    def cost(self, m):
        return sum(p for e, p in zip(self.edges, self.prices) if e in m)

    @classmethod
    def on_graph(cls, n, edges, number):
        return cls(n, tuple(edges), tuple(number() for _ in edges), number())


@encoding("exchange", problem=Budgeted)
def exchange(g):
    X = g.solutions()
    return Encoding(
        Space(X, lambda m: [o for o in X if len(m - o) == len(o - m) == 1]), decode=lambda m: m
    )
