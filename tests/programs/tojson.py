"""The tutorial's problem with its own to_json."""

from dataclasses import asdict, dataclass

from verifier import Encoding, Space, encoding


@dataclass(frozen=True)
class Pick:
    prices: tuple

    def solutions(self):
        return range(len(self.prices))

    def cost(self, i):
        return self.prices[i]

    @classmethod
    def template(cls, n, number):
        return cls(tuple(number() for _ in range(n)))

    def to_json(self):
        return asdict(self)


@encoding("any", problem=Pick)
def anyone(p):
    return Encoding(
        Space(p.solutions(), lambda i: [j for j in p.solutions() if j != i]), decode=lambda i: i
    )
