"""The formulas of first_order.smt2: proved by z3 for all encodings, and evaluated on one table."""

import operator
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache
from importlib.resources import files
from itertools import product
from typing import Any

import networkx as nx
import z3

from verifier.problems import Table

MEANINGS = (
    "oracle",
    "plateaus-are-closed",
    "plateaus-are-level",
    "plateaus-are-least",
    "reached-is-closed",
    "reached-is-least",
)
FINITENESS = (
    "an-optimum-exists",
    "a-cover-has-a-best-solution",
    "a-set-has-a-cheapest-code",
    "a-set-has-a-maximal-cover",
)
# What follows from what. z3 proves each line before it is used.
STEPS = [
    ("monotone", "oracle a-cover-has-a-best-solution"),
    ("exact-codes-are-optimal", "oracle a-cover-has-a-best-solution"),
    ("full-covers-are-optimal", "monotone"),
    ("traps-are-closed", "plateaus-are-closed plateaus-are-level"),
    ("traps-keep-their-cost", "traps-are-closed plateaus-are-level reached-is-least"),
    ("closed-sets-hold-plateaus", "plateaus-are-least"),
    ("Y1", "Y2"),
    ("Y1", "Y3"),
    ("F0", "Y2 an-optimum-exists"),
    ("closed-sets-hold-optima", "R3 monotone full-covers-are-optimal a-set-has-a-maximal-cover"),
    (
        "closed-sets-hold-optima",
        "no-strict-minima closed-sets-hold-plateaus plateaus-are-level a-set-has-a-cheapest-code",
    ),
    ("walks-arrive", "closed-sets-hold-optima reached-is-closed"),
    ("walks-arrive", "R2 exact-codes-are-optimal reached-is-closed"),
    ("no-strict-minima", "walks-arrive traps-keep-their-cost"),
    ("all-reach-all-optima", "R1 walks-arrive closed-sets-hold-plateaus reached-is-closed"),
    ("an-optimal-code-exists", "walks-arrive"),
    ("an-optimal-goal", "all-reach-all-optima an-optimal-code-exists"),
    ("an-exact-goal-if-any", "all-reach-all-optima exact-codes-are-optimal"),
    ("R2", "an-exact-goal-if-any an-optimal-goal"),
]
# In z3's own units, which do not depend on the machine. Its search for the right instances of the
# quantifiers either ends soon or wanders off, so several short tries beat one long one.
_EFFORT, _TRIES = 300_000, 30

_OPERATORS: dict[str, Callable[..., Any]] = {
    "not": operator.not_,
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
}


def _parsed(claim: str) -> Any:
    """In a context of its own, so that no earlier work steers the search."""
    text = files(__package__).joinpath("first_order.smt2").read_text(encoding="utf-8")
    return z3.parse_smt2_string(f"{text}\n(assert {claim})", ctx=z3.Context())[0]


@cache
def follows(conclusion: str, premises: str, tries: int = _TRIES) -> bool:
    """Whether z3 proves it from these premises alone."""
    for seed in range(tries):
        refutation = _parsed(f"(and {premises} (not {conclusion}))")
        solver = z3.Solver(ctx=refutation.ctx)
        solver.set(rlimit=_EFFORT, random_seed=seed, ctrl_c=False)
        solver.add(refutation)
        if (answer := solver.check()) != z3.unknown:
            return bool(answer == z3.unsat)
    return False


def axioms_used(
    goal: str, hypotheses: Collection[str], pending: tuple[str, ...] = ()
) -> set[str] | None:
    """The axioms on which a proof of the goal rests, or None if the steps give no proof."""
    if goal in hypotheses or goal in (*MEANINGS, *FINITENESS):
        return {goal} - set(hypotheses)
    for premises in (premises for step, premises in STEPS if step == goal and goal not in pending):
        used = [axioms_used(name, hypotheses, (*pending, goal)) for name in premises.split()]
        if None not in used and follows(goal, premises):
            return {axiom for axioms in used for axiom in axioms or ()}
    return None


def true_on(table: Table, names: Iterable[str]) -> set[str]:
    """Those formulas that are true when each symbol has its real meaning on this table."""
    world = _world(table)
    return {name for name in names if _evaluator(name)(world, ())}


def _world(table: Table) -> Mapping[str, Any]:
    codes, infinite = range(table.n), max(table.costs) + 1
    cost = [min((table.costs[x] for x in cover), default=infinite) for cover in table.covers]
    moves = {*table.edges, *(edge[::-1] for edge in table.edges)}

    def closures(allowed: Callable[[Any, Any], bool]) -> Callable[[int], int]:
        graph: Any = nx.empty_graph(codes, nx.DiGraph)
        graph.add_edges_from((y, z) for y, z in moves if allowed(cost[z], cost[y]))
        return [sum(1 << z for z in {y, *nx.descendants(graph, y)}) for y in codes].__getitem__

    return {
        "Solution": range(len(table.costs)),
        "Code": codes,
        "Codes": range(2**table.n),  # as bit masks
        "f": table.cost,
        "F": cost.__getitem__,
        "infinite": lambda: infinite,
        "covers": lambda y, x: x in table.covers[y],
        "adjacent": lambda y, z: (y, z) in moves,
        "has": lambda mask, y: bool(mask >> y & 1),
        "plateau": closures(operator.eq),
        "reached": closures(operator.le),
        **_OPERATORS,
    }


@cache
def _evaluator(name: str) -> Callable[[Any, tuple[int, ...]], Any]:
    return _compiled(_parsed(name))


def _compiled(term: Any) -> Callable[[Any, tuple[int, ...]], Any]:
    """A function of the world and of the values of the bound variables, the innermost last."""
    if z3.is_var(term):
        at = -1 - z3.get_var_index(term)
        return lambda world, bound: bound[at]
    if z3.is_quantifier(term):
        sorts = [term.var_sort(i).name() for i in range(term.num_vars())]
        body, quantify = _compiled(term.body()), all if term.is_forall() else any
        return lambda world, bound: quantify(
            body(world, bound + values) for values in product(*map(world.get, sorts))
        )
    name, parts = term.decl().name(), [*map(_compiled, term.children())]
    if name == "=>":
        return lambda world, bound: not parts[0](world, bound) or parts[1](world, bound)
    if name in ("and", "or"):
        join = all if name == "and" else any
        return lambda world, bound: join(part(world, bound) for part in parts)
    return lambda world, bound: world[name](*[part(world, bound) for part in parts])
