"""Numbers that cannot be looked at.

Covers and moves that can be built from such numbers are the same for all numbers. That is how a
problem's ``template`` is tested before one structure stands for every instance of a size.
"""

from collections.abc import Callable
from typing import Any, NoReturn

from verifier.model.costs import parse_number
from verifier.model.values import Json


class Inspected(BaseException):
    """A placeholder's value was needed. Not an Exception, so user code cannot swallow it."""


class Placeholder:
    """Stands for a number. Whatever a subclass does not define refuses to answer."""

    is_number = False

    def _refuse(self, *others: object) -> NoReturn:
        raise Inspected

    __bool__ = __hash__ = __int__ = __float__ = __index__ = __round__ = _refuse
    __str__ = __repr__ = __format__ = __floor__ = __ceil__ = __trunc__ = _refuse
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __divmod__ = __pow__ = __rpow__ = _refuse

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("_") else Inspected


def _sign_test(answer: bool) -> Callable[["Opaque", object], bool]:
    def compare(self: "Opaque", other: object) -> bool:
        if self.positive and type(other) is int and other <= 0:
            return answer
        raise Inspected

    return compare


class Opaque(Placeholder):
    """Arithmetic gives another opaque number. All that is known of an input is that it is > 0."""

    def __init__(self, positive: bool = True) -> None:
        self.positive = positive

    def _derived(self, *others: object) -> "Opaque":
        return Opaque(positive=False)

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _derived
    __truediv__ = __rtruediv__ = __neg__ = __pos__ = __abs__ = _derived
    __lt__ = __le__ = __eq__ = _sign_test(False)
    __gt__ = __ge__ = __ne__ = _sign_test(True)
    __hash__ = Placeholder._refuse


def fits_template(template: Json, data: Json, bound: dict[int, Any] | None = None) -> bool:
    """Whether an instance's JSON is the template's with positive numbers for the opaque ones."""
    bound = {} if bound is None else bound
    if isinstance(template, Opaque):
        value = parse_number(data) if isinstance(data, str) else data
        known = template.positive and isinstance(value, int) and value > 0
        return known and bound.setdefault(id(template), value) == value
    if isinstance(template, dict) and isinstance(data, dict):
        return fits_template([*map(list, template.items())], [*map(list, data.items())], bound)
    if isinstance(template, list) and isinstance(data, list):
        pairs = zip(template, data)
        return len(template) == len(data) and all(fits_template(*pair, bound) for pair in pairs)
    return bool(template == data)
