"""The knapsack problem under four encodings. Which solutions exist depends on the numbers."""

from dataclasses import dataclass
from itertools import product

from verifier import Encoding, Permutations, Words, encoding


@dataclass(frozen=True)
class Knapsack:
    values: tuple
    weights: tuple
    capacity: int
    maximize = True

    def weight(self, x):
        return sum(w for w, b in zip(self.weights, x) if b)

    def solutions(self):
        return [
            x for x in product((0, 1), repeat=len(self.values)) if self.weight(x) <= self.capacity
        ]

    def cost(self, x):
        return sum(v for v, b in zip(self.values, x) if b)

    @classmethod
    def template(cls, n, number):
        return cls(tuple(number() for _ in range(n)), tuple(number() for _ in range(n)), number())


class Penalised(Knapsack):
    def solutions(self):
        return list(product((0, 1), repeat=len(self.values)))

    def cost(self, x):
        over = self.weight(x) - self.capacity
        return -over if over > 0 else super().cost(x)


@encoding("penalty", problem=Penalised)
def penalty(k):
    return Encoding(Words((0, 1), len(k.values)), decode=lambda x: x)


@encoding("death", problem=Knapsack)
def death(k):
    return Encoding(
        Words((0, 1), len(k.values)), decode=lambda x: x if k.weight(x) <= k.capacity else None
    )


@encoding("repair", problem=Knapsack)
def repair(k):
    def decode(x):
        x = list(x)
        for i in sorted(range(len(x)), key=lambda i: k.values[i] / k.weights[i]):
            if k.weight(x) <= k.capacity:
                break
            x[i] = 0
        return tuple(x)

    return Encoding(Words((0, 1), len(k.values)), decode=decode)


@encoding("perm", problem=Knapsack)
def perm(k):
    def decode(order):
        x, load = [0] * len(order), 0
        for i in order:
            if load + k.weights[i] <= k.capacity:
                x[i] = 1
                load += k.weights[i]
        return tuple(x)

    return Encoding(Permutations(range(len(k.values)), moves="swap"), decode=decode)
