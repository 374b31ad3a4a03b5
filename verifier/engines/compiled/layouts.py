"""How the compiled engine holds each kind of space."""

from array import array
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import compress, product
from typing import Any

import numpy as np

from verifier.engines import enumeration, hints
from verifier.engines.compiled import array_hints, kernels
from verifier.engines.compiled.landscape import ArrayStructure, moves_of
from verifier.engines.compiled.threads import over_range
from verifier.engines.orbits import Orbits
from verifier.model.case import Case
from verifier.model.errors import InputError, users_code
from verifier.model.progress import track
from verifier.model.spaces.space import Space
from verifier.model.spaces.subsets import Subsets
from verifier.model.spaces.words import Words

_KEY_BLOCK = 2**19


def compiled_structure(case: Case) -> ArrayStructure:
    space = case.encoding.space
    if hints.is_plain_words(space):
        assert isinstance(space, Words)
        return WordStructure(case, space)
    if hints.has_masks(space):
        assert isinstance(space, Subsets)
        return SubsetStructure(case, space)
    return RowStructure(case, space)


def cover_numbers(
    covers: enumeration.Covers, space: Words[Any], words: Iterator[tuple[int, Any]], total: int
) -> Any:
    """The cover number of each (position, word), or -1 if the space's filter drops it."""
    kept, word = bytearray(), None

    def passing() -> Iterator[tuple[int, Any]]:
        nonlocal word
        with users_code(lambda: f"filtering the word {word!r}"):
            for position, word in words:
                kept.append(not space.where or bool(space.where(word)))
                if kept[-1]:
                    yield position, word

    found = np.fromiter(covers.add_all(passing(), total), np.int32)
    numbers = np.full(total, -1, np.int32)
    numbers[np.frombuffer(kept, np.bool_)] = found
    return numbers


def _keyed_numbers(structure: ArrayStructure, case: Case, codes: Any, keys: Any) -> Any:
    """The cover numbers of bit masks or positions, from the first code of each key."""
    covers, (_, first, inverse) = structure.covers, np.unique(keys, True, True)
    order, numbers = np.argsort(first), np.empty(len(first), np.int32)
    firsts = first[order].tolist()
    if case.encoding.cover_table:
        tabled = array_hints.tabled_covers(case, codes[first[order]], len(covers.solutions))
        found: Iterator[int] = map(covers.add, firsts, tabled)
    else:
        found = covers.add_all(zip(firsts, map(structure.code, firsts)), len(firsts), False)
    numbers[order] = np.fromiter(found, np.int32)
    return numbers[inverse]


def _cover_hints(case: Case) -> list[str]:
    return [name for name in ("cover_keys", "cover_table") if getattr(case.encoding, name)]


def _require_faithful(structure: ArrayStructure, case: Case, sample: list[int], cause: str) -> None:
    if (position := structure.first_disagreement(case, sample)) is not None:
        code = structure.code(position)
        raise InputError(f"{cause}: the neighbours or the cover of {code!r} come out differently")


