"""The permutation and bit-string mutations of five libraries, run unchanged, as Markdown.

Usage: make operators. The libraries are no dependencies of ours, so it gives them an environment.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from importlib.metadata import version
from types import SimpleNamespace
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import platypus
from deap import tools
from inspyred.ec import DiscreteBounder, variators
from pymoo.core.population import Population
from pymoo.core.problem import Problem
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.mutation.inversion import InversionMutation
from sko.operators import mutation as sko
from tabulate import tabulate

import verifier
from verifier import Encoding, Permutations, Words
from verifier.render.wording.terms import listed

Mutate = Callable[[Any, Any], Any]

RATE = 0.25  # where a library asks for a probability and has no default
ORDERS, BITS = (4, 5), (3, 4)
PACKAGES = {
    "DEAP": "deap",
    "pymoo": "pymoo",
    "Platypus": "platypus-opt",
    "inspyred": "inspyred",
    "scikit-opt": "scikit-opt",
}


def from_deap(operator: Any, *settings: float) -> Mutate:
    return lambda code, rng: operator(list(code), *settings)[0]


def from_pymoo(operator: Any, kind: type) -> Mutate:
    def mutate(code: Any, rng: Any) -> Any:
        parents = Population.new(X=np.array([code], kind))
        return operator.do(Problem(n_var=len(code)), parents, random_state=rng)[0].X

    return mutate


def from_platypus(operator: Any, kind: Callable[[int], Any]) -> Mutate:
    def mutate(code: Any, rng: Any) -> Any:
        problem = platypus.Problem(1, 1)
        problem.types[0] = kind(len(code))
        parent = platypus.Solution(problem)
        parent.variables[0] = list(code)
        return operator.mutate(parent).variables[0]

    return mutate


def from_inspyred(operator: Any) -> Mutate:
    algorithm = SimpleNamespace(bounder=DiscreteBounder([0, 1]))
    return lambda code, rng: operator(rng, [list(code)], {"_ec": algorithm})[0]


def from_sko(operator: Any) -> Mutate:
    return lambda code, rng: operator(np.array(code))


def from_sko_population(operator: Any) -> Mutate:
    def mutate(code: Any, rng: Any) -> Any:
        sizes = {"size_pop": 1, "n_dim": len(code), "len_chrom": len(code)}
        return operator(SimpleNamespace(Chrom=np.array([code]), prob_mut=RATE, **sizes))[0]

    return mutate


def platypus_order(n: int) -> Any:
    return platypus.Permutation(range(n))


ON_ORDERS = [
    ("DEAP", "mutInversion", from_deap(tools.mutInversion)),
    ("DEAP", "mutShuffleIndexes", from_deap(tools.mutShuffleIndexes, RATE)),
    ("pymoo", "InversionMutation", from_pymoo(InversionMutation(), int)),
    ("Platypus", "Swap", from_platypus(platypus.Swap(), platypus_order)),
    ("Platypus", "Insertion", from_platypus(platypus.Insertion(), platypus_order)),
    ("inspyred", "inversion_mutation", from_inspyred(variators.inversion_mutation)),
    ("inspyred", "scramble_mutation", from_inspyred(variators.scramble_mutation)),
    ("scikit-opt", "swap", from_sko(sko.swap)),
    ("scikit-opt", "reverse", from_sko(sko.reverse)),
    ("scikit-opt", "transpose", from_sko(sko.transpose)),
    ("scikit-opt", "mutation_swap", from_sko_population(sko.mutation_swap)),
    ("scikit-opt", "mutation_reverse", from_sko_population(sko.mutation_reverse)),
    ("scikit-opt", "mutation_TSP_1", from_sko_population(sko.mutation_TSP_1)),
]
ON_BITS = [
    ("DEAP", "mutFlipBit", from_deap(tools.mutFlipBit, RATE)),
    ("DEAP", "mutUniformInt", from_deap(tools.mutUniformInt, 0, 1, RATE)),
    ("pymoo", "BitflipMutation", from_pymoo(BitflipMutation(), bool)),
    ("Platypus", "BitFlip", from_platypus(platypus.BitFlip(), platypus.Binary)),
    ("inspyred", "bit_flip_mutation", from_inspyred(variators.bit_flip_mutation)),
    ("inspyred", "random_reset_mutation", from_inspyred(variators.random_reset_mutation)),
    ("scikit-opt", "mutation", from_sko_population(sko.mutation)),
]


class Row(NamedTuple):
    library: str
    operator: str
    n: int
    result: Any  # of check, or the error that the operator raised
    reaches_every_tour: bool | None = None

    @property
    def name(self) -> str:
        return f"`{self.operator}` of {self.library}"

    def verdict(self, name: str) -> bool | None:
        return None if isinstance(self.result, Exception) else self.result.properties[name].holds


def reaches_every_tour(encoding: Encoding[Any, Any]) -> bool:
    """Whether moves lead from every order to every other, up to rotation."""
    graph: Any = verifier.encoded_graph(encoding)

    def tours(orders: Any) -> set[Any]:
        return {order[order.index(0) :] + order[: order.index(0)] for order in orders}

    return all(tours(piece) == tours(graph) for piece in nx.attracting_components(graph))


def rows(operators: list[tuple[str, str, Mutate]], are_orders: bool) -> Iterator[Row]:
    for library, name, mutate in operators:
        for n in ORDERS if are_orders else BITS:
            space = Permutations(range(n)) if are_orders else Words((0, 1), n)
            encoding: Encoding[Any, Any] = Encoding(space, mutate=mutate)
            try:
                row = Row(library, name, n, verifier.check(encoding).results[0])
            except verifier.InputError:
                yield Row(library, name, n, real_error(mutate, next(iter(space))))
                continue
            if are_orders:
                row = row._replace(
                    reaches_every_tour=row.verdict("connected") or reaches_every_tour(encoding)
                )
            yield row


def real_error(mutate: Mutate, code: Any) -> Exception:
    """An error is the library's only if it also occurs without the verifier."""
    np.random.seed(0)
    try:
        for _ in range(1000):
            mutate(code, np.random.default_rng(0))
    except Exception as error:
        return error
    raise SystemExit("the verifier refuses an operator that works with real generators")


