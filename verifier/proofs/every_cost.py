"""Tests that prove a property for every cost function, on bit sets. See docs/proofs.md."""

from collections.abc import Iterator
from functools import cached_property

from verifier.engines.questions import Structure
from verifier.model.claims import NO_TRAPS


def _bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Blocks:
    """The encoding with adjacent codes of equal cover merged: no cost can tell them apart."""

    def __init__(self, structure: Structure, positions: list[int]) -> None:
        self.solutions = structure.covers.solutions
        self.covers: list[tuple[int, ...]] = []
        block: dict[int, int] = {}
        touching: list[set[int]] = []
        for start in (y for y in positions if y not in block):
            number, members, beside = structure.cover_number(start), [start], set[int]()
            block[start] = len(self.covers)
            for y in members:
                for z in structure.neighbours(y):
                    if structure.cover_number(z) != number:
                        beside.add(z)
                    elif z not in block:
                        block[z] = block[start]
                        members.append(z)
            self.covers.append(structure.covers.covers[number])
            touching.append(beside)
        self.neighbours = [sorted({block[z] for z in beside}) for beside in touching]

    @cached_property
    def for_every_cost(self) -> set[str]:
        """The properties that hold whatever f is. Leaving one out refutes nothing."""
        holding = [0] * len(self.solutions)  # Y_x, for each x
        for block, cover in enumerate(self.covers):
            for x in cover:
                holding[x] |= 1 << block
        alone = {cover[0] for cover in self.covers if len(cover) == 1}
        proved = {"F0"} if len(alone) == len(self.solutions) else set()
        if not all(self.covers) or not all(holding):
            return proved
        connected = True
        for blocks in holding:
            for component, with_rim in self._components(blocks):
                connected &= component == blocks
                if not all(with_rim & others for others in holding):
                    return proved
        return proved | ({NO_TRAPS, "R1", "R2"} if connected else {NO_TRAPS})

    @cached_property
    def _adjacent(self) -> list[int]:
        return [sum(1 << other for other in around) for around in self.neighbours]

    def _components(self, blocks: int) -> Iterator[tuple[int, int]]:
        """Each connected component of a set of blocks, and that component with its neighbours."""
        while blocks:
            component = 0
            with_rim = blocks & -blocks
            while fresh := with_rim & blocks & ~component:
                component |= fresh
                for block in _bits(fresh):
                    with_rim |= self._adjacent[block]
            yield component, with_rim
            blocks &= ~component
