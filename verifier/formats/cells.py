"""Lines to rows of cells, as spreadsheets and people write them."""

import csv
import re
from collections import Counter
from typing import TypeAlias
from unicodedata import normalize

from verifier.formats.source import FAILED_FORMULA, Source
from verifier.model.costs import MAX_DIGITS, NUMBER

Row: TypeAlias = tuple[int, list[str]]

_SEPARATOR_LINE = re.compile(r'"?sep=.?"?', re.IGNORECASE)
_MISSING = ("", "na", "n/a", "nan", "null", "none", "-", "?")
_TRAILING_COMMENT = re.compile(r"\s(?:#|//)(?:\s.*)?$")


def is_numeric(cell: str) -> bool:
    plain = cell.replace(",", ".", 1).replace("−", "-")
    return bool(NUMBER.fullmatch(plain[:MAX_DIGITS]))


def is_missing(cell: str) -> bool:
    """Whether the cell stands where a number should, and says that there is none."""
    return cell.lower() in _MISSING or bool(FAILED_FORMULA.fullmatch(cell))


def data_lines(source: Source) -> list[tuple[int, str]]:
    """Without trailing comments, Excel's ``sep=`` line, and rows of separators alone."""
    lines = (
        (at, line if '"' in line else _TRAILING_COMMENT.sub("", line)) for at, line in source.lines
    )
    return [
        (at, line)
        for at, line in lines
        if line.strip(',;|\t" ') and not _SEPARATOR_LINE.fullmatch(line)
    ]


def rows(source: Source) -> tuple[list[Row], str]:
    """The rows of a table, and their delimiter: the first kind that half of the lines have."""
    lines = data_lines(source)
    present = Counter(mark for _, line in lines[:200] for mark in "\t;|," if mark in line)
    marks = "\t;|" if source.options.decimal == "comma" else "\t;|,"
    delimiter = next((mark for mark in marks if 2 * present[mark] >= len(lines[:200]) > 0), " ")
    found = []
    for at, line in lines:
        try:
            spaced = " ".join(line.split()) if delimiter == " " else line
            reader = csv.reader([spaced, ""], delimiter=delimiter, skipinitialspace=True)
            cells = next(reader)
        except csv.Error as error:
            raise source.error(at, str(error)) from None
        if reader.line_num > 1:
            raise source.error(at, "a quoted cell does not end on this line")
        # Names that look the same are the same, however their spaces and accents were typed.
        found.append((at, [normalize("NFC", " ".join(cell.split())) for cell in cells]))
    return found, delimiter


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def column_index(source: Source, line: int, header: list[str]) -> int:
    """The column that ``--column`` names."""
    wanted = (source.options.column or "").lower()
    for index, name in enumerate(header):
        if name.lower() == wanted:
            return index
    raise source.error(line, f"no column is named {wanted!r}; there are {', '.join(header[:20])}")