def table(found: list[Row], are_orders: bool) -> str:
    def word(holds: bool | None) -> str:
        return {True: "yes", False: "**no**", None: "undecided"}[holds]

    def cells(row: Row) -> list[object]:
        head = [row.library, f"`{row.operator}`", row.n]
        if isinstance(row.result, Exception):
            return [*head, "raises an error"]
        seen = row.result.diagnostics
        chances = [seen.does_nothing, *seen.position_changes]
        nothing, *changes = (f"{float(Fraction(chance)):.3f}" for chance in chances)
        return [
            *head,
            word(row.verdict("connected")),
            *[word(row.reaches_every_tour)] * are_orders,
            word(row.verdict("reversible")),
            nothing,
            " ".join(changes),
            f"{float(Fraction(seen.unexplored)):.0e}" if seen.unexplored else "0",
        ]

    headers = ["Library", "Operator", "n", "Connected", *["As tours"] * are_orders, "Reversible"]
    headers += ["Does nothing", "Each position changes", "Unexplored"]
    return tabulate(list(map(cells, found)), headers, "github", disable_numparse=True)


def findings(found: list[Row]) -> Iterator[str]:
    def those(test: Callable[[Row], object]) -> str:
        """The operators of which something is true at every size."""
        names = dict.fromkeys(row.name for row in found)
        true = [name for name in names if all(test(row) for row in found if row.name == name)]
        return listed(true) if true else ""

    def keeps_the_last(row: Row) -> bool:
        if row.verdict("connected") is not False:
            return False
        found = row.result.properties["connected"].counterexample
        return (found["pieces"], row.result.diagnostics.fixed_positions) == (row.n, (row.n - 1,))

    if names := those(lambda row: keeps_the_last(row) and row.reaches_every_tour):
        yield (
            f"The last element never moves under {names}. So the orders fall into n pieces. That "
            "is harmless for closed tours, since every tour has a rotation that ends in any given "
            "city. It matters where positions have a meaning, as in a schedule or an assignment, "
            "and only if nothing else, such as a crossover, moves that element."
        )
    if names := those(lambda row: row.verdict("connected") and row.verdict("reversible") is False):
        yield (
            f"Every order can be reached, but not every move can be undone in one move, under "
            f"{names}. An optimiser does not need that; the usual argument for Metropolis sampling "
            "does."
        )
    if names := those(lambda row: row.verdict("connected") and row.verdict("reversible") is None):
        yield (
            f"A position is drawn again until it differs from the first in {names}. Such a loop is "
            "followed only so far, which settles `connected` and leaves `reversible` undecided."
        )
    errors = {row.name: row.result for row in found if isinstance(row.result, Exception)}
    for name, error in errors.items():
        yield (
            f"With numpy {version('numpy')}, {name} raises `{type(error).__name__}: {error}`, also "
            "without the verifier."
        )


def main() -> None:
    orders, bits = list(rows(ON_ORDERS, True)), list(rows(ON_BITS, False))
    every = {row.name for row in orders + bits}
    apart = {row.name for row in orders + bits if row.verdict("connected") is False}
    unsettled = {row.name for row in orders + bits if row.verdict("connected") is None} - apart
    rest = f" For {len(unsettled)} there is no verdict." * bool(unsettled)
    versions = listed(f"{name} {version(package)}" for name, package in PACKAGES.items())
    paragraphs = [
        "# The mutations of five libraries",
        f"**Of {len(every)} mutation operators, {len(every - apart - unsettled)} can reach every "
        f"code from every other at the sizes tried, and {len(apart)} cannot.**{rest}",
        "\n".join(f"- {finding}" for finding in findings(orders + bits)),
        "## Permutations",
        table(orders, True),
        "## Bit strings",
        table(bits, False),
        "## Scope and method",
        f"The versions are {versions}, with numpy {version('numpy')}. Each operator runs "
        "unchanged, through a few lines that give it its library's kind of individual. It has its "
        f"default settings, and a probability of {RATE} where there is no default. The verifier "
        "follows every way in which the draws can fall, on every code of length n; nothing is "
        "sampled, and nothing is claimed for other sizes or versions.",
        '"Connected" means that moves lead from every code to every other, and "as tours" means '
        'the same up to rotation. "Reversible" means that every move is undone by one move. The '
        "probabilities are for one call on a uniformly drawn code, and are exact but for rounding "
        "and for the unexplored share. Many operators do nothing by design, unless a draw falls "
        "below their mutation rate. The [manual](../docs/operators.md) shows how to check your own "
        "operator. `make operators` writes this page.",
    ]
    print("\n\n".join(paragraphs))


if __name__ == "__main__":
    main()
