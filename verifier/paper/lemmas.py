"""The general lemmas, tested on arbitrary encodings written out as tables."""

from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, product
from random import Random
from typing import Any, NamedTuple

import networkx as nx

from verifier.engines.questions import Landscape
from verifier.inputs import catalogue
from verifier.model.case import Case
from verifier.model.claims import NO_TRAPS, PROPERTIES, STRUCTURAL
from verifier.model.problem import describe
from verifier.paper.statement import (
    BROKEN,
    Counterexample,
    Encodings,
    Outcome,
    Statement,
    Trials,
    erratum,
    landscape,
    tally,
)
from verifier.problems import Table
from verifier.proofs.every_cost import Blocks
from verifier.proofs.families import labelled_graphs, simplicity
from verifier.properties.definitions import DECIDE

ARRIVES, MONOTONE = "arrives", "monotone"
_RANDOM_TABLES = 1500
_TABLES = (
    "every table with up to 4 codes and 2 solutions or 3 codes and 3 solutions, "
    f"and {_RANDOM_TABLES:,} random ones with 5 or 6 codes"
)


class Sample(NamedTuple):
    table: Table
    true: frozenset[str]


def _subsets(size: int) -> list[tuple[int, ...]]:
    return [subset for k in range(size + 1) for subset in combinations(range(size), k)]


def _tables() -> Iterator[Table]:
    """Up to the numbering of codes and solutions, and with one cost function per ranking."""
    for solutions, most_codes in ((1, 4), (2, 4), (3, 3)):
        for steps, codes in product(
            product((0, 1), repeat=solutions - 1), range(1, most_codes + 1)
        ):
            costs = [sum(steps[:x]) for x in range(solutions)]
            for covers in combinations_with_replacement(_subsets(solutions), codes):
                yield from (Table(costs, covers, edges) for edges in labelled_graphs(codes))
    rng = Random(0)
    yield from (Table.random(5 + turn % 2, rng) for turn in range(_RANDOM_TABLES))


def _walk_arrives(land: Landscape) -> bool:
    """A finite Markov chain ends in a closed class with probability 1, and may start in any."""
    codes, around = range(land.structure.codes), land.structure.neighbours
    chain: Any = nx.empty_graph(codes, nx.DiGraph)
    chain.add_edges_from((y, z) for y in codes for z in around(y) if land.rank(z) <= land.rank(y))
    return all(land.rank(y) == land.least for part in nx.attracting_components(chain) for y in part)


@cache
def _samples() -> list[Sample]:
    definition, found = catalogue.definition("table"), []
    for table in sorted(_tables(), key=simplicity):
        land = landscape(Case(definition, table))
        true = {name for name in PROPERTIES if DECIDE[name](land) is None}
        nested = [
            (a, b)
            for a, b in product(range(table.n), repeat=2)
            if {*table.covers[a]} < {*table.covers[b]}
        ]
        facts = {
            ARRIVES: _walk_arrives(land),
            "nested": bool(nested),
            MONOTONE: all(land.rank(inner) >= land.rank(outer) for inner, outer in nested),
        }
        found.append(Sample(table, frozenset(true | {name for name in facts if facts[name]})))
    return found


def _meeting(hypothesis: str) -> list[Sample]:
    return [sample for sample in _samples() if sample.true.issuperset(hypothesis.split())]


def _scope() -> str:
    pool = f"{len(_samples()) - _RANDOM_TABLES:,} enumerated and {_RANDOM_TABLES:,} sampled"
    return f"the {{}} tables that meet the hypothesis, out of {pool}"


def _implies(hypothesis: str, conclusion: str, encodings: Encodings) -> Outcome:
    trials = ((conclusion in s.true, partial(describe, s.table)) for s in _meeting(hypothesis))
    return tally(trials, _scope())


