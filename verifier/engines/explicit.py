"""The reference engine: (Y, ~) as an explicit networkx graph. It uses no speed hint."""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from functools import cached_property
from itertools import accumulate
from typing import Any

import networkx as nx

from verifier.engines import enumeration
from verifier.engines.questions import Comparison, Landscape, Structure
from verifier.engines.ranking import Ranking
from verifier.model.case import Case
from verifier.model.progress import track


class GraphStructure(Structure):
    def __init__(self, case: Case) -> None:
        self.covers = enumeration.Covers(case)
        self._position = enumeration.numbered(case.encoding.space, "code")
        self.listed = list(self._position)
        self.codes = len(self.listed)
        enumeration.require_codes(self.codes)
        self.rows = list(enumeration.neighbour_rows(case.encoding.space, self._position))
        self.cover_numbers = list(self.covers.add_all(enumerate(self.listed), self.codes))
        self.graph: nx.Graph[int] = nx.Graph()
        self.graph.add_nodes_from(self._position.values())
        rows = track(zip(self.graph, self.rows), "building the graph", self.codes)
        self.graph.add_edges_from((y, z) for y, row in rows for z in row if z < y)
        self._require_symmetry()
        self.edges = sum(map(len, self.rows)) // 2

    def _require_symmetry(self) -> None:
        for (y, adjacent), row in zip(self.graph.adjacency(), self.rows):
            if odd := adjacent.keys() ^ set(row):
                z = min(odd)
                source, target = (y, z) if z in row else (z, y)
                raise enumeration.asymmetry(self.listed[source], self.listed[target])

    def code(self, position: int) -> Any:
        return self.listed[position]

    def position(self, code: Any) -> int:
        return self._position[code]

    def cover_number(self, position: int) -> int:
        return self.cover_numbers[position]

    def neighbours(self, position: int) -> Sequence[int]:
        return self.rows[position]

    @cached_property
    def first_without_larger_neighbour(self) -> int | None:
        covers, number = self.covers, self.cover_numbers
        for y, row in enumerate(self.rows):
            whole = len(covers.covers[number[y]]) == len(covers.solutions)
            if not whole and not any(covers.is_inside(number[y], number[z]) for z in row):
                return y
        return None

    def landscape(self, case: Case) -> "GraphLandscape":
        return GraphLandscape(self, case)


class GraphLandscape(Landscape):
    structure: GraphStructure

    def __init__(self, structure: GraphStructure, case: Case) -> None:
        self.structure, self.ranking = structure, Ranking(case, structure.covers)
        if case.choose:
            pairs = zip(structure.listed, structure.cover_numbers)
            self.ranks = list(self.ranking.of_choices(pairs, structure.codes))
        else:
            self.ranks = list(map(self.ranking.of_covers().__getitem__, structure.cover_numbers))
        self.least = min(self.ranks)
        self.optimal_codes = self.ranks.count(self.least)

    def rank(self, position: int) -> int:
        return self.ranks[position]

    def _plateaus(self, codes: Set[int]) -> list[set[int]]:
        """The plateaus within a set of codes, in the order of their first codes."""
        ranks, rows = self.ranks, self.structure.rows
        level: nx.Graph[int] = nx.Graph()
        level.add_nodes_from(sorted(codes))
        level.add_edges_from(
            (y, z) for y in codes for z in rows[y] if z < y and ranks[z] == ranks[y] and z in codes
        )
        return list(nx.connected_components(level))

    def _reaching(self, targets: Set[int]) -> set[int]:
        """The codes with a non-increasing path to one of the targets."""
        ranks, graph = self.ranks, self.structure.graph
        reached, todo = set(targets), list(targets)
        while todo:
            y = todo.pop()
            uphill = [z for z in graph.neighbors(y) if z not in reached and ranks[z] >= ranks[y]]
            reached.update(uphill)
            todo += uphill
        return reached

    @cached_property
    def _optimal(self) -> set[int]:
        return {y for y, rank in enumerate(self.ranks) if rank == self.least}

    @cached_property
    def _optimal_plateaus(self) -> list[set[int]]:
        return self._plateaus(self._optimal)

    @cached_property
    def _stuck(self) -> set[int]:
        return set(self.structure.graph) - self._reaching(self._optimal)

    @cached_property
    def _traps(self) -> list[set[int]]:
        ranks, rows = self.ranks, self.structure.rows
        return [
            plateau
            for plateau in self._plateaus(self._stuck)
            if all(ranks[z] >= ranks[y] for y in plateau for z in rows[y])
        ]

    @cached_property
    def _plateau_of(self) -> dict[int, set[int]]:
        return {y: plateau for plateau in self._optimal_plateaus + self._traps for y in plateau}

    @property
    def traps(self) -> int:
        return len(self._traps)

    @property
    def strict_minima(self) -> int:
        return sum(map(len, self._traps))

    def trap_plateaus(self) -> Iterator[int]:
        return map(min, self._traps)

    def optimal_plateaus(self, covers: Set[int] | None = None) -> Iterator[int]:
        number = self.structure.cover_numbers
        wanted = (
            [y for y in plateau if covers is None or number[y] in covers]
            for plateau in self._optimal_plateaus
        )
        return iter(sorted(min(codes) for codes in wanted if codes))

    def plateau_size(self, position: int) -> int:
        return len(self._plateau_of[position])

    def first_not_reaching(self, target: int) -> int | None:
        plateau = self._plateau_of[target]
        if len(plateau) == self.optimal_codes:
            return min(self._stuck, default=None)
        return min(
            set(self.structure.graph) - self._reaching(plateau) - self._optimal, default=None
        )

    def lowest(self, most: int) -> list[int]:
        ranks, sizes = zip(*sorted(Counter(self.ranks).items()))
        kept = {rank for rank, total in zip(ranks, accumulate(sizes)) if total <= most}
        return [y for y, rank in enumerate(self.ranks) if rank in kept]

    def compare(self, oracle: "GraphLandscape") -> Comparison:
        own, true = self.ranks, oracle.ranks
        rows = enumerate(self.structure.rows)
        falling = Counter(true[z] > true[y] for y, row in rows for z in row if own[z] < own[y])
        return Comparison(sum(map(int.__eq__, own, true)), falling.total(), falling[True])

    def labelled_graph(self, case: Case) -> "nx.Graph[Any]":
        """A graph whose nodes are the codes themselves, each with its cover and cost."""
        structure, covers = self.structure, self.structure.covers
        sets = [frozenset(covers.solutions[x] for x in cover) for cover in covers.covers]
        graph: nx.Graph[Any] = nx.relabel_nodes(structure.graph, structure.code)
        for code, number, rank in zip(structure.listed, structure.cover_numbers, self.ranks):
            cost = self.ranking.levels[rank]
            graph.nodes[code].update(cover=sets[number], cost=-cost if case.maximize else cost)
        return graph
