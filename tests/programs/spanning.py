"""Node-weighted Hamiltonian paths on a given graph; a move reverses the path's tail."""

from dataclasses import dataclass
from itertools import pairwise, permutations

from verifier import Encoding, Space, encoding


@dataclass(frozen=True)
class Latency:
    n: int
    edges: tuple
    weights: tuple

    def solutions(self):
        E = set(self.edges)
        return [
            p
            for p in permutations(range(self.n))
            if all((min(e), max(e)) in E for e in pairwise(p))
        ]

    def cost(self, path):
        return sum(i * self.weights[v] for i, v in enumerate(path))

    @classmethod
    def on_graph(cls, n, edges, number):
        return cls(n, tuple(edges), tuple(number() for _ in range(n)))


@encoding("rotate", problem=Latency)
def rotate(g):
    paths = g.solutions()
    return Encoding(
        Space(paths, lambda p: [q for i in range(g.n - 1) if (q := p[:i] + p[i:][::-1]) in paths]),
        decode=lambda p: p,
    )
