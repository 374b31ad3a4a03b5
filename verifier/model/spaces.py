"""Code spaces: a finite set with its adjacency, counted and sampled without being listed."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence, Sized
from functools import cached_property
from itertools import combinations, islice, permutations, product
from random import Random
from typing import Any, Generic, TypeVar

from verifier.model.errors import InputError, LimitError, unknown
from verifier.model.size import Size
from verifier.model.values import in_order

C = TypeVar("C", bound=Hashable)
T = TypeVar("T", bound=Hashable)

MAX_NEIGHBOURS = 2_000_000
MAX_LISTED_FOR_SAMPLING = 200_000
_TRIES = 200


class Space(Generic[C]):
    """Any codes with a neighbour function.

    ``codes`` is a collection, or a function that yields them if they should be listed only on
    demand. ``size`` counts them, and ``random`` draws one uniformly, without listing them.
    ``table`` is a speed hint: it returns each code's neighbours as a row of positions in the
    listing, in a numpy array padded with -1.
    """

    def __init__(
        self,
        codes: Iterable[C] | Callable[[], Iterable[C]],
        neighbours: Callable[[C], Iterable[C]] | None = None,
        *,
        size: int | Callable[[], int] | None = None,
        random: Callable[[Random], C] | None = None,
        table: Callable[[], Any] | None = None,
    ) -> None:
        self._codes = _Replayable(codes) if isinstance(codes, Iterator) else codes
        self._neighbours, self._count, self._random = neighbours, size, random
        self.table = table
        self.sequence = codes if isinstance(codes, Sequence) else None

    def __iter__(self) -> Iterator[C]:
        codes = self._codes if isinstance(self._codes, Iterable) else self._codes()
        return iter(in_order(codes))

    @cached_property
    def size(self) -> Size:
        if self._count is not None:
            return Size(int(self._count() if callable(self._count) else self._count))
        return Size(len(self._codes)) if isinstance(self._codes, Sized) else self._bound()

    def _bound(self) -> Size:
        return Size(0, "at least")

    def neighbours(self, code: C) -> list[C]:
        """The distinct neighbours of a code."""
        if self._neighbours is None:
            raise InputError("the space has no moves: give Space(codes, neighbours)")
        found = list(islice(in_order(self._neighbours(code)), MAX_NEIGHBOURS + 1))
        if len(found) > MAX_NEIGHBOURS:
            raise LimitError(f"a code has more than {MAX_NEIGHBOURS:,} neighbours")
        return list(dict.fromkeys(found))

    def random_neighbour(self, code: C, rng: Random) -> C:
        """A uniformly drawn neighbour. An isolated code stays."""
        return rng.choice(self.neighbours(code) or [code])

    def random_code(self, rng: Random) -> C | None:
        """A uniformly drawn code, or None if that would take too long a listing."""
        if self._random:
            return self._random(rng)
        return rng.choice(self._listed) if self._listed else None

    @cached_property
    def _listed(self) -> list[C]:
        if self.size.count > MAX_LISTED_FOR_SAMPLING:
            return []
        codes = list(islice(self, MAX_LISTED_FOR_SAMPLING + 1))
        return codes if len(codes) <= MAX_LISTED_FOR_SAMPLING else []


class _Replayable(Generic[C]):
    """An iterator that can be gone through again, and may be endless."""

    def __init__(self, source: Iterator[C]) -> None:
        self._source = source
        self._seen: list[C] = []

    def __iter__(self) -> Iterator[C]:
        position = 0
        while True:
            if position == len(self._seen):
                self._seen.extend(islice(self._source, 1))
                if position == len(self._seen):
                    return
            yield self._seen[position]
            position += 1


class Words(Space[tuple[T, ...]]):
    """Tuples over an alphabet that pass ``where``; neighbours differ in one letter."""

    def __init__(
        self,
        alphabet: Iterable[T],
        length: int,
        *,
        where: Callable[[tuple[T, ...]], bool] | None = None,
    ) -> None:
        self.alphabet, self.length, self.where = _distinct(alphabet, "letter"), length, where
        super().__init__(lambda: self._kept(product(self.alphabet, repeat=length)))

    def _kept(self, words: Iterable[tuple[T, ...]]) -> Iterable[tuple[T, ...]]:
        return filter(self.where, words) if self.where else words

    def _bound(self) -> Size:
        return Size.power(len(self.alphabet), self.length, self.where is not None)

    def neighbours(self, code: tuple[T, ...]) -> list[tuple[T, ...]]:
        found, word = [], list(code)
        for position, old in enumerate(code):
            for word[position] in self.alphabet:
                if word[position] != old:
                    found.append(tuple(word))
            word[position] = old
        return list(self._kept(found))

    def random_neighbour(self, code: tuple[T, ...], rng: Random) -> tuple[T, ...]:
        for _ in range(_TRIES if code else 0):
            position, letter = rng.randrange(self.length), rng.choice(self.alphabet)
            word = (*code[:position], letter, *code[position + 1 :])
            if letter != code[position] and (not self.where or self.where(word)):
                return word
        return super().random_neighbour(code, rng)

    def random_code(self, rng: Random) -> tuple[T, ...] | None:
        tries = range(_TRIES if self.alphabet else 0)
        words = (tuple(rng.choices(self.alphabet, k=self.length)) for _ in tries)
        return next(iter(self._kept(words)), None) or super().random_code(rng)


class Subsets(Space[frozenset[T]]):
    """Frozen sets of items; neighbours differ in one item.

    ``where`` keeps any family, at the price of trying every subset. A family that is closed under
    removing items (forests, cliques) is listed directly if it is given by ``can_add`` instead:
    ``can_add(subset)`` returns a test for the items that may join that subset.
    """

    def __init__(
        self,
        items: Iterable[T],
        *,
        where: Callable[[frozenset[T]], bool] | None = None,
        can_add: Callable[[frozenset[T]], Callable[[T], bool]] | None = None,
        nonempty: bool = False,
        size: int | Callable[[], int] | None = None,
    ) -> None:
        if where and can_add:
            raise InputError("give Subsets either where or can_add, not both")
        self._items, self.where, self.can_add, self.nonempty = items, where, can_add, nonempty
        super().__init__(self._ascending, size=size)

    @cached_property
    def items(self) -> tuple[T, ...]:
        if isinstance(self._items, Space) and self._items.size.count > MAX_NEIGHBOURS:
            raise LimitError(f"a code has {self._items.size} neighbours")
        return _distinct(self._items, "item")

    def _ascending(self) -> Iterator[frozenset[T]]:
        """In the order of their bit masks, in which item i is bit i."""
        items = self.items
        todo: list[tuple[frozenset[T], int]] = [(frozenset(), len(items))]
        while todo:
            subset, lowest = todo.pop()
            if self._is_kept(subset):
                yield subset
            if lowest:
                fits = self._fits(subset)
                todo += [
                    (subset | {items[i]}, i) for i in range(lowest - 1, -1, -1) if fits(items[i])
                ]

    def _fits(self, subset: frozenset[T]) -> Callable[[T], bool]:
        return self.can_add(subset) if self.can_add else lambda item: True

    def _is_kept(self, subset: frozenset[T]) -> bool:
        return bool(subset or not self.nonempty) and (not self.where or self.where(subset))

    def _bound(self) -> Size:
        if self.can_add:
            return Size(
                max(2 ** self._greedy_size() - self.nonempty, len(self._singles())), "at least"
            )
        counted = self._items.size if isinstance(self._items, Space) else Size(len(self.items))
        if counted.bound != "exactly":
            counted = Size(sum(1 for _ in islice(self._items, 64)), "at least")
            if counted.count == 64:
                return Size(2**64 - self.nonempty, "at least")
        size = Size.power(2, counted.count, self.where is not None)
        return Size(size.count - self.nonempty, size.bound, size.formula)

    def _singles(self) -> list[T]:
        return list(filter(self._fits(frozenset()), self.items))

    def _greedy_size(self) -> int:
        """Every subset of one member is a member, which bounds the family from below."""
        member: frozenset[T] = frozenset()
        fits = self._fits(member)
        for item in self.items:
            if len(member) < 64 and fits(item):
                member |= {item}
                fits = self._fits(member)
        return len(member)

    def _toggled(self, code: frozenset[T], items: Iterable[T]) -> Iterator[frozenset[T]]:
        fits = self._fits(code)
        changed = (code ^ {item} for item in items if item in code or fits(item))
        return filter(self._is_kept, changed) if self.where or self.nonempty else changed

    def neighbours(self, code: frozenset[T]) -> list[frozenset[T]]:
        return list(self._toggled(code, self.items))

    def random_neighbour(self, code: frozenset[T], rng: Random) -> frozenset[T]:
        proposals = (rng.choice(self.items) for _ in range(_TRIES if self.items else 0))
        drawn = next(self._toggled(code, proposals), None)
        return super().random_neighbour(code, rng) if drawn is None else drawn

    def random_code(self, rng: Random) -> frozenset[T] | None:
        for _ in range(0 if self.can_add else _TRIES):
            subset = frozenset(item for item in self.items if rng.getrandbits(1))
            if self._is_kept(subset):
                return subset
        return super().random_code(rng)


class Permutations(Space[tuple[T, ...]]):
    """Orders of the items. A move swaps any two, swaps adjacent ones, or reverses a run."""

    MOVES = ("swap", "adjacent", "reverse")

    def __init__(self, items: Iterable[T], *, moves: str = "swap") -> None:
        if moves not in self.MOVES:
            raise unknown("kind of moves", moves, self.MOVES)
        self._items, self._moves = _distinct(items, "item"), moves
        n = len(self._items)
        super().__init__(
            lambda: permutations(self._items),
            size=lambda: math.factorial(n),
            random=lambda rng: tuple(rng.sample(self._items, n)),
        )

    @cached_property
    def _spans(self) -> Sequence[tuple[int, int]]:
        n = len(self._items)
        if self._moves == "adjacent":
            return [(i, i + 1) for i in range(n - 1)]
        return list(combinations(range(n), 2))

    def _moved(self, order: tuple[T, ...], i: int, j: int) -> tuple[T, ...]:
        between = order[j - 1 : i : -1] if self._moves == "reverse" else order[i + 1 : j]
        return (*order[:i], order[j], *between, order[i], *order[j + 1 :])

    def neighbours(self, code: tuple[T, ...]) -> list[tuple[T, ...]]:
        return [self._moved(code, i, j) for i, j in self._spans]

    def random_neighbour(self, code: tuple[T, ...], rng: Random) -> tuple[T, ...]:
        return self._moved(code, *rng.choice(self._spans)) if self._spans else code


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


def as_space(value: Any) -> Space[Any]:
    """A space from a space, a networkx graph, or a collection that has no moves."""
    if isinstance(value, Space):
        return value
    if hasattr(value, "adj") and hasattr(value, "neighbors"):
        return Space(list(value), value.neighbors)
    if isinstance(value, Iterable):
        return Space(value)
    raise InputError(f"{value!r} is not a space, a networkx graph or a collection")


def _distinct(values: Iterable[T], noun: str) -> tuple[T, ...]:
    listed = tuple(islice(in_order(values), MAX_NEIGHBOURS + 1))
    if len(listed) > MAX_NEIGHBOURS:
        raise LimitError(f"a space has more than {MAX_NEIGHBOURS:,} {noun}s")
    seen: set[T] = set()
    for value in listed:
        if value in seen:
            raise InputError(f"duplicate codes: the {noun} {value!r} is given twice")
        seen.add(value)
    return listed
