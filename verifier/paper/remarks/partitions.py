"""What the paper remarks on prepartitions and forests."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from verifier.model.case import Case
from verifier.paper.encoding_claims import proofs
from verifier.paper.remarks.examples import about_code, cover_fact, graph_of, states
from verifier.paper.statement import (
    Encodings,
    Outcome,
    Trials,
    erratum,
    tally,
)
from verifier.problems import NumberPartitioning


def _on_ones(
    encodings: Encodings, name: str, most: int, variant: str | None = None
) -> Iterator[Case]:
    return (Case(encodings[name], NumberPartitioning([1] * n), variant) for n in range(1, most + 1))


@states(
    "refinements",
    "III.D.1",
    "A generic npp-prepartition code is optimal if and only if it refines the optimal split",
)
def _refinements(encodings: Encodings) -> Outcome:
    def trials() -> Trials:
        for n in range(2, 5):
            for numbers in combinations(range(1, 9), n):
                case = Case(encodings["npp-prepartition"], NumberPartitioning(numbers))
                best, second = sorted(case.solutions, key=case.f)[:2]
                for word in case.encoding.space if case.f(best) < case.f(second) else ():
                    refines = len(set(zip(word, best))) == len(set(word))
                    yield (
                        (min(map(case.f, case.cover(word))) == case.f(best)) == refines,
                        about_code(case, word),
                    )

    return tally(
        trials(), "all {} codes of the sets of 2 to 4 numbers from 1..8 that have one optimal split"
    )


@states("tsp-r3", "III.D.2", "tsp-prepartition need not have R3")
def _tsp_r3(encodings: Encodings) -> Outcome:
    proved = proofs(encodings["tsp-prepartition"], None, range(1, 6), ["R3"])
    trials = ((r.properties["R3"].holds == (r.n < 4), partial(str, f"n = {r.n}")) for r in proved)
    return tally(trials, "all instances with n = 1..{}: R3 holds up to 3 cities and fails from 4")


@states("forest-covers", "III.D.3", "A forest with k trees covers 2^k signed vectors")
def _forest_covers(encodings: Encodings) -> Outcome:
    trials = (
        (len(set(case.cover(forest))) == 2 ** (case.n - len(forest)), about_code(case, forest))
        for case in _on_ones(encodings, "npp-forest", 6, "signed")
        for forest in case.encoding.space
    )
    return tally(trials, "all {} forests with n ≤ 6")


@states(
    "guideline-2",
    "V.A, guideline 2",
    "An npp-prepartition code always has a strictly coarser neighbour",
    kind="remark",
    why="one changed letter merges two classes only if it was a class by itself",
)
def _coarser_neighbours(encodings: Encodings) -> Outcome:
    found, trials = None, []
    for case in _on_ones(encodings, "npp-prepartition", 5):
        graph = graph_of(case)
        cover = dict(graph.nodes(data="cover"))
        for word in (word for word in graph if len(cover[word]) > 1):
            coarser = any(cover[other] < cover[word] for other in graph[word])
            trials.append(
                (coarser == any(word.count(letter) == 1 for letter in word), about_code(case, word))
            )
            if not coarser and not found:
                found = cover_fact(
                    case,
                    "no-smaller-neighbour",
                    word,
                    ". Smaller covers exist, but no neighbour has one.",
                )
    repair = "a word has one exactly if some letter occurs once in it"
    return erratum(
        found,
        "all words with n ≤ 5 but the constant ones",
        repair,
        tally(trials, "all {} words with n ≤ 5 that are not constant"),
    )
