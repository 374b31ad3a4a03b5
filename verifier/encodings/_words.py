"""Words over the letters 0 to n - 1."""

Word = tuple[int, ...]


def classes(word: Word) -> Word:
    """The word with its letters renamed 0, 1, 2, ... in order of first appearance."""
    names: dict[int, int] = {}
    return tuple([names.setdefault(letter, len(names)) for letter in word])


def spell(word: Word) -> str:
    return ("" if len(word) < 10 else " ").join(str(letter + 1) for letter in word)
