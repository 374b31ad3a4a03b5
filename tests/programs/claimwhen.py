"""A conditional claim: 'no traps if the numbers are all different'. It is false."""

from verifier import Claim, Encoding, encoding
from verifier.problems import NumberPartitioning


def distinct(npp, variant):
    return len(set(npp.numbers)) == npp.n


@encoding(
    "flip", problem=NumberPartitioning, claims=[Claim("nsm", distinct, "the numbers are distinct")]
)
def flip(npp):
    return Encoding(npp.solutions(), decode=lambda s: s)
