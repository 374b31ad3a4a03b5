"""A user's ordinary cost function as a z3 term.

The function runs on symbolic numbers. Where it branches on a comparison (``if``, ``min``,
``max``, ``sorted``) it is run again for the other outcome, and the pieces are joined by If.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any

import z3

from verifier.model.opaque import Inspected, Placeholder

MAX_PIECES = 2000


class NotLinearError(BaseException):
    """The cost is not piecewise linear. Not an Exception, so user code cannot swallow it."""


class Branches:
    """Replays a list of outcomes, and then takes the first possible one at each new branch."""

    def __init__(self, context: Any) -> None:
        self.context = context
        self.solver = z3.SimpleSolver(ctx=context)
        self._planned: list[bool] | None = None
        self._taken: list[tuple[Any, bool]] = []

    def number(self, name: str) -> "Symbolic":
        variable = z3.Real(name, self.context)
        self.solver.add(variable > 0)
        return Symbolic(variable, self)

    def term(self, value: object) -> Any:
        if isinstance(value, Symbolic):
            return value.term
        if not isinstance(value, Rational):  # float arithmetic rounds, and the reals do not
            raise NotLinearError(f"it uses a {type(value).__name__}")
        return z3.RealVal(str(Fraction(value)), self.context)

    def decide(self, condition: Any) -> bool:
        path = [c if outcome else z3.Not(c) for c, outcome in self._taken]
        may_hold = self.solver.check(*path, condition) != z3.unsat
        both = may_hold and self.solver.check(*path, z3.Not(condition)) != z3.unsat
        if not both:
            return bool(may_hold)
        if self._planned is None:  # outside a cost function: the instance itself branches
            raise Inspected
        outcome = [*self._planned[len(self._taken) :], True][0]
        self._taken.append((condition, outcome))
        if len(self._taken) > MAX_PIECES // 10:
            raise NotLinearError("it branches too often")
        return outcome

    def explore(self, function: Callable[[], object]) -> Any:
        pieces, plans = [], [list[bool]()]
        while plans:
            self._planned, self._taken = (plan := plans.pop()), []
            value = self.term(function())
            outcomes = [outcome for _, outcome in self._taken]
            plans += [[*outcomes[:i], False] for i in range(len(plan), len(outcomes))]
            pieces.append(([c if outcome else z3.Not(c) for c, outcome in self._taken], value))
            if len(pieces) > MAX_PIECES:
                raise NotLinearError(f"it has more than {MAX_PIECES} pieces")
        self._planned, self._taken = None, []
        joined = pieces.pop()[1]
        for path, value in pieces:
            joined = z3.If(z3.And(path), value, joined)
        return z3.simplify(joined)


def _linear(operation: Callable[[Any, Any], Any]) -> Callable[["Symbolic", object], "Symbolic"]:
    return lambda self, other: Symbolic(operation(self.term, self.run.term(other)), self.run)


def _compared(operation: Callable[[Any, Any], Any]) -> Callable[["Symbolic", object], bool]:
    def compare(self: "Symbolic", other: object) -> bool:
        if isinstance(other, float) and abs(other) == float("inf"):  # a running minimum's start
            return bool(operation(0, other))
        return self.run.decide(operation(self.term, self.run.term(other)))

    return compare


class Symbolic(Placeholder):
    def __init__(self, term: Any, run: Branches) -> None:
        self.term, self.run = term, run

    __add__ = __radd__ = _linear(operator.add)
    __sub__, __rsub__ = _linear(operator.sub), _linear(lambda own, other: other - own)
    __lt__, __le__ = _compared(operator.lt), _compared(operator.le)
    __gt__, __ge__ = _compared(operator.gt), _compared(operator.ge)
    __eq__, __ne__ = _compared(operator.eq), _compared(operator.ne)
    __hash__ = Placeholder._refuse

    def __mul__(self, other: object) -> "Symbolic":
        if isinstance(other, Symbolic):
            raise NotLinearError("it multiplies two of the instance's numbers")
        return _linear(operator.mul)(self, other)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> "Symbolic":
        if not isinstance(other, Fraction):
            raise NotLinearError("it divides by something other than a Fraction")
        return self * (1 / other)

    def __rtruediv__(self, other: object) -> "Symbolic":
        raise NotLinearError("it divides by one of the instance's numbers")

    def __neg__(self) -> "Symbolic":
        return Symbolic(-self.term, self.run)

    def __pos__(self) -> "Symbolic":
        return self

    def __abs__(self) -> "Symbolic":
        return Symbolic(z3.If(self.term >= 0, self.term, -self.term), self.run)
