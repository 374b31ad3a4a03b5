"""The questions that every engine answers.

A code is named by its position in the space's own order. Every answer that names a code names
the first that fits, which is why all engines give the same counterexamples.
"""

import heapq
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from typing import Any

from verifier.engines.enumeration import Covers
from verifier.engines.ranking import Ranking
from verifier.model.case import Case
from verifier.model.spaces.mutations import Effect


class Structure(ABC):
    """Y, ~ and φ: everything that does not depend on the costs."""

    covers: Covers
    codes: int
    edges: int  # ordered pairs if the moves go one way
    one_way = False
    effects: Sequence[Effect] = ()  # of a random operator, on each code

    @abstractmethod
    def code(self, position: int) -> Any: ...

    @abstractmethod
    def position(self, code: Any) -> int: ...

    @abstractmethod
    def cover_number(self, position: int) -> int: ...

    @abstractmethod
    def neighbours(self, position: int) -> Sequence[int]:
        """In ascending order."""

    @property
    @abstractmethod
    def first_without_larger_neighbour(self) -> int | None:
        """The first code whose cover is not X and is strictly inside no neighbour's."""

    @property
    def first_irreversible_move(self) -> tuple[int, int] | None:
        """The first move that no single move undoes."""
        return None

    @abstractmethod
    def landscape(self, case: Case) -> "Landscape": ...

    def first_disagreement(self, case: Case, positions: Iterable[int]) -> int | None:
        """The first of these codes whose cover or neighbours are not those of the definition."""
        covers, space = self.covers, case.encoding.space
        for y in positions:
            code, cover = self.code(y), covers.covers[self.cover_number(y)]
            if set(case.cover(code)) != {covers.solutions[x] for x in cover}:
                return y
            if set(space.neighbours(code)) != set(map(self.code, self.neighbours(y))):
                return y
        return None


@dataclass(frozen=True)
class Comparison:
    """A heuristic's landscape against the oracle's."""

    exact_codes: int
    falling_moves: int
    misleading_moves: int


class Landscape(ABC):
    """A structure with a cost on each code.

    A plateau is a largest set of codes that reach each other by level moves, and it is closed if
    no descent leaves it. A trap is a closed plateau that is not optimal.
    """

    structure: Structure
    ranking: Ranking
    least: int  # the rank of the optimal codes
    optimal_codes: int

    @property
    @abstractmethod
    def traps(self) -> int: ...

    @property
    @abstractmethod
    def strict_minima(self) -> int:
        """The number of codes in traps."""

    @abstractmethod
    def rank(self, position: int) -> int: ...

    @abstractmethod
    def trap_plateaus(self) -> Iterator[int]:
        """The first code of each trap, ascending."""

    @abstractmethod
    def optimal_plateaus(self, covers: Set[int] | None = None) -> Iterator[int]:
        """Of each optimal plateau its first code (with one of these covers), ascending."""

    def closed_optimal_plateaus(self) -> Iterator[int]:
        """Their first codes, ascending. Only a one-way move can leave an optimal plateau."""
        return self.optimal_plateaus()

    @abstractmethod
    def regraded(self, ranks: Sequence[int]) -> "Landscape":
        """The same moves, with ``ranks[r]`` in place of each rank r."""

    @abstractmethod
    def plateau_size(self, position: int) -> int:
        """For a code in a closed plateau."""

    @abstractmethod
    def first_not_reaching(self, target: int) -> int | None:
        """The first non-optimal code with no non-increasing path to this optimal code."""

    @abstractmethod
    def lowest(self, most: int) -> list[int]:
        """The codes of as many whole cost levels, from the least up, as hold at most so many."""

    @abstractmethod
    def compare(self, oracle: Any) -> Comparison:
        """Against the landscape of the same structure without the heuristic."""

    def plateau(self, position: int) -> Iterator[int]:
        """A code's closed plateau, breadth first."""
        level, found, seen = self.rank(position), [position], {position}
        for code in found:
            yield code
            fresh = [z for z in self.structure.neighbours(code) if z not in seen]
            seen.update(fresh)
            found += [z for z in fresh if self.rank(z) == level]

    def ranks_around(self, position: int) -> list[int]:
        """The other costs next to a code's plateau, ascending."""
        around = self.structure.neighbours
        ranks = {self.rank(z) for code in self.plateau(position) for z in around(code)}
        return sorted(ranks - {self.rank(position)})

    def barrier(self, position: int) -> int | None:
        """The least, over paths to a cheaper code, of the highest rank on the way."""
        level = highest = self.rank(position)
        frontier, seen = [(level, position)], {position}
        while frontier:
            rank, code = heapq.heappop(frontier)
            if rank < level:
                return highest
            highest = max(highest, rank)
            for z in self.structure.neighbours(code):
                if z not in seen:
                    seen.add(z)
                    heapq.heappush(frontier, (self.rank(z), z))
        return None
