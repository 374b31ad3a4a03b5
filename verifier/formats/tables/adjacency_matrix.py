"""A graph as a square table, in which an entry that is not zero is an edge."""

import re

from verifier.formats.graphs import Graph
from verifier.formats.tables.cells import is_counting, is_missing, is_numeric, is_word
from verifier.formats.tables.layout import Layout
from verifier.formats.tables.matrices import Square, padded, square
from verifier.formats.tables.vocabulary import named_ends

_TRUTH = {"true": "1", "false": "0"}


def adjacency_matrix(table: Layout) -> Graph | None:
    source, every = table.source, table.rows
    for start in dict.fromkeys((table.start, table.start + 1, 1)):
        if not start < len(every) <= 2 + start + len(every[start][1]):
            continue
        header = every[start - 1][1] if start and source.options.header is not False else []
        is_size = header == [str(len(every) - start)]
        # What stands above the rows is a title, unless it had to be data.
        for found in (square(names, every[start:]) for names in (header, [])):
            is_title = found and not found.above and (start <= table.start or is_size)
            if (
                found
                and (found.above or is_title)
                and _is_adjacency(found, start > table.start and not is_size)
            ):
                table.titles = every[: start - bool(found.above)]
                table.note_skipped()
                if not (found.above and found.beside):
                    source.note(None, "read the square of numbers as an adjacency matrix")
                edges = [
                    (u, v)
                    for u, (at, row) in enumerate(found.rows)
                    for v, cell in enumerate(_entries(row))
                    if source.number(at, cell, "," in cell)
                ]
                return Graph(len(found.rows), edges, found.names, found.roles("adjacency matrix"))
    _require_no_matrix(table)
    return None


def _require_no_matrix(table: Layout) -> None:
    """Names that head both rows and columns make a matrix, also if it is out of shape."""
    for i, (at, names) in enumerate(table.top[: table.start + 1]):
        rows = [row for _, row in table.top[i + 1 :] if 2 * sum(map(is_numeric, row)) >= len(row)]
        both = {name for name in names[1:] if is_word(name)} & {row[0] for row in rows if row[1:]}
        if len(both) > 1 and len(rows) <= 2 * len(names):
            raise table.source.error(
                at,
                "this looks like an adjacency matrix, but is no square of numbers with the same "
                "names above and beside it; correct it, or give --ends for an edge list",
            )


def _entries(row: list[str]) -> list[str]:
    return ["0" if is_missing(cell) else _TRUTH.get(cell.lower(), cell) for cell in row]


def _is_adjacency(found: Square, numbers_above: bool) -> bool:
    n = len(found.rows)
    rows = [_entries(padded(row, n)) for _, row in found.rows]
    if found.above and found.above == found.beside:
        return not any(is_word(cell) for row in rows for cell in row) and (n > 1 or rows == [["0"]])
    if n < (2 if found.above and found.beside else 3):
        return False
    if numbers_above and not (is_counting(found.above) and len(found.rows[0][1]) == n):
        return False
    if named_ends(found.above) and len(found.above[0]) > 2:
        return False
    if not all(is_numeric(cell) for row in rows for cell in row):
        return False
    hollow = not any(row[i].strip("0.e+") for i, row in enumerate(rows))
    if hollow and rows == [list(column) for column in zip(*rows)]:
        return True
    binary = all(re.fullmatch(r"[01](?:\.0*(?:e\+00)?)?", cell) for row in rows for cell in row)
    whole = all(len(row) == n for _, row in found.rows)
    return binary and whole and n > 2 and not numbers_above