def _not_r2(
    hypothesis: str, repair: str, repairs: list[tuple[str, str]], encodings: Encodings
) -> Outcome:
    meeting = _meeting(hypothesis)
    refuting = [sample for sample in meeting if "R2" not in sample.true]
    fair = next((sample for sample in refuting if {"Y0", "Y1", "F0"} <= sample.true), None)
    found = fair and Counterexample.of(Case(encodings["table"], fair.table), "R2")
    outcomes = [_implies(*implication, encodings) for implication in repairs]
    joined = Outcome(outcomes[0].verdict, ", and ".join(outcome.scope for outcome in outcomes))
    repaired = next((outcome for outcome in outcomes if outcome.verdict == BROKEN), joined)
    scope = (
        f"fails on {len(refuting):,} of {_scope().format(f'{len(meeting):,}')}; shown is the "
        "smallest with Y0, Y1 and F0"
    )
    return erratum(found, scope, repair, repaired)


def _hasse_families(encodings: Encodings) -> Outcome:
    def trials() -> Trials:
        for size in range(1, 5):
            fixed = [subset for subset in _subsets(size) if len(subset) in (1, size)]
            optional = [subset for subset in _subsets(size) if 1 < len(subset) < size]
            for chosen in _subsets(len(optional)):
                family = [frozenset(s) for s in fixed + [optional[i] for i in chosen]]
                edges = [
                    (a, b)
                    for (a, low), (b, high) in product(enumerate(family), repeat=2)
                    if low < high and not any(low < between < high for between in family)
                ]
                table = Table([0] * size, [sorted(cover) for cover in family], edges)
                land = landscape(Case(encodings["table"], table))
                proved = Blocks(land.structure, list(range(table.n))).for_every_cost
                proved |= {name for name in STRUCTURAL if DECIDE[name](land) is None}
                yield proved == set(PROPERTIES), partial(str, table.covers)

    return tally(trials(), "all {} families on up to 4 solutions, for every cost function")


def _lemma(name: str, place: str, text: str, hypothesis: str, conclusion: str) -> Statement:
    return Statement(name, place, text, partial(_implies, hypothesis, conclusion))


_GLOSS = (
    "The formula for R2 asks for one common ŷ, while its gloss in words asks for any optimal code, "
    "which is no-strict-minima. The statement holds for the gloss and fails for the formula"
)
NOTE = (
    "A table is an arbitrary encoding, written out. The general statements are tested on "
    f"{_TABLES}."
)
STATEMENTS = [
    _lemma("monotone", "III.B, eq. 2", "F is monotone in the cover", "nested", MONOTONE),
    _lemma("y2-y1", "III.B", "Y2 implies Y1", "Y2", "Y1"),
    _lemma("y3-y1", "III.B", "Y3 implies Y1", "Y3", "Y1"),
    _lemma("y2-f0", "III.B", "Y2 implies F0", "Y2", "F0"),
    _lemma(
        "theorem-1",
        "III.B, Theorem 1",
        "Y1, F0, R1 and R2 leave no strict local minimum",
        "Y1 F0 R1 R2",
        NO_TRAPS,
    ),
    _lemma(
        "walks-arrive",
        "III.C",
        "Without traps, a walk reaches an optimal code with probability 1",
        NO_TRAPS,
        ARRIVES,
    ),
    Statement(
        "lemma-1",
        "III.B, Lemma 1",
        "R3 implies R2",
        partial(
            _not_r2,
            "R3",
            "R3 implies no-strict-minima, and R3 with R1 implies R2",
            [("R3", NO_TRAPS), ("R3 R1", "R2")],
        ),
        "reading",
        _GLOSS,
    ),
    Statement(
        "r2-necessary",
        "III.C",
        "R2 is necessary for adaptive walks to succeed",
        partial(_not_r2, ARRIVES, "no-strict-minima is necessary", [(ARRIVES, NO_TRAPS)]),
        "reading",
        _GLOSS,
    ),
    Statement(
        "hasse-families",
        "III.B",
        "Every family of sets between identity-min and identity-max has all nine in its Hasse "
        "diagram",
        _hasse_families,
    ),
]
