"""A large graph in arrays, and its edges as a sequence of pairs that is never built."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from verifier.model.spaces.space import Space
from verifier.problems.fields import Edge
from verifier.problems.lazy import Lazy

# Offsets and targets: the neighbours of i are ``targets[offsets[i]:offsets[i + 1]]``, ascending.
Adjacency: TypeAlias = tuple[NDArray[np.int64], NDArray[np.int32]]

_BLOCK = 2**12


def adjacency_of(n: int, ends: Iterable[tuple[NDArray[Any], NDArray[Any]]]) -> Adjacency:
    """From arrays of the first and the second ends. Repeats are merged."""
    moves = np.concatenate([a << 32 | b for u, v in ends for a, b in ((u, v), (v, u))])
    moves.sort()
    if (repeated := moves[1:] == moves[:-1]).any():
        moves = np.delete(moves, np.flatnonzero(repeated))
    return np.searchsorted(moves, np.arange(n + 1) << 32), moves.astype(np.int32)


class Points(Space[int]):
    """The numbers below n."""

    def __init__(self, n: int, adjacency: Adjacency | None = None) -> None:
        self.n, self._given = n, adjacency
        super().__init__(range(n))

    @classmethod
    def joined_by(cls, n: int, pairs: Sequence[Any]) -> "Points | None":
        """None unless each pair is plainly an edge."""
        if not {*map(type, pairs)} <= {list, tuple} or {*map(len, pairs)} != {2}:
            return None
        if {*map(type, chain.from_iterable(pairs))} != {int}:
            return None
        try:
            ends = np.fromiter(chain.from_iterable(pairs), np.int64, 2 * len(pairs))
        except OverflowError:
            return None
        if ends.min() < 0 or ends.max() >= n or (ends[::2] == ends[1::2]).any():
            return None
        return cls(n, adjacency_of(n, [(ends[::2], ends[1::2])]))

    def __reduce__(self) -> tuple[Any, ...]:
        return Points, (self.n, self.adjacency)

    def __iter__(self) -> Iterator[int]:
        return iter(range(self.n))

    @cached_property
    def adjacency(self) -> Adjacency:
        assert self._given
        return self._given

    def neighbours(self, code: int) -> list[int]:
        offsets, targets = self.adjacency
        found: list[int] = targets[offsets[code] : offsets[code + 1]].tolist()
        return found

    def ends(self, below: int) -> Iterator[tuple[NDArray[np.int32], NDArray[np.int32]]]:
        """The edges among the first points, sorted, in blocks."""
        offsets, targets = self.adjacency
        for start in range(0, below, _BLOCK):
            cuts = offsets[start : min(start + _BLOCK, below) + 1]
            u = np.repeat(np.arange(start, start + len(cuts) - 1, dtype=np.int32), np.diff(cuts))
            v = targets[cuts[0] : cuts[-1]]
            kept = (u < v) & (v < below)
            yield u[kept], v[kept]


class Edges(Lazy[Edge]):
    """The pairs of neighbours, sorted."""

    def __init__(self, space: Points) -> None:
        self.space = space

    def __reduce__(self) -> tuple[Any, ...]:
        return Edges, (self.space,)

    def __len__(self) -> int:
        return len(self.space.adjacency[1]) // 2

    @cached_property
    def _ends(self) -> list[NDArray[np.int32]]:
        return [np.concatenate(blocks) for blocks in zip(*self.space.ends(self.space.n))]

    def between(self, start: int, stop: int) -> list[Edge]:
        return list(zip(*(end[start:stop].tolist() for end in self._ends)))

    def among_first(self, n: int) -> list[Edge]:
        blocks = self.space.ends(min(n, self.space.n))
        return [edge for u, v in blocks for edge in zip(u.tolist(), v.tolist())]

    def json_pieces(self) -> Iterator[str]:
        """Each number is written out once, and then only copied."""
        numbers = np.arange(self.space.n).astype(f"S{len(str(self.space.n))}")
        fields = [("", "S1"), ("", numbers.dtype), ("", "S2"), ("", numbers.dtype), ("", "S3")]
        for u, v in self.space.ends(self.space.n):
            rows = np.empty(len(u), fields)
            for name, cells in zip(
                rows.dtype.names or (), ("[", numbers[u], ", ", numbers[v], "], ")
            ):
                rows[name] = cells
            if len(u):
                yield rows.tobytes().translate(None, b"\0")[:-2].decode()
