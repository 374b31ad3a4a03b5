"""A bare ``Encoding`` and a cost function, made into a definition and a problem."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from verifier.model.encoding import Definition, Encoding, cover_function
from verifier.model.errors import InputError, users_code
from verifier.model.problem import require_keys
from verifier.model.spaces.size import Size
from verifier.model.spaces.space import Space
from verifier.model.values import Json, in_order


@dataclass(frozen=True)
class Bare:
    """The one instance of a bare encoding. Each cost function has its own subclass."""

    problem_name: ClassVar[str] = "bare"
    function: ClassVar[Callable[[Any], Any] | None] = None
    address: ClassVar[str | None] = None  # of the function, if the command line must name it
    maximize: bool = False

    def cost(self, solution: Any) -> Any:
        return own(solution) if (own := type(self).function) else 0

    def describe(self) -> str:
        if not (function := type(self).function):
            return "codes that all cost the same"
        name = name_of(function)
        return f"the function {name}" if name else "the given cost"

    def to_json(self) -> Json:
        return {"maximize": self.maximize}

    @classmethod
    def from_json(cls, data: Json) -> "Bare":
        require_keys(data, "a bare encoding", "", "maximize")
        return cls(bool(data.get("maximize")))


def bare_problem(
    cost: Callable[[Any], Any] | None, maximize: bool = False, address: str | None = None
) -> type[Bare]:
    """``maximize`` is the direction unless another is asked for."""
    if cost is not None and not callable(cost):
        raise InputError(f"cost is a function of one solution, not {cost!r}")
    members = {"function": cost and staticmethod(cost), "address": address, "maximize": maximize}
    return type("Bare", (Bare,), members)


def is_bare(problem: type | None) -> bool:
    return problem is not None and issubclass(problem, Bare)


def lacks_cost(problem: type | None) -> bool:
    return problem is not None and issubclass(problem, Bare) and problem.function is None


def name_of(function: object) -> str | None:
    name = getattr(function, "__name__", "")
    return name if name.isidentifier() else None


class Decoded(Space[Any]):
    """The solutions that the codes stand for, in the order of their first codes."""

    def __init__(self, encoding: Encoding[Any, Any]) -> None:
        self._encoding = encoding
        super().__init__(self.__iter__)

    def __iter__(self) -> Iterator[Any]:
        if not (self._encoding.cover or self._encoding.decode):
            return iter(self._encoding.space)
        return self._distinct()

    def _distinct(self) -> Iterator[Any]:
        code, cover, seen = None, cover_function(self._encoding), set[Any]()
        with users_code(lambda: f"decoding the code {code!r}"):
            for code in self._encoding.space:
                for solution in in_order(cover(code)):
                    if solution not in seen:
                        seen.add(solution)
                        yield solution

    def _bound(self) -> Size:
        size = self._encoding.space.size
        if self._encoding.cover or size.bound == "at least":
            return replace(size, bound="at least")
        return replace(size, bound="up to") if self._encoding.decode else size

    def contains(self, value: Any) -> None:
        """Not worth a listing: whatever a code gives is a solution."""


def bare_definition(
    encoding: Encoding[Any, Any], problem: type[Bare], name: str, address: str = ""
) -> Definition:
    """Without an ``address``, no command can name it."""

    def build(instance: Bare) -> Encoding[Any, Any]:
        solutions = Decoded(encoding) if encoding.solutions is None else encoding.solutions
        return replace(encoding, solutions=solutions)

    return Definition(name, build, problem, (), (), {}, False, address)
