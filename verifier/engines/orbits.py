"""Words as numbers, and their orbits under the renaming of letters."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import permutations
from math import perm
from typing import Any

from verifier.model.spaces.words import Words


class WordNumbers:
    """A word's position among all words, whether or not a filter keeps it."""

    def __init__(self, space: Words[Any]) -> None:
        self.alphabet, self.base, self.length = space.alphabet, len(space.alphabet), space.length
        self.total: int = self.base**self.length
        self._digit = {letter: digit for digit, letter in enumerate(self.alphabet)}

    def digits(self, position: int) -> list[int]:
        digits = [0] * self.length
        for at in reversed(range(self.length)):
            position, digits[at] = divmod(position, self.base)
        return digits

    def number(self, digits: Sequence[int]) -> int:
        position = 0
        for digit in digits:
            position = position * self.base + digit
        return position

    def spelt(self, digits: Sequence[int]) -> tuple[Any, ...]:
        return tuple(map(self.alphabet.__getitem__, digits))

    def code(self, position: int) -> tuple[Any, ...]:
        return self.spelt(self.digits(position))

    def position(self, code: tuple[Any, ...]) -> int:
        return self.number([self._digit[letter] for letter in code])

    def neighbours(self, position: int) -> list[int]:
        return sorted(
            position + (letter - old) * self.base**place
            for place, old in enumerate(reversed(self.digits(position)))
            for letter in range(self.base)
            if letter != old
        )


class Orbits(WordNumbers):
    """The orbits, numbered in the order of their first words."""

    @cached_property
    def completions(self) -> list[list[int]]:
        """[left][used]: the ways to add so many letters to a first word with so many in use."""
        table = [[1] * (self.base + 1)]
        for _ in range(self.length):
            last = [*table[-1], 0]
            table.append([used * last[used] + last[used + 1] for used in range(self.base + 1)])
        return table

    @property
    def count(self) -> int:
        return self.completions[self.length][0]

    @cached_property
    def first_words(self) -> Any:
        import numpy as np

        words, used = np.zeros((1, 0), np.int8), np.zeros(1, np.int64)
        for _ in range(self.length):
            row, letter = np.nonzero(np.arange(self.base) <= used[:, None])
            words = np.column_stack([words[row], letter.astype(np.int8)])
            used = np.maximum(used[row], letter + 1)
        return words

    @cached_property
    def first_positions(self) -> Any:
        import numpy as np

        positions = np.zeros(self.count, np.int64)
        for column in self.first_words.T:
            positions = positions * self.base + column
        return positions

    @cached_property
    def sizes(self) -> Any:
        import numpy as np

        by_letters = [perm(self.base, used) for used in range(1, min(self.base, self.length) + 1)]
        return np.array(by_letters)[self.first_words.max(axis=1)]

    def first_codes(self) -> Iterator[tuple[Any, ...]]:
        for start in range(0, self.count, 4096):
            yield from map(self.spelt, self.first_words[start : start + 4096].tolist())

    def locate(self, position: int) -> tuple[int, tuple[int, ...]]:
        """A word's orbit, and a renaming that takes the orbit's first word to it."""
        names: dict[int, int] = {}
        orbit = 0
        for left, digit in zip(reversed(range(self.length)), self.digits(position)):
            ways = self.completions[left][len(names)]
            orbit += ways * names.setdefault(digit, len(names))
        return orbit, (*names, *(digit for digit in range(self.base) if digit not in names))

    def members(self, orbit: int) -> Iterator[int]:
        """In ascending order."""
        word = self.first_words[orbit].tolist()
        for names in permutations(range(self.base), max(word) + 1):
            yield self.number([names[digit] for digit in word])
