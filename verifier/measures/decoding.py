"""How an encoding maps codes to solutions, if each code has one: redundancy and locality."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from verifier.engines.questions import Landscape, Structure
from verifier.measures.results import Locality, Redundancy
from verifier.measures.terrain import Moves, Numbers, Rows, Terrain
from verifier.model.case import Case
from verifier.model.errors import InputError, users_code
from verifier.model.problem import hook
from verifier.model.progress import track
from verifier.model.spaces.space import Space, as_space


def decoded(structure: Structure) -> Numbers | None:
    """By position, each code's one solution. None if some cover is empty or larger."""
    covers = structure.covers.covers
    if any(len(cover) != 1 for cover in covers):
        return None
    only: Numbers = np.fromiter((x for (x,) in covers), np.intp, len(covers))
    numbers: Numbers = np.asarray(vars(structure)["cover_numbers"])
    return only[numbers]


def redundancy(land: Landscape, terrain: Terrain, solution: Numbers) -> Redundancy:
    ranks, codes = np.asarray(land.ranking.of_solution), len(terrain.codes)
    counts = np.bincount(solution[terrain.codes], minlength=len(ranks))
    return Redundancy(
        int(counts.min()),
        codes / len(ranks),
        int(counts.max()),
        land.optimal_codes / codes,
        int((ranks == ranks.min()).sum()) / len(ranks),
    )


def locality(case: Case, structure: Structure, terrain: Terrain, solution: Numbers) -> Locality:
    if not structure.edges:
        return Locality(None, None)
    own_moves = _own_moves(case, structure)
    total = same = own = 0
    for block in terrain.moves(terrain.codes):
        before, after = block.each(solution), solution[block.targets]
        total, same = total + len(after), same + int((before == after).sum())
        for near in own_moves(np.unique(before)) if own_moves else ():
            own += int(np.isin(before << 32 | after, near.sources << 32 | near.targets).sum())
    return Locality(same / total, own / total if own_moves else None)


def _own_moves(case: Case, structure: Structure) -> Moves | None:
    """The problem's moves between solutions, if it has any."""
    solutions, position = structure.covers.solutions, structure.covers.position
    with users_code(lambda: "finding the problem's own moves"):
        space = next((s for s in _spaces_of_solutions(case) if _has_moves(s, solutions[0])), None)
        if space is None:
            return None
        listed = track(solutions, "finding the problem's own moves", len(solutions))
        return Rows.of(
            [[position[z] for z in space.neighbours(x) if z in position] for x in listed]
        )


def _spaces_of_solutions(case: Case) -> Iterator[Space[Any]]:
    """An encoding may list a part of the problem's solutions, without their moves."""
    yield case.solutions
    if case.encoding.solutions is not None and (solutions := hook(case.instance, "solutions")):
        yield as_space(solutions())


def _has_moves(space: Space[Any], solution: Any) -> bool:
    with suppress(InputError):  # a space without moves says so when it is asked
        return space.contains(solution) is not False and space.neighbours(solution) is not None
    return False
