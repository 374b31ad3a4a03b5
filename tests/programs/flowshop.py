"""Two-machine flow shop, times[machine][job], under adjacent swaps. No attribute n."""

from dataclasses import dataclass

from verifier import Encoding, Permutations, encoding


@dataclass(frozen=True)
class FlowShop:
    times: tuple

    def solutions(self):
        return Permutations(range(len(self.times[0])), moves="adjacent")

    def cost(self, order):  # total completion time
        a = b = total = 0
        for j in order:
            a += self.times[0][j]
            b = max(a, b) + self.times[1][j]
            total += b
        return total

    @classmethod
    def template(cls, n, number):
        return cls(tuple(tuple(number() for _ in range(n)) for _ in range(2)))


@encoding("adjacent", problem=FlowShop)
def adjacent(s):
    return Encoding(s.solutions(), decode=lambda o: o)
