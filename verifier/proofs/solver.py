"""The failure of a property, stated in linear real arithmetic over the instance's numbers."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property, partial
from math import lcm
from random import Random
from typing import Any

import z3

from verifier.model.claims import NO_TRAPS
from verifier.model.costs import exact
from verifier.model.opaque import Inspected
from verifier.model.problem import Instance
from verifier.proofs.every_cost import Blocks
from verifier.proofs.families import Family
from verifier.proofs.symbolic import Branches, NotLinearError

MAX_BLOCKS = 20_000
MAX_CLAUSES = 200_000
_BOUNDS = (3, 6, 12, 30, 100, 1000)
_EFFORT_FOR_SMALL_MODEL = 5_000_000  # z3's own count of steps: the same on every machine


class UndecidedError(Exception):
    """The solver cannot answer, for the reason given."""


class Solver:
    def __init__(self, family: Family, blocks: Blocks, timeout: float) -> None:
        self._family, self._blocks, self._timeout = family, blocks, timeout
        self._context = z3.Context()  # its own, so that earlier work cannot change a model
        self._run = Branches(self._context)
        self._numbers = [self._run.number(f"a{i}") for i in range(family.unknowns)]
        self._variables = [number.term for number in self._numbers]

    def counterexamples(self, name: str) -> Iterator[Instance]:
        """Instances on which the property should fail, simplest first. None exist if it holds."""
        if len(self._blocks.covers) > MAX_BLOCKS:
            raise UndecidedError(f"more than {MAX_BLOCKS:,} blocks of codes are too many for z3")
        failure = {"F0": self._no_exact_code, "R1": self._split_optimum, "R2": self._no_common_end}
        solver = z3.SolverFor("QF_LRA", ctx=self._context)
        solver.set(timeout=max(1, int(self._timeout * 1000)))
        solver.add(*(variable > 0 for variable in self._variables), *self._oracle[1])
        solver.add(*{**failure, NO_TRAPS: self._trap}[name]())
        answer = solver.check()
        if answer == z3.unknown:
            raise UndecidedError(f"z3 gave no answer within {self._timeout:g} s (see --timeout)")
        if answer == z3.sat:
            values = self._values(solver, self._variables)
            scale = lcm(*(value.denominator for value in values))
            if small := self._small_integers(solver):
                yield self._family.instance(small)
            yield self._family.instance([int(value * scale) for value in values])
            yield self._family.instance(list(map(exact, values)))

    def _values(self, solver: Any, variables: list[Any]) -> list[Fraction]:
        model = solver.model()
        return [Fraction(model.eval(v, model_completion=True).as_string()) for v in variables]

    def _small_integers(self, real: Any) -> list[int] | None:
        whole = [z3.Int(f"i{i}", self._context) for i in range(len(self._variables))]
        for bound in _BOUNDS:
            solver = z3.Solver(ctx=self._context)
            solver.set(rlimit=_EFFORT_FOR_SMALL_MODEL)
            solver.add(*real.assertions(), *(v == i for v, i in zip(self._variables, whole)))
            solver.add(*(i <= bound for i in whole))
            if solver.check() == z3.sat:
                return list(map(int, self._values(solver, whole)))
        return None

    @cached_property
    def _f(self) -> list[Any]:
        """Each solution's cost, compared with the real function on one instance."""
        try:
            instance = self._family.template(iter(self._numbers).__next__)
            terms = [self._run.explore(partial(instance.cost, x)) for x in self._blocks.solutions]
        except NotLinearError as error:
            raise UndecidedError(f"the cost is not piecewise linear: {error}") from None
        except (Inspected, Exception):
            raise UndecidedError(
                "the cost uses operations other than +, -, abs and comparisons"
            ) from None
        numbers = Random(0).choices(range(1, 1000), k=len(self._variables))
        point = [(v, self._run.term(a)) for v, a in zip(self._variables, numbers)]
        concrete = self._family.instance(numbers)
        for x, term in zip(self._blocks.solutions, terms):
            if Fraction(z3.simplify(z3.substitute(term, *point)).as_string()) != exact(
                concrete.cost(x)
            ):
                raise UndecidedError("the cost treats symbols and numbers differently")
        return [-term for term in terms] if getattr(concrete, "maximize", False) else terms

    @cached_property
    def _oracle(self) -> tuple[list[Any], list[Any]]:
        """F for each block, and the constraints that define it. ``top`` stands for infinity."""
        f, top = self._f, z3.Real("top", self._context)
        cost: dict[tuple[int, ...], Any] = {(): top}
        rules = [] if all(self._blocks.covers) else [top > term for term in f]
        for cover in self._blocks.covers:
            if cover not in cost:
                cost[cover] = (
                    f[cover[0]] if len(cover) == 1 else z3.Real(f"F{len(cost)}", self._context)
                )
                if len(cover) > 1:
                    rules += self._is_least(cost[cover], [f[x] for x in cover])
        return [cost[cover] for cover in self._blocks.covers], rules

    def _is_least(self, variable: Any, terms: list[Any]) -> list[Any]:
        return [*(variable <= term for term in terms), z3.Or([variable >= term for term in terms])]

    def _subset(self, name: str) -> list[Any]:
        return [z3.Bool(f"{name}{i}", self._context) for i in range(len(self._blocks.covers))]

    def _closed_level(self, inside: list[Any], level: Any) -> list[Any]:
        """A non-empty set of blocks has one cost, and each neighbour is in it or dearer."""
        cost = self._oracle[0]
        safe = [z3.Or(member, own > level) for member, own in zip(inside, cost)]
        return [z3.Or(inside)] + [
            z3.Implies(member, z3.And(own == level, *(safe[z] for z in around)))
            for member, own, around in zip(inside, cost, self._blocks.neighbours)
        ]

    def _trap(self) -> list[Any]:
        level = z3.Real("level", self._context)
        cheaper = z3.Or([own < level for own in self._oracle[0]])
        return [*self._closed_level(self._subset("in"), level), cheaper]

    def _split_optimum(self) -> list[Any]:
        level, inside, cost = z3.Real("level", self._context), self._subset("in"), self._oracle[0]
        outside = z3.Or([z3.And(z3.Not(member), own <= level) for member, own in zip(inside, cost)])
        return [*self._closed_level(inside, level), *(level <= own for own in cost), outside]

    def _no_exact_code(self) -> list[Any]:
        best = z3.Real("best", self._context)
        alone = sorted({cover[0] for cover in self._blocks.covers if len(cover) == 1})
        return [*self._is_least(best, self._f), *(self._f[x] > best for x in alone)]

    def _no_common_end(self) -> list[Any]:
        """Each candidate lies outside a set that descents cannot leave and is not all optimal."""
        blocks, cost = self._blocks, self._oracle[0]
        if len(cost) * sum(map(len, blocks.neighbours)) > MAX_CLAUSES:
            raise UndecidedError("the formula for R2 is too large")
        best, least = z3.Reals("best least", self._context)
        never = z3.BoolVal(False, self._context)
        is_exact = [own <= best if len(c) == 1 else never for c, own in zip(blocks.covers, cost)]
        any_exact = z3.Or(is_exact)
        rules = [*self._is_least(best, self._f), *self._is_least(least, cost)]
        uphill = [
            (y, z, cost[z] > cost[y]) for y, around in enumerate(blocks.neighbours) for z in around
        ]
        for target in range(len(cost)):
            inside = self._subset(f"below{target}_")
            stranded = z3.Or([z3.And(member, own > least) for member, own in zip(inside, cost)])
            candidate = z3.If(any_exact, is_exact[target], cost[target] <= least)
            rules += [z3.Not(inside[target]), z3.Implies(candidate, stranded)]
            rules += [z3.Or(z3.Not(inside[y]), inside[z], rises) for y, z, rises in uphill]
        return rules
