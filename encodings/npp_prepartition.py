from collections.abc import Callable, Iterable

from verifier import Claim, Encoding, Erratum, Words, encoding
from verifier.encodings import _npp as shared
from verifier.encodings._npp import Signs
from verifier.encodings._words import Word, classes, spell
from verifier.problems import NumberPartitioning


def coarse_grain(
    npp: NumberPartitioning, word: Word
) -> tuple[NumberPartitioning, Callable[[Signs], Signs]]:
    """The instance with one number per class of equal letters, and the map back."""
    return shared.merge(npp, classes(word), (1,) * npp.n)


ALL_PLUS = "every cover contains the all-plus vector, so no other solution is a cover by itself"
PROPER = "--variant proper drops that vector and the constant words, and has all nine for n ≥ 3"


@encoding(
    "npp-prepartition",
    problem=NumberPartitioning,
    variants={**shared.VARIANTS, "proper": "without the all-plus vector and the constant words"},
    claims=["Y1 Y3 R1 R2 R3 nsm", Claim("Y2 F0", shared.unsigned, "unless signed")],
    errata=[
        Erratum(
            property="Y2",
            when=lambda npp, variant: variant is None and npp.n >= 2,
            condition="n ≥ 2",
            why=ALL_PLUS,
            repair=PROPER,
            smallest=NumberPartitioning([1, 1]),
            repaired="proper",
        ),
        Erratum(
            property="F0",
            when=lambda npp, variant: variant is None and shared.all_plus_margin(npp) < 0,
            condition="the all-plus vector is not optimal, as for any n ≥ 2 positive numbers",
            why=ALL_PLUS,
            repair=PROPER,
            smallest=NumberPartitioning([1, 1]),
            repaired="proper",
        ),
        Erratum(
            property="R1",
            when=lambda npp, variant: (
                npp.n == 2 and (variant == "proper" or shared.all_plus_margin(npp) < 0)
            ),
            condition="n = 2 and only the bijections are optimal, as for any positive numbers",
            why="the two bijections differ in both letters, so they are not adjacent",
            repair="require n ≥ 3",
            smallest=NumberPartitioning([1, 1]),
            kind="corner case",
        ),
    ],
)
def prepartition(npp: NumberPartitioning, variant: str | None) -> Encoding[Word, Signs]:
    """Words over [n]; equal letters force equal signs."""

    def cover(word: Word) -> Iterable[Signs]:
        groups = classes(word)
        return shared.spread(shared.sign_vectors(max(groups) + 1, variant), groups)

    return Encoding(
        space=Words(range(npp.n), npp.n, where=_is_varied if variant == "proper" else None),
        cover=cover,
        solutions=shared.solutions(npp, variant),
        show=spell,
        draw=lambda word: {
            "groups": [
                [a for a, letter in zip(npp.labels(), word) if letter == used]
                for used in dict.fromkeys(word)
            ]
        },
        symmetry="rename-letters",
        heuristics=shared.heuristics(lambda word: coarse_grain(npp, word), variant),
        fast_walks=shared.fast_differencing(npp, variant),
    )


def _is_varied(word: Word) -> bool:
    return len(set(word)) > 1
