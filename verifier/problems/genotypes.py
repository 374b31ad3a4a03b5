"""A landscape in arrays: letters at sites, neighbours by arithmetic, and values as exact text."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verifier.model.costs import parse_number
from verifier.model.errors import LimitError
from verifier.model.spaces.space import Space
from verifier.problems.fields import Edge
from verifier.problems.landscape import Landscape
from verifier.problems.lazy import Lazy

MAX_EDGES = 250_000_000
SMALL = 20_000  # up to so many points and edges, a landscape holds plain tuples
_SPARSEST = 16  # an array over all genotypes pays while at least one in so many is listed


def nearest_float(value: int | Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


class Names(Lazy[str]):
    def __init__(self, texts: NDArray[np.bytes_]) -> None:
        self.texts = texts

    def __len__(self) -> int:
        return len(self.texts)

    def between(self, start: int, stop: int) -> list[str]:
        return [text.decode() for text in self.texts[start:stop].tolist()]


class Decimals(Lazy[int | Fraction]):
    """Exact numbers as their texts. ``floats`` are correctly rounded, so a smaller float means a
    smaller number; equal floats mean nothing."""

    def __init__(self, texts: NDArray[np.bytes_], floats: NDArray[np.float64]) -> None:
        self.texts, self.floats = texts, floats

    def __len__(self) -> int:
        return len(self.texts)

    def between(self, start: int, stop: int) -> list[int | Fraction]:
        return [parse_number(text.decode()) for text in self.texts[start:stop].tolist()]

    def chosen(self, rows: NDArray[np.intp]) -> "Decimals":
        return self if len(rows) == len(self) else Decimals(self.texts[rows], self.floats[rows])

    def replaced(self, values: Mapping[int, Fraction]) -> "Decimals":
        if not values:
            return self
        new = np.array([str(value) for value in values.values()], "S")
        texts, floats = self.texts.astype(np.result_type(self.texts, new)), self.floats.copy()
        texts[list(values)], floats[list(values)] = new, [*map(nearest_float, values.values())]
        return Decimals(texts, floats)

    def best(self, maximize: bool) -> int | Fraction:
        tied = self.floats == (self.floats.max() if maximize else self.floats.min())
        exact = (parse_number(text.decode()) for text in set(self.texts[tied].tolist()))
        return (max if maximize else min)(exact)


class Genotypes(Space[int]):
    """The numbers of genotypes; neighbours differ at one site.

    ``letters[site, genotype]`` is a number below ``sizes[site]``. Only ``first_alike`` and
    ``distinct`` allow for a genotype that is listed twice.
    """

    def __init__(self, letters: NDArray[Any]) -> None:
        self.letters, self.n = letters, letters.shape[1]
        self.sizes = [int(size) + 1 for size in letters.max(axis=1)]
        self._possible = math.prod(self.sizes)
        self.is_dense = self._possible <= _SPARSEST * self.n
        fits = self.n * (sum(self.sizes) - len(self.sizes)) <= 2 * MAX_EDGES
        super().__init__(
            range(self.n), table=self.neighbour_table if self.is_dense and fits else None
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Genotypes, (self.letters,)

    def chosen(self, rows: NDArray[np.intp]) -> "Genotypes":
        return self if len(rows) == self.n else Genotypes(self.letters[:, rows])

    def first(self, n: int) -> "Genotypes":
        return Genotypes(self.letters[:, : max(n, 1)])

    @property
    def edges(self) -> "Edges":
        return Edges(self)

    def without(self, site: int) -> "Genotypes":
        return Genotypes(np.delete(self.letters, site, axis=0))

    @cached_property
    def _numbering(self) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.intp]]:
        """A weight for each site, under which different genotypes have different sums, or keys.

        The weights are place values. Where those pass 64 bits they are random, and are tested.
        """
        for seed in count():
            if exact := self._possible < 2**63:
                weights = np.cumprod([1, *self.sizes[:0:-1]], dtype=np.int64)[::-1]
            else:
                weights = np.random.default_rng(seed).integers(2**63, size=len(self.sizes))
            keys = np.zeros(self.n, np.int64)
            for weight, site in zip(weights, self.letters):
                keys += weight * site.astype(np.int64)
            _, first, which = np.unique(keys, return_index=True, return_inverse=True)
            alike = first[which]
            if exact or len(first) == self.n or all((s == s[alike]).all() for s in self.letters):
                break
        return weights, keys, alike

    @property
    def first_alike(self) -> NDArray[np.intp]:
        """For each genotype, the first one with the same letters."""
        return self._numbering[2]

    @cached_property
    def distinct(self) -> int:
        return int((self.first_alike == np.arange(self.n)).sum())

    def neighbour_table(self) -> NDArray[np.int32]:
        """Each genotype's neighbours in ascending order, padded with -1. For dense tables."""
        weights, keys, _ = self._numbering
        position = np.full(self._possible, -1, np.int32)
        position[keys] = np.arange(self.n)
        table = np.empty((self.n, sum(self.sizes) - len(self.sizes)), np.int32)
        shifts = [(i, shift) for i, size in enumerate(self.sizes) for shift in range(1, size)]
        for start in range(0, self.n, 2**13):  # in pieces that stay in the cache
            rows = slice(start, start + 2**13)
            for column, (i, shift) in enumerate(shifts):
                own = np.arange(self.sizes[i])
                steps = ((own + shift) % len(own) - own) * weights[i]
                table[rows, column] = position[keys[rows] + steps[self.letters[i, rows]]]
        table.view(np.uint32).sort(axis=1)  # -1 goes last
        return table

    def _pairs(self) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp]]]:
        """Each edge once. Only the genotypes that lack a site's commonest letter are sorted."""
        weights, keys, _ = self._numbering
        by_key, total = np.argsort(keys), 0
        ascending = keys[by_key]
        for weight, site in zip(weights, self.letters):
            common = np.bincount(site).argmax()
            rows = np.flatnonzero(site != common)
            reverted = keys[rows] + (common - site[rows].astype(np.int64)) * weight
            order = np.argsort(reverted)
            rows, reverted = rows[order], reverted[order]
            place = np.searchsorted(ascending, reverted) % self.n
            listed = ascending[place] == reverted
            later = np.searchsorted(reverted, reverted, "right") - np.arange(len(rows)) - 1
            if (total := total + int(later.sum() + listed.sum())) > MAX_EDGES:
                raise LimitError(f"the genotypes have more than {MAX_EDGES:,} pairs of neighbours")
            left = np.repeat(np.arange(len(rows)), later)
            right = left + 1 + np.arange(len(left)) - np.repeat(np.cumsum(later) - later, later)
            u = np.concatenate([rows[listed], rows[left]])
            v = np.concatenate([by_key[place[listed]], rows[right]])
            if self._possible >= 2**63:  # random weights may have joined strangers
                true = (self.letters[:, u] != self.letters[:, v]).sum(axis=0) == 1
                true &= site[u] != site[v]
                u, v = u[true], v[true]
            yield u, v

    @cached_property
    def adjacency(self) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
        """Offsets and targets: the neighbours of i are ``targets[offsets[i]:offsets[i + 1]]``."""
        if self.table:
            table = self.neighbour_table()
            listed = table >= 0
            targets = table.ravel() if listed.all() else table[listed]
            return np.concatenate([[0], np.cumsum(listed.sum(axis=1))]), targets
        moves = np.concatenate([a << 32 | b for u, v in self._pairs() for a, b in ((u, v), (v, u))])
        moves.sort()
        return np.searchsorted(moves, np.arange(self.n + 1) << 32), moves.astype(np.int32)

    def neighbours(self, code: int) -> list[int]:
        offsets, targets = self.adjacency
        found: list[int] = targets[offsets[code] : offsets[code + 1]].tolist()
        return found


class Edges(Lazy[Edge]):
    """The pairs of neighbours, sorted."""

    def __init__(self, space: Genotypes) -> None:
        self.space = space

    def __reduce__(self) -> tuple[Any, ...]:
        return Edges, (self.space,)

    def __len__(self) -> int:
        return len(self.space.adjacency[1]) // 2

    @cached_property
    def _ends(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        offsets, targets = self.space.adjacency
        sources = np.repeat(np.arange(self.space.n, dtype=np.int32), np.diff(offsets))
        return sources[sources < targets], targets[sources < targets]

    def between(self, start: int, stop: int) -> list[Edge]:
        return list(zip(*(end[start:stop].tolist() for end in self._ends)))


def landscape_of(
    space: Genotypes, costs: Decimals, names: NDArray[np.bytes_], maximize: bool
) -> Landscape:
    edges = space.edges
    if space.n <= SMALL and space.n + len(edges) <= SMALL:
        return Landscape(tuple(costs), tuple(edges), tuple(Names(names)), maximize)
    return Landscape(costs, edges, Names(names), maximize)
