"""The codes of a space, under moves that need not go both ways."""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import Any

from verifier.model.by_value import thawed
from verifier.model.errors import InputError
from verifier.model.spaces.size import Size
from verifier.model.spaces.space import C, Space


class OneWay(Space[C]):
    """There is a move from y to each other code in ``moves(y)``."""

    one_way = True

    def __init__(self, codes: Space[C], moves: Callable[[C], Iterable[Any]] | None) -> None:
        self.codes: Space[C] = codes.codes if isinstance(codes, OneWay) else codes
        super().__init__(self.codes.__iter__, moves)

    def __iter__(self) -> Iterator[C]:
        return iter(self.codes)

    def _bound(self) -> Size:
        return self.codes.size

    def contains(self, value: Any) -> bool | None:
        return self.codes.contains(value)

    def as_listed(self, code: Any) -> C:
        return self.codes.as_listed(code)

    def neighbours(self, code: C) -> list[C]:
        return [self._arrival(code, other) for other in super().neighbours(code) if other != code]

    def _arrival(self, code: C, result: Any) -> C:
        if self.codes.contains(result) is False:
            raise self.outside(code, result)
        return self.codes.as_listed(result)

    def outside(self, code: C, result: Any) -> InputError:
        return InputError(
            f"move outside Y: the moves of the code {thawed(code)!r} include {thawed(result)!r}, "
            "which is no code"
        )

    def random_neighbour(self, code: C, rng: Random) -> C:
        return rng.choice(self.neighbours(code) or [code])

    def random_code(self, rng: Random) -> C | None:
        return self.codes.random_code(rng)
