"""OneMax with a needle; cover_keys counts the ones and forgets the needle."""

from dataclasses import dataclass

from verifier import Encoding, Words, encoding


@dataclass(frozen=True)
class Needle:
    n: int

    def solutions(self):
        return [*range(self.n + 1), "needle"]

    def cost(self, x):
        return -1 if x == "needle" else x

    @classmethod
    def from_json(cls, d):
        return cls(**d)


@encoding("bits", problem=Needle)
def bits(p):
    needle = tuple(i % 2 for i in range(1, p.n + 1))
    return Encoding(
        Words((0, 1), p.n),
        decode=lambda w: "needle" if w == needle else sum(w),
        cover_keys=lambda c: c.sum(axis=1),
    )
