"""A step of 0/1 genes that forgets the bounds, so half of the moves leave the space."""

from dataclasses import dataclass
from itertools import product

from verifier import Encoding, Space, encoding


@dataclass(frozen=True)
class Linear:
    weights: tuple

    def solutions(self):
        return list(product((0, 1), repeat=len(self.weights)))

    def cost(self, x):
        return sum(w * gene for w, gene in zip(self.weights, x))

    @classmethod
    def template(cls, n, number):
        return cls(tuple(number() for _ in range(n)))


@encoding("step", problem=Linear)
def step(p):
    def moves(x):
        return [(*x[:k], x[k] + d, *x[k + 1 :]) for k in range(len(x)) for d in (-1, 1)]

    return Encoding(Space(p.solutions(), moves), decode=lambda x: x)
