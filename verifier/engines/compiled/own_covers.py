"""The covers of an encoding whose codes are the solutions: nothing is computed or stored."""

from collections.abc import Iterator, Mapping, Set
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from verifier.engines.enumeration import Covers
from verifier.problems.lazy import Mapped

if TYPE_CHECKING:
    from verifier.engines.compiled.landscape import ArrayStructure


class _Codes(Mapped[Any]):
    def __init__(self, structure: "ArrayStructure", positions: Any) -> None:
        super().__init__(lambda i: structure.code(int(positions[i])), len(positions))
        self._structure = structure

    def __iter__(self) -> Iterator[Any]:
        return compress(self._structure.all_codes(), (self._structure.cover_numbers >= 0).tobytes())


class OwnCovers(Covers):
    """Cover number i holds solution number i, which is code number i."""

    def __init__(self, structure: "ArrayStructure") -> None:
        positions = np.flatnonzero(structure.cover_numbers >= 0).astype(np.int32)
        self.solutions = _Codes(structure, positions)
        self.covers = Mapped(lambda i: (i,), len(positions))
        self.first_code = Mapped(positions.item, len(positions))

    @cached_property
    def position(self) -> Mapping[Any, int]:  # type: ignore[override]
        return {solution: i for i, solution in enumerate(self.solutions)}

    def first_code_without_solution(self) -> None:
        return None

    def first_uncovered(self) -> None:
        return None

    def first_never_alone(self) -> None:
        return None

    def largest(self) -> int:
        return 0

    def alone(self, solutions: Set[int]) -> Set[int]:
        return solutions
