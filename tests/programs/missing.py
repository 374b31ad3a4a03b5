"""Number partitioning that drops missing values (None, "NA") from its data."""

from dataclasses import dataclass

from verifier import Encoding, Words, encoding


@dataclass(frozen=True)
class Split:
    column: tuple

    @property
    def values(self):
        return [v for v in self.column if isinstance(v, (int, float))]

    def solutions(self):
        return Words((1, -1), len(self.values))

    def cost(self, signs):
        return abs(sum(s * v for s, v in zip(signs, self.values)))

    @classmethod
    def template(cls, n, number):
        return cls(tuple(number() for _ in range(n)))


@encoding("flip", problem=Split)
def flip(p):
    return Encoding(p.solutions(), decode=lambda s: s)
