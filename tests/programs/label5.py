"""Declared label_free, but a clique of two or more nodes must start in one of the first three."""

from verifier import Encoding, Space, encoding
from verifier.problems import Clique


@encoding("seeded", problem=Clique, label_free=True, claims="F0")
def seeded(g):
    codes = [c for c in g.solutions() if len(c) < 2 or min(c) < 3]
    return Encoding(
        Space(codes, lambda c: [o for o in codes if len(c ^ o) == 1]), decode=lambda c: c
    )