class WordStructure(ArrayStructure):
    """Neighbours are implicit, and φ is evaluated once per class if a hint names the classes."""

    def __init__(self, case: Case, space: Words[Any]) -> None:
        self.covers, self._space, self._words = enumeration.Covers(case), space, Orbits(space)
        words = self._words
        self.moves = moves_of(kernels.WORDS, words.base, words.length)
        self.most_neighbours = words.length * (words.base - 1)
        if case.encoding.symmetry and hints.has_orbits(space):
            self.cover_numbers = self._by_orbit(case)
        elif case.encoding.cover_keys and not space.where:
            self.cover_numbers = self._by_key(case)
        else:
            every = enumerate(self.all_codes())
            self.cover_numbers = cover_numbers(self.covers, space, every, words.total)
        self.codes = int((self.cover_numbers >= 0).sum()) if space.where else words.total
        enumeration.require_codes(self.codes)
        self.edges = self.count_edges() if space.where else self.codes * self.most_neighbours // 2

    def _by_orbit(self, case: Case) -> Any:
        hints.verify_symmetry(case, with_heuristic=False)
        words = self._words
        firsts = zip(words.first_positions.tolist(), words.first_codes())
        of_orbit = cover_numbers(self.covers, self._space, firsts, words.count)
        numbers = np.empty(words.total, np.int32)
        label = partial(kernels.label_words, np.array(words.completions), words.base, of_orbit)
        over_range(partial(label, numbers), words.total, words.base)
        self.representatives = words.first_positions
        return numbers

    def _by_key(self, case: Case) -> Any:
        hints.verify_cover_keys(case)
        words, known = self._words, dict[Any, int]()
        numbers = np.empty(words.total, np.int32)
        tail = max(1, min(words.length, int(np.log(_KEY_BLOCK * 2) / np.log(max(words.base, 2)))))
        size, head = words.base**tail, words.length - tail
        block = np.empty((size, words.length), hints.digit_type(words.base))
        block[:, head:] = np.indices((words.base,) * tail, block.dtype).reshape(tail, -1).T
        for start in track(range(0, words.total, size), "computing covers", words.total // size):
            block[:, :head] = words.digits(start)[:head]
            keys, first, inverse = np.unique(array_hints.keys_of(case, block), True, True)
            new = sorted(
                (at, key) for at, key in zip(first.tolist(), keys.tolist()) if key not in known
            )
            fresh = ((start + at, words.spelt(block[at].tolist())) for at, _ in new)
            known.update(
                zip((key for _, key in new), list(self.covers.add_all(fresh, len(new), False)))
            )
            numbers[start : start + size] = np.array([known[key] for key in keys.tolist()])[inverse]
        return numbers

    def all_codes(self) -> Iterator[Any]:
        return product(self._words.alphabet, repeat=self._words.length)

    def code(self, position: int) -> Any:
        return self._words.code(position)

    def position(self, code: Any) -> int:
        return self._words.position(code)


class SubsetStructure(ArrayStructure):
    """A code is a bit mask, and its neighbours are looked up in a hash table."""

    def __init__(self, case: Case, space: Subsets[Any]) -> None:
        self.covers, self._space = enumeration.Covers(case), space
        self._bit = {item: 1 << index for index, item in enumerate(space.items)}
        self.cover_numbers = self._by_key(case) if case.encoding.cover_keys else self._one_by_one()
        self.codes, self.most_neighbours = len(self._masks), len(space.items)
        enumeration.require_codes(self.codes)
        enumeration.require_size(space, self.codes, "code")
        table = np.full(2 << self.codes.bit_length(), -1, np.int32)
        open_below, self.edges = kernels.index_masks(self._masks, table, self.most_neighbours)
        self.moves = moves_of(kernels.SUBSETS, 0, len(space.items), self._masks, targets=table)
        if space.can_add:
            rule = "can_add must describe a family that is closed under removing items"
            given = _cover_hints(case)
            cause = f"{' or '.join(given)} is false, or else {rule}" if given else rule
            sample = hints.sample_of(self.codes) if open_below < 0 else [open_below]
            _require_faithful(self, case, sample, cause)

    def _one_by_one(self) -> Any:
        masks, size = array("q"), self._space.size

        def recorded() -> Iterator[tuple[int, Any]]:
            with users_code(lambda: "listing the codes"):
                for position, code in enumerate(self._space):
                    masks.append(self._mask(code))
                    yield position, code

        total = size.count if size.bound == "exactly" else None
        numbers = np.fromiter(self.covers.add_all(recorded(), total), np.int32)
        self._masks: Any = np.frombuffer(masks, np.int64)
        return numbers

    def _by_key(self, case: Case) -> Any:
        hints.verify_on_small_instance(case, compiled_structure)
        self._masks, keys = array_hints.listed_masks(case)
        return _keyed_numbers(self, case, self._masks, keys)

    def _mask(self, code: Any) -> int:
        return sum(map(self._bit.__getitem__, code))

    def all_codes(self) -> Iterator[Any]:
        return iter(self._space)

    def code(self, position: int) -> Any:
        bits = map("1".__eq__, reversed(bin(self._masks[position])))
        return frozenset(compress(self._space.items, bits))

    def position(self, code: Any) -> int:
        return int(np.searchsorted(self._masks, self._mask(code)))


class RowStructure(ArrayStructure):
    """Any space, with its neighbours in compressed sparse rows."""

    def __init__(self, case: Case, space: Space[Any]) -> None:
        self.covers, self._space = enumeration.Covers(case), space
        # With a table, a long sequence of codes is read only where a code is needed.
        sequence = space.sequence if space.table and space.size.count > hints.ALL_CODES else None
        self._listed = sequence or list(self._position)
        self.codes = len(self._listed)
        enumeration.require_size(space, self.codes, "code")
        enumeration.require_codes(self.codes)
        offsets, targets = self._from_table(case) if space.table else self._one_by_one(space)
        self.moves = moves_of(kernels.ROWS, offsets=offsets, targets=targets)
        self.one_way, self.most_neighbours = space.one_way, int(np.diff(offsets).max())
        if not self.one_way and (move := self.first_irreversible_move):
            raise enumeration.asymmetry(*map(self.code, move))
        self.effects = enumeration.effects(space, self._listed)
        self.edges = len(targets) // (1 if self.one_way else 2)
        if space.table and case.encoding.cover_keys:
            every = np.arange(self.codes)
            self.cover_numbers = _keyed_numbers(
                self, case, every, array_hints.number_keys(case, every)
            )
        else:
            numbers = self.covers.add_all(enumerate(self._listed), self.codes)
            self.cover_numbers = np.fromiter(numbers, np.int32)
        if space.table:
            cause = " or ".join(["the space's table", *_cover_hints(case)])
            _require_faithful(self, case, hints.sample_of(self.codes), f"{cause} is false")

    @cached_property
    def first_irreversible_move(self) -> tuple[int, int] | None:
        source, target = kernels.first_one_way_move(*self.moves[-2:])
        return (source, target) if source >= 0 else None

    @cached_property
    def _position(self) -> dict[Any, int]:
        return enumeration.numbered(self._space, "code")

    def _one_by_one(self, space: Space[Any]) -> tuple[Any, Any]:
        ends, flat = array("q", [0]), array("i")
        for row in enumeration.neighbour_rows(space, self._position):
            flat.fromlist(row)
            ends.append(len(flat))
        return np.frombuffer(ends, np.int64), np.frombuffer(flat, np.int32)

    def _from_table(self, case: Case) -> tuple[Any, Any]:
        hints.verify_on_small_instance(case, compiled_structure)
        assert case.encoding.space.table
        with users_code(lambda: "computing the space's table"):
            table = np.asarray(case.encoding.space.table())
        table = array_hints.sorted_rows(table, self.codes, self.codes, "the space's table")
        if (table == np.arange(self.codes, dtype=np.int32)[:, None]).any():
            raise InputError("the space's table makes a code its own neighbour")
        kept = table >= 0
        offsets = np.concatenate([[0], np.cumsum(kept.sum(axis=1))])
        return offsets, table[kept].astype(np.int32, copy=False)

    def all_codes(self) -> Iterator[Any]:
        return iter(self._listed)

    def code(self, position: int) -> Any:
        return self._listed[position]

    def position(self, code: Any) -> int:
        return self._position[code]
