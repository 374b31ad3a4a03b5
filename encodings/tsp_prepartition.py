from functools import cache
from itertools import chain, permutations, product
from typing import Any

from verifier import Encoding, Words, encoding
from verifier.encodings import _tsp as shared
from verifier.encodings._tsp import Tour
from verifier.encodings._words import Word, spell
from verifier.problems import TravellingSalesman


def stages(word: Word) -> tuple[Tour, ...]:
    """The cities of each letter in use, smallest letter first."""
    cities: dict[int, list[int]] = {letter: [] for letter in sorted(word)}
    for city, letter in enumerate(word):
        cities[letter].append(city)
    return tuple(map(tuple, cities.values()))


def _smaller_letters(words: Any) -> Any:
    """Only the order of the letters matters: for each city, how many have a smaller one."""
    return sum((words > words[:, [city]]).view("uint8") for city in range(words.shape[1]))


@encoding(
    "tsp-prepartition",
    problem=TravellingSalesman,
    variants={"cyclic": "tours that differ by rotation are one solution"},
    claims="Y1 Y2 Y3 F0 R1 R2 nsm",
)
def prepartition(tsp: TravellingSalesman, variant: str | None) -> Encoding[Word, Tour]:
    """Words over [n]; a city with a smaller letter comes earlier in the tour."""
    as_solution = shared.normal_form(variant)

    @cache
    def tours(stages: tuple[Tour, ...]) -> frozenset[Tour]:
        orders = product(*map(permutations, stages))
        return frozenset(as_solution(chain.from_iterable(order)) for order in orders)

    def nearest(word: Word) -> Tour:
        tour: list[int] = []
        for stage in stages(word):
            shared.extend_by_nearest(tsp, tour, [(city,) for city in stage])
        return as_solution(tour)

    return Encoding(
        space=Words(range(tsp.n), tsp.n),
        cover=lambda word: tours(stages(word)),
        solutions=shared.solutions(tsp, variant),
        show=spell,
        draw=lambda word: {
            "groups": [[*map(tsp.label, stage)] for stage in stages(word)],
            "joined_by": "→",
        },
        cover_keys=_smaller_letters,
        heuristics={"nearest": nearest},
    )
