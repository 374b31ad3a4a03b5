"""A user's problem and encodings, written against the release 6fd9873."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from verifier import Claim, Encoding, Erratum, Space, encoding


@dataclass(frozen=True)
class PickTwo:
    prices: tuple
    discount: Fraction = Fraction(1, 2)

    def solutions(self):
        return [frozenset(pair) for pair in combinations(range(len(self.prices)), 2)]

    def cost(self, pair):
        return sum(self.prices[item] for item in pair) - self.discount

    @classmethod
    def template(cls, n, number):
        return cls(tuple(number() for _ in range(n)))


@encoding("slide", problem=PickTwo)
def slide(shop):
    pairs, steps = shop.solutions(), [{i, i + 1} for i in range(len(shop.prices))]
    space = Space(pairs, lambda pair: [other for other in pairs if pair ^ other in steps])
    return Encoding(space, decode=lambda pair: pair)


@encoding(
    "swap",
    problem=PickTwo,
    claims=["Y1 Y3", Claim("nsm", lambda shop, variant: len(shop.prices) > 2, "if n > 2")],
    errata=[
        Erratum(
            property="Y3",
            when=lambda shop, variant: len(shop.prices) > 2,
            condition="n > 2",
            why="a code is one pair",
            repair="drop the claim",
            smallest=PickTwo((1, 1, 1)),
        )
    ],
)
def swap(shop):
    pairs = shop.solutions()
    space = Space(pairs, lambda pair: [other for other in pairs if len(pair ^ other) == 2])
    return Encoding(space, decode=lambda pair: pair)
