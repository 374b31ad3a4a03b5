"""How the compiled engine holds each kind of space."""

from array import array
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from verifier.engines import hints, kernels, listing
from verifier.engines.compiled import ArrayStructure, moves_of
from verifier.engines.orbits import Orbits
from verifier.engines.threads import over_range
from verifier.model.case import Case
from verifier.model.errors import InputError, users_code
from verifier.model.progress import track
from verifier.model.spaces import Space, Subsets, Words

_KEY_BLOCK = 2**19


def compiled_structure(case: Case) -> ArrayStructure:
    space = case.encoding.space
    if hints.is_plain_words(space):
        assert isinstance(space, Words)
        return WordStructure(case, space)
    if type(space) is Subsets and len(space.items) < 63:
        return SubsetStructure(case, space)
    return RowStructure(case, space)


def cover_numbers(
    covers: listing.Covers, space: Words[Any], words: Iterator[tuple[int, Any]], total: int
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


class WordStructure(ArrayStructure):
    """Neighbours are implicit, and φ is evaluated once per class if a hint names the classes."""

    def __init__(self, case: Case, space: Words[Any]) -> None:
        self.covers, self._space, self._words = listing.Covers(case), space, Orbits(space)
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
        listing.require_codes(self.codes)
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
            keys, first, inverse = np.unique(hints.keys_of(case, block), True, True)
            new = sorted(
                (at, key) for at, key in zip(first.tolist(), keys.tolist()) if key not in known
            )
            fresh = ((start + at, words.spelt(block[at].tolist())) for at, _ in new)
            known.update(zip((key for _, key in new), list(self.covers.add_all(fresh, len(new)))))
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
        self.covers, self._space = listing.Covers(case), space
        self._bit = {item: 1 << index for index, item in enumerate(space.items)}
        masks = array("q")

        def recorded() -> Iterator[tuple[int, Any]]:
            with users_code(lambda: "listing the codes"):
                for position, code in enumerate(space):
                    masks.append(self._mask(code))
                    yield position, code

        total = space.size.count if space.size.bound == "exactly" else None
        self.cover_numbers = np.fromiter(self.covers.add_all(recorded(), total), np.int32)
        self._masks, self.codes = np.frombuffer(masks, np.int64), len(masks)
        listing.require_codes(self.codes)
        listing.require_size(space, self.codes, "code")
        self.most_neighbours = len(space.items)
        table = np.full(2 << self.codes.bit_length(), -1, np.int32)
        open_below = kernels.index_masks(self._masks, table, self.most_neighbours)
        self.moves = moves_of(kernels.SUBSETS, 0, len(space.items), self._masks, targets=table)
        self.edges = self.count_edges()
        if space.can_add:
            self._require_closed_family(open_below)

    def _require_closed_family(self, open_below: int) -> None:
        sample = range(0, self.codes, self.codes // hints.SAMPLES + 1)
        for position in sample if open_below < 0 else [open_below]:
            code = self.code(position)
            listed = set(map(self.code, self.neighbours(position)))
            if odd := listed ^ set(self._space.neighbours(code)):
                raise InputError(
                    "can_add must describe a family that is closed under removing items, "
                    f"but it disagrees with itself on {code!r} and {min(odd, key=self._mask)!r}"
                )

    def _mask(self, code: Any) -> int:
        return sum(map(self._bit.__getitem__, code))

    def all_codes(self) -> Iterator[Any]:
        return iter(self._space)

    def code(self, position: int) -> Any:
        mask = int(self._masks[position])
        return frozenset(item for item, bit in self._bit.items() if mask & bit)

    def position(self, code: Any) -> int:
        return int(np.searchsorted(self._masks, self._mask(code)))


class RowStructure(ArrayStructure):
    """Any space, with its neighbours in compressed sparse rows."""

    def __init__(self, case: Case, space: Space[Any]) -> None:
        self.covers, self._position = listing.Covers(case), listing.numbered(space, "code")
        self._listed, self.codes = list(self._position), len(self._position)
        listing.require_codes(self.codes)
        ends, flat = array("q", [0]), array("i")
        for row in listing.neighbour_rows(space, self._position):
            flat.fromlist(row)
            ends.append(len(flat))
        offsets, targets = np.frombuffer(ends, np.int64), np.frombuffer(flat, np.int32)
        source, target = kernels.first_one_way_move(offsets, targets)
        if source >= 0:
            raise listing.asymmetry(self._listed[source], self._listed[target])
        self.moves = moves_of(kernels.ROWS, offsets=offsets, targets=targets)
        self.edges, self.most_neighbours = len(targets) // 2, int(np.diff(offsets).max())
        numbers = self.covers.add_all(enumerate(self._listed), self.codes)
        self.cover_numbers = np.fromiter(numbers, np.int32)

    def all_codes(self) -> Iterator[Any]:
        return iter(self._listed)

    def code(self, position: int) -> Any:
        return self._listed[position]

    def position(self, code: Any) -> int:
        return self._position[code]
