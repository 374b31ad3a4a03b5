"""A problem in which node 0 is special, although `direct` is declared label_free."""

from dataclasses import dataclass

from verifier import Subsets


@dataclass(frozen=True)
class MinCut:
    """Minimum s-t cut with s = 0 and t = n - 1; a move takes one inner node across."""

    n: int
    edges: tuple
    caps: tuple

    def solutions(self):
        return Subsets(range(1, self.n - 1))

    def cost(self, inner):
        S = inner | {0}
        return sum(c for (u, v), c in zip(self.edges, self.caps) if (u in S) != (v in S))

    @classmethod
    def on_graph(cls, n, edges, number):
        return cls(n, tuple(edges), tuple(number() for _ in edges))
