"""A table: its titles, its header and its rows, and the line that states the columns' roles."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from verifier.formats.source import Source
from verifier.formats.tables import cells
from verifier.formats.tables.cells import Column, Row, filled, is_counting, is_numeric, is_word
from verifier.model.errors import InputError
from verifier.model.values import some

# Whether row i is a header, by what one kind of table knows of its names; None if it cannot tell.
Judge: TypeAlias = Callable[["Table", int], bool | None]

INDEX = re.compile(r"|unnamed \d+|index|level 0|row ?names?|x( 1)?")
_MOST_TITLES = 30
_SUMMARY = r"(?:grand |sub ?)?totals?(?: \w+)?|sum|summe|gesamt|mean|average|avg|median|all"
_STATISTIC = rf"{_SUMMARY}|min(?:imum)?|max(?:imum)?|count|n|sd|se|std|st ?dev|var(?:iance)?"


def words(name: str) -> str:
    """A name in one spelling: ``nMut``, ``N_mut`` and ``n.mut`` are all ``n mut``."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+", parted.lower()))


def is_summary(label: str) -> bool:
    return bool(re.fullmatch(_SUMMARY, words(label)))


class Table:
    """``top`` has the first rows of the file, ``start`` is the first of them that holds data."""

    def __init__(
        self, source: Source, judge: Judge | None = None, commas: bool = True, noun: str = "table"
    ) -> None:
        self.source, self._judge, self._noun = source, judge or (lambda table, i: None), noun
        self.delimiter = cells.delimiter_of(source, commas)
        self._lines = dict(cells.data_lines(source.head.text))
        self.top = list(cells.split(source, self._lines.items(), self.delimiter))
        if not self.top:
            raise source.error(None, "expected rows of data, and found none")
        # Lone nodes and notes say nothing about the columns of a kind that needs several.
        wide = [row for _, row in self.top if len(row) > 1 or not judge] or [self.top[-1][1]]
        self._lower = wide[len(wide) // 2 :][:200]
        widths = Counter(map(len, self._lower))
        self.width = max(widths, key=lambda width: (width > 1, widths[width], width))
        self.header: list[str] = []
        self.header_line: int | None = None
        self.start, self.doubtful_title = 0, 0
        self._find_header()
        self.titles = [row for row in self.top[: self.start] if row[0] != self.header_line]

    @cached_property
    def rows(self) -> list[Row]:
        """Every row of the file, with the titles and the header."""
        if self.source.head is self.source:
            return self.top
        return list(cells.split(self.source, cells.data_lines(self.source.text), self.delimiter))

    def _find_header(self) -> None:
        given, first = self.source.options.header, range(min(len(self.top), _MOST_TITLES))
        self.start = data = next((i for i in first if self._is_data(i)), 0)
        fitting = [i for i in range(data) if self._fits(i)]
        if given is False:
            self.start = next((i for i in fitting if not self._is_short(i)), data)
            return
        sure = [i for i in first[: max(data, 4) + 1] if self._is_header(i)]
        # A title may use the columns' names too, but fewer of them, and it does not fit as well.
        sure.sort(key=lambda i: (-self._matches(i), not self._fits(i), -i if i < data else i))
        forced = next(filter(self._fits, first[data:]), data) if given else None
        terse = [i for i in fitting if self.delimiter != " " and " " not in self._text(i)]
        found = [*sure, *terse, *fitting[::-1], forced][0]
        if found is None:
            return
        at, names = self.top[found]
        if found + 1 == len(self.top):
            raise self.source.error(at, f"the {self._noun} has a header and no rows")
        if self._is_short(found):
            if self._has_row_names(found, bool(sure)):
                names = ["", *names]
            elif not sure:
                return
        self.header, self.header_line, self.start = names, at, found + 1

    def _text(self, i: int) -> str:
        return self._lines[self.top[i][0]].strip()

    def is_first(self, i: int) -> bool:
        """Whether only single cells and sentences stand above the row."""
        return all(len(row) == 1 or self._is_sentence(j) for j, (_, row) in enumerate(self.top[:i]))

    def _is_sentence(self, i: int) -> bool:
        """Whether the row has many more words than those further down."""
        usual = max(" ".join(row).count(" ") for row in self._lower)
        return " ".join(self.top[i][1]).count(" ") > usual + 1

    def is_quoted(self, i: int) -> bool:
        return self._text(i).startswith('"')

    @cached_property
    def _numeric(self) -> list[int]:
        """The columns that mostly hold numbers."""
        votes = Counter[int]()
        for row in self._lower:
            for i, cell in enumerate(row):
                if not cells.is_missing(cell):
                    votes[i] += 1 if is_numeric(cell) else -1
        return [i for i, vote in votes.items() if vote >= 0]

    def _is_data(self, i: int) -> bool:
        row = self.top[i][1]
        if (judged := self._judge(self, i)) is not None:
            return not judged
        if not self._numeric:
            return len(row) <= self.width and not (len(row) == 1 and self._is_sentence(i))
        numbers = filled(row[j] for j in self._numeric if j < len(row))
        return bool(numbers) and not any(map(is_word, numbers))

    def _is_header(self, i: int) -> bool:
        """Whether the row is the header beyond doubt."""
        row, below = self.top[i][1], [row for _, row in self.top[i + 1 :][:200]]
        if self.delimiter == " " and len(row) > max(map(len, below), default=len(row)):
            return False
        if self._matches(i) or self._judge(self, i):
            return len(row) > 1 or self.width <= 2
        if self.delimiter == " " or not below or not self.is_first(i):
            return False
        if not row[0]:  # the corner above an index
            firsts = [other[0] for other in below]
            return len(row) == self.width and all(firsts[:-1] or firsts) and _distinct(firsts)
        # pandas numbers the columns that have no names.
        textual = len(self._numeric) < self.width
        return row[0] == "0" and is_counting(row) and (len(row) > 3 or (textual and len(row) > 1))

    def _matches(self, i: int) -> int:
        """How well the row has the names that the options give."""
        options, row = self.source.options, self.top[i][1]
        given = [options.column or "", *_listed(options.genotype), *_listed(options.ends)]
        wanted = [name for name in filled(given) if not 0 < _position(name) <= self.width]
        return sum((name in row) + (name.lower() in map(str.lower, row)) for name in wanted)

    def _fits(self, i: int) -> bool:
        row = self.top[i][1]
        if self.delimiter == " " and not self.is_quoted(i):
            return len(row) == self.width or self._is_short(i)
        return (
            len(row) >= self.width
            or self._is_short(i)
            or len(filled(row)) > max(1, self.width // 2)
        )

    def _is_short(self, i: int) -> bool:
        """Whether the rows below have one cell more. Their last may be empty, but not in all."""
        rows, more = self.top[i : i + 200], len(self.top[i][1]) + 1
        widths = [
            len(cells.cells_of(self.source, (at, self._lines[at]), self.delimiter))
            for at, _ in rows
        ]
        longer = widths[1:].count(max(more, widths[0] + 1))
        return 2 * longer > len(rows) - 1 and any(len(row) >= more for _, row in rows)

    def _has_row_names(self, i: int, sure: bool) -> bool:
        """R's write.table and pandas' print leave the corner out, so the header is a cell short."""
        (at, names), below = self.top[i], [row for _, row in self.top[i + 1 :]]
        firsts = [row[0] for row in below]
        if not _distinct(firsts) or not all(firsts):
            return False
        if self.is_quoted(i) and self.is_quoted(i + 1):
            return True
        if not is_counting(firsts):
            # Named rows of numbers. With commas, the spare cell may be a number's decimals.
            unlike = all(is_numeric(row[0]) != is_numeric(row[1]) for row in below if row[1:])
            plausible = sure or (self.delimiter != " " and len(names) > 1)
            return plausible and unlike and self.delimiter != ","
        parted = self.delimiter != " " and len(names) > 1 and ", " not in self._text(i)
        if sure or parted or self.source.options.header:
            return True
        self.doubtful_title = at if len(names) > 1 < len(below) else 0
        return False

    def require_sure_title(self) -> None:
        if self.doubtful_title:
            raise self.doubt(self.doubtful_title, "a title, or a header above numbered rows")

    def doubt(self, at: int, readings: str) -> InputError:
        return self.source.error(at, f"this line may be {readings}; give --header or --no-header")

    def note_skipped(self) -> None:
        """Titles, and comments that look like rows."""
        for at, row in self.titles[:3]:
            self.source.note(at, f"skipped {' '.join(row).strip()[:40]!r} as a title")
        text, noted = self.source.text, 0
        for match in re.finditer(r"(?m)^ *(#.*)", text) if "#" in text else ():
            row = match[1].split(None if self.delimiter == " " else self.delimiter)
            if len(row) != self.width or (self.delimiter == " " and not row[0].strip("#")):
                continue
            bare = [row[0].lstrip("#"), *row[1:]]
            like = all(is_numeric(bare[i].strip()) for i in self._numeric if i < len(row))
            if like or (match.start() == 0 and self.width > 1 and not self.header):
                self.source.note(
                    text.count("\n", 0, match.start()) + 1,
                    f"skipped {match[1][:40]!r} as a comment, although it would fit the table; "
                    "put its first cell in quotes to keep it",
                )
                if (noted := noted + 1) == 3:
                    break

    def load(self) -> None:
        """Read ``lines`` and ``columns``. A header that is repeated further down is left out."""
        self.require_sure_title()
        self.note_skipped()
        self.width = len(self.header) or max(len(row) for _, row in self.top[self.start :])
        self.lines, self.columns = cells.split_columns(
            self.source, self.delimiter, self.top[self.start][0], self.width
        )
        if self.header:
            same = [column == name.encode() for column, name in zip(self.columns, self.header)]
            repeated = np.logical_and.reduce(same)
            if repeated.any() and not repeated.all() and any(map(is_word, self.header)):
                self.keep(~repeated)
        self.names = [words(name) for name in self.header] or [""] * self.width
        self.used = [i for i, column in enumerate(self.columns) if (column != b"").any()]

    def keep(self, rows: NDArray[np.bool_] | slice) -> None:
        self.lines = self.lines[rows]
        self.columns = [_narrowed(column[rows]) for column in self.columns]

    def drop_summaries(self, is_item: Callable[[int, int], bool]) -> None:
        """Rows such as Total and Mean at the end, unless ``is_item(row, column of its label)``."""
        labels: list[str] = []
        for row in range(len(self.lines) - 1, 0, -1)[:12]:
            found = [(i, column[row].decode()) for i, column in enumerate(self.columns)]
            found = [(i, cell) for i, cell in found if is_word(cell)]
            if len(found) != 1 or not re.fullmatch(_STATISTIC, words(found[0][1])):
                break
            if is_item(row, found[0][0]):
                break
            labels.append(found[0][1])
        if any(map(is_summary, labels)):
            self.source.note(
                int(self.lines[-len(labels)]),
                f"left out {', '.join(map(repr, labels[::-1]))} as a summary of the rows above",
            )
            self.keep(slice(-len(labels)))

    def cell(self, row: int, column: int) -> str:
        return str(self.columns[column][row].decode())

    def cells(self, column: int, most: int | None = None) -> list[str]:
        return [cell.decode() for cell in self.columns[column][:most].tolist()]

    def holds_numbers(self, column: int) -> bool:
        """By most of its first cells, so that a bad value is an error and hides no column."""
        given = [cell for cell in self.cells(column, 1000) if not cells.is_missing(cell)]
        return 2 * sum(not is_word(cell) for cell in given) >= len(given) > 0

    def holds_fractions(self, column: int) -> bool:
        found = (re.search(r"\d[.,/]\d*[1-9]", cell) for cell in self.cells(column, 1000))
        return any(found) and self.holds_numbers(column)

    def is_index(self, column: int) -> bool:
        """Whether the column is the row names that pandas or R put in front."""
        found = self.cells(column, 1000)
        if not self.header or self.names[column].startswith("x"):
            return column <= 1 and len(found) > 2 and is_counting(found)
        return bool(INDEX.fullmatch(self.names[column])) and _distinct(found)

    def find(self, option: str) -> list[int]:
        """The columns that an option names, or numbers from 1."""
        given: str = getattr(self.source.options, option)
        whole = option == "column" or given.lower() in map(str.lower, self.header)
        found = [self._find(name) for name in ([given] if whole else _listed(given))]
        if not found or not _distinct(found):
            raise self.source.error(None, f"--{option} must name each of its columns once")
        return found

    def _find(self, name: str) -> int:
        found = [i for i, cell in enumerate(self.header) if cell == name] or [
            i for i, cell in enumerate(self.header) if cell.lower() == name.lower()
        ]
        if len(found) == 1 or (not found and 0 < _position(name) <= self.width):
            return found[0] if found else int(name) - 1
        if found:
            cause = f"{len(found)} columns are named {name!r}; give the number of one"
        elif self.header:
            cause = f"no column is named {name!r}; there are {self.listing(range(self.width), 20)}"
        else:
            cause = f"there is no header to name {name!r}; give a number from 1 to {self.width}"
        raise self.source.error(self.header_line, cause)

    def label(self, column: int) -> str:
        return (self.header[column][:40] if self.header else "") or f"column {column + 1}"

    def listing(self, columns: Sequence[int], most: int = 8) -> str:
        return some(map(self.label, columns), len(columns), most)

    def choose(self, what: str, columns: Sequence[int], option: str) -> InputError:
        """The refusal of a real ambiguity."""
        among = self.listing(columns or self.used, 20)
        return self.source.error(
            self.header_line, f"cannot tell {what}; choose from {among} with {option}"
        )

    def roles(self, given: dict[str, Sequence[int]]) -> str:
        """One line with the given roles, and those of the other columns."""
        taken = {column for columns in given.values() for column in columns}
        rest = [column for column in self.used if column not in taken]
        index = [column for column in rest if self.is_index(column)]
        every = {"index": index, **given, "unused": [c for c in rest if c not in index]}
        return "; ".join(
            f"{self.listing(found)} ({role})" for role, found in every.items() if found
        )


def _listed(names: str | None) -> list[str]:
    return filled(name.strip() for name in (names or "").split(","))


def _position(name: str) -> int:
    return int(name) if re.fullmatch(r"[0-9]{1,9}", name) else 0


def _distinct(items: Iterable[object]) -> bool:
    return max(Counter(items).values(), default=1) == 1


def _narrowed(column: Column) -> Column:
    return column.astype(f"S{np.strings.str_len(column).max(initial=1)}", copy=False)
