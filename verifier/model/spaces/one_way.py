"""The codes of a space, under moves that need not go both ways."""

from collections.abc import Callable, Iterable, Iterator
from random import Random

from verifier.model.spaces.size import Size
from verifier.model.spaces.space import C, Space


class OneWay(Space[C]):
    """There is a move from y to each other code in ``moves(y)``."""

    one_way = True

    def __init__(self, codes: Space[C], moves: Callable[[C], Iterable[C]]) -> None:
        self.codes: Space[C] = codes.codes if isinstance(codes, OneWay) else codes
        super().__init__(self.codes.__iter__, moves)

    def __iter__(self) -> Iterator[C]:
        return iter(self.codes)

    def _bound(self) -> Size:
        return self.codes.size

    def neighbours(self, code: C) -> list[C]:
        return [other for other in super().neighbours(code) if other != code]

    def random_code(self, rng: Random) -> C | None:
        return self.codes.random_code(rng)
