"""A graph as a square table, in which an entry that is not zero is an edge."""

import re
from typing import Any

from verifier.formats.graphs import Graph
from verifier.formats.source import Source
from verifier.formats.tables.cells import Row, is_counting, is_missing, is_numeric, is_word
from verifier.formats.tables.layout import Layout, all_differ
from verifier.formats.tables.matrices import Square, padded, square
from verifier.formats.tables.vocabulary import EDGE_ATTRIBUTE, PLAIN_ENDS, named_ends, words

_TRUTH = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_TICKS = {*"xX×✓✔+"}
_BINARY = re.compile(r"[01](?:\.0*(?:e\+00)?)?")


def adjacency_matrix(table: Layout) -> Graph | None:
    source, every = table.source, table.rows
    every = _ticks_as_ones(every) if len(every) <= table.start + table.width + 3 else every
    _require_one_set_of_names(table)
    blank_diagonal = [0] * is_missing(every[0][1][0])
    for start in dict.fromkeys((table.start, table.start + 1, 1, *blank_diagonal)):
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


def read_biadjacency(source: Source) -> list[Any]:
    """The rows are one set of nodes, and the columns another."""
    table = Layout(source)
    start = max(table.start, 1)
    (at, header), rows = table.rows[start - 1], _ticks_as_ones(table.rows)[start:]
    above = header[max(map(len, (row for _, row in rows)), default=0) <= len(header) :]
    names = [row[0] for _, row in rows] + above
    if not (rows and above and all(names) and all_differ(names)):
        raise source.error(at, "each row and each column needs a name that no other has")
    edges = []
    for u, (line, row) in enumerate(rows):
        if len(row) > len(above) + 1:
            raise source.error(line, "this row has more cells than there are names above it")
        entries = enumerate(_entries(row[1:]), len(rows))
        edges += [(u, v) for v, cell in entries if source.number(line, cell, "," in cell)]
    table.titles = table.rows[: start - 1]
    table.note_skipped()
    roles = "the first row and the first column (names); the rest (biadjacency matrix)"
    return [Graph(len(names), edges, names, roles)]


def _ticks_as_ones(rows: list[Row]) -> list[Row]:
    """Ticks are edges if the table has nothing else; beside numbers, x may mean no edge."""
    body = [row for _, row in rows[1:] if len(row) > 1 and row[0]]
    marks = {cell for row in body for cell in _entries(row[1:])} - {"0"}
    if len(marks) != 1 or not marks <= _TICKS or max(map(len, body)) < 3:
        return rows
    ticked = ((at, row[:1] + ["1" if c in marks else c for c in row[1:]]) for at, row in rows[1:])
    return [rows[0], *ticked]


def _require_one_set_of_names(table: Layout) -> None:
    """People beside a table and jobs above it are neither a graph's square nor a list of edges."""
    header, top = table.header, _ticks_as_ones(table.top)
    if not header and top is not table.top:
        header = top[0][1]
    body = [row for _, row in top[max(table.start, bool(header)) :]]
    labels, above = [row[0] for row in body], [*map(words, header[1:])]
    width = len(above) or table.width - 1
    cells = [cell for row in body for cell in _entries(row[1:])]
    if len(body) < 2 or width < 2 or not all_differ(labels) or not all(map(is_numeric, cells)):
        return
    is_list = any(map(EDGE_ATTRIBUTE.fullmatch, above)) or any(0 in p for p in named_ends(header))
    if is_list or any(pair <= {*above} for pair in PLAIN_ENDS):
        return
    is_named, has_corner = all(map(is_word, labels)), bool(header) and not header[0]
    is_made_up = all(re.fullmatch(r"(?:[vx] )?\d+", name) for name in above)
    if len(body) == width and (is_made_up or not is_named):
        return
    if is_named and {*above} & {*map(words, labels)}:
        return
    binary = all(map(_BINARY.fullmatch, cells))
    if binary + is_named + (has_corner or (binary and bool(header))) + (width > 2) > 2:
        raise table.source.error(
            table.header_line,
            "this looks like a matrix whose rows and columns name different things; give "
            "--input-format biadjacency if both are nodes, or --ends A,B for an edge list. An "
            "adjacency matrix needs the same names above and beside it",
        )


def _require_no_matrix(table: Layout) -> None:
    """Names that head both rows and columns make a matrix, also if it is out of shape."""
    for i, (at, names) in enumerate(table.top[: table.start + 1]):
        rows = [row for _, row in table.top[i + 1 :]]
        if names[0] or (named_ends(names) and len(names) < 4):
            rows = [row for row in rows if 2 * sum(map(is_numeric, row)) >= len(row)]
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
    binary = all(_BINARY.fullmatch(cell) for row in rows for cell in row)
    whole = all(len(row) == n for _, row in found.rows)
    return binary and whole and n > 2 and not numbers_above
