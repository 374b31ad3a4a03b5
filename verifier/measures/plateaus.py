"""A landscape with its plateaus contracted, and its barrier tree: the data behind the pictures."""

from collections import Counter
from dataclasses import dataclass
from itertools import islice

from verifier.engines.questions import Landscape
from verifier.model.case import Case
from verifier.model.costs import Cost
from verifier.model.values import some

MAX_CODES = 50_000
MAX_PLATEAUS = 120
MAX_LEAVES = 30
_SHOWN_CODES = 12


@dataclass(frozen=True)
class Plateau:
    cost: Cost
    size: int
    kind: str  # optimal, trap or slope
    codes: tuple[tuple[str, str], ...]  # the first few, each with its cover
    below: tuple[int, ...]  # the cheaper plateaus next to it, cheapest first
    move_down: tuple[str, str] | None  # a real move into the cheapest of them


@dataclass(frozen=True)
class Branch:
    """A trap or optimal plateau, or the cost at which the basins of its children merge."""

    cost: Cost
    name: str = ""
    kind: str = "saddle"
    children: tuple["Branch", ...] = ()


@dataclass(frozen=True)
class Relief:
    plateaus: tuple[Plateau, ...]
    barriers: tuple[Branch, ...]
    partial: bool  # only the lowest plateaus are kept
    partial_tree: bool


def relief(case: Case, land: Landscape) -> Relief:
    structure, levels = land.structure, land.ranking.levels
    listed = land.lowest(MAX_CODES)
    members = _plateaus(land, listed)
    if not members:  # even the optimal level is too large to go through
        firsts = islice(land.optimal_plateaus(), MAX_PLATEAUS)
        members = [list(islice(land.plateau(first), _SHOWN_CODES)) for first in firsts]
    number = {y: index for index, codes in enumerate(members) for y in codes}
    ranks = [land.rank(codes[0]) for codes in members]
    moves_down: list[dict[int, tuple[int, int]]] = [{} for _ in members]
    for y in listed:
        for z in structure.neighbours(y):
            if number.get(z, len(members)) < number[y]:
                moves_down[number[y]].setdefault(number[z], (y, z))

    def name(position: int) -> str:
        return case.show_code(structure.code(position))

    def with_cover(position: int) -> tuple[str, str]:
        cover = structure.covers.covers[structure.cover_number(position)]
        shown = (case.show_solution(structure.covers.solutions[x]) for x in cover)
        return name(position), "{" + some(shown, len(cover)) + "}"

    def kind(index: int) -> str:
        return "optimal" if ranks[index] == land.least else "slope" if moves_down[index] else "trap"

    def plateau(index: int) -> Plateau:
        codes, below = members[index], sorted(moves_down[index])
        y, z = moves_down[index][below[0]] if below else (0, 0)
        return Plateau(
            levels[ranks[index]],
            len(codes) if listed else land.plateau_size(codes[0]),
            kind(index),
            tuple(map(with_cover, sorted(codes)[:_SHOWN_CODES])),
            tuple(below),
            (name(y), name(z)) if below else None,
        )

    bottoms = [index for index, moves in enumerate(moves_down) if not moves]
    leaves = {
        i: Branch(levels[ranks[i]], name(members[i][0]), kind(i)) for i in bottoms[:MAX_LEAVES]
    }
    cut = len(listed) < structure.codes
    kinds = Counter(map(kind, bottoms))
    return Relief(
        tuple(map(plateau, range(min(len(members), MAX_PLATEAUS)))),
        _barrier_tree(leaves, [list(moves) for moves in moves_down], [levels[r] for r in ranks]),
        cut or len(members) > MAX_PLATEAUS,
        len(bottoms) > MAX_LEAVES or kinds["trap"] < land.traps or (cut and len(bottoms) > 1),
    )


def _plateaus(land: Landscape, codes: list[int]) -> list[list[int]]:
    """Cheapest first."""
    found, seen = [], set[int]()
    for first in sorted(codes, key=land.rank):
        if first not in seen:
            found.append(list(land.plateau(first)))
            seen.update(found[-1])
    return found


def _barrier_tree(
    leaves: dict[int, Branch], below: list[list[int]], costs: list[Cost]
) -> tuple[Branch, ...]:
    """Flood the landscape from below, and note each level at which basins run together."""
    from networkx.utils import UnionFind

    basins: UnionFind[int] = UnionFind()
    trees = dict(leaves)
    for index, cheaper in enumerate(below):
        roots = sorted({basins[other] for other in cheaper})
        met = [trees.pop(root) for root in roots if root in trees]
        basins.union(index, *roots)
        if len(met) > 1:
            parts = (part.children if part.cost == costs[index] else (part,) for part in met)
            met = [Branch(costs[index], children=tuple(child for part in parts for child in part))]
        if met:
            trees[basins[index]] = met[0]
    return tuple(trees[root] for root in sorted(trees))
