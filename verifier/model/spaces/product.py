"""One code from each of several spaces."""

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from verifier.model.spaces.size import Size
from verifier.model.spaces.space import Space, as_space


class Product(Space[tuple[Any, ...]]):
    """One code from each space; a move changes one of them. The Cartesian product of graphs."""

    def __init__(self, *spaces: Any) -> None:
        self._spaces = [as_space(space) for space in spaces]
        super().__init__(lambda: _lazy_product(self._spaces))

    def _bound(self) -> Size:
        sizes = [space.size for space in self._spaces]
        count = math.prod(size.count for size in sizes)
        if all(size.bound == "exactly" for size in sizes):
            return Size(count)
        return Size(count, "up to" if all(s.bound != "at least" for s in sizes) else "at least")

    def neighbours(self, code: tuple[Any, ...]) -> list[tuple[Any, ...]]:
        return [
            (*code[:position], part, *code[position + 1 :])
            for position, space in enumerate(self._spaces)
            for part in space.neighbours(code[position])
        ]

    def random_code(self, rng: Random) -> tuple[Any, ...] | None:
        parts = tuple(space.random_code(rng) for space in self._spaces)
        return None if None in parts else parts


def _lazy_product(spaces: Sequence[Space[Any]]) -> Iterator[tuple[Any, ...]]:
    """Unlike itertools.product this lists no factor first, so an endless one meets the limit."""
    if not spaces:
        return iter([()])
    return ((first, *rest) for first in spaces[0] for rest in _lazy_product(spaces[1:]))
