"""Square tables: distances between cities, and the names around any matrix."""

import re
from collections import Counter
from math import isqrt
from typing import Any, NamedTuple

from verifier.formats.source import Source
from verifier.formats.tables.cells import Row, filled, is_counting, is_missing, is_numeric, is_word
from verifier.formats.tables.layout import all_differ
from verifier.formats.tables.numbers import loose_rows, number_table
from verifier.formats.tables.values import mixed_marks, require_no_thousands
from verifier.formats.tables.vocabulary import is_summary, words
from verifier.model.problem import with_roles
from verifier.problems import TravellingSalesman

_NO_DISTANCE = re.compile(r"(?i)\+?inf(?:inity)?|∞|[-–—x*.]+")
_NO_CITIES = re.compile(r"x|y|(?:lat|lon|lng|long)(?:itude)?|[xy] ?coord\w*|from|to|source|target")


class Square(NamedTuple):
    """``above`` and ``beside`` are the names found there; the rows come in the columns' order."""

    above: list[str]
    beside: list[str]
    rows: list[Row]

    @property
    def names(self) -> list[str]:
        made_up = all(re.fullmatch(r"[VX]?\d+", name) for name in self.above)
        numbered = is_counting(self.beside) and not made_up
        return self.above if numbered or not self.beside else self.beside

    def roles(self, entries: str) -> str | None:
        places = ["the first row"] * bool(self.above) + ["the first column"] * bool(self.beside)
        return f"{' and '.join(places)} (names); the rest ({entries})" if places else None


def square(header: list[str], body: list[Row]) -> Square | None:
    """The rows as a matrix under this header, if they have that shape."""
    if header and len(body) > 2 and is_summary(body[-1][1][0]):
        margin = is_summary(header[-1])
        header = header[: len(header) - margin]
        body = [(at, row[: len(row) - margin]) for at, row in body[:-1]]
    n, labels = len(body), [row[0] for _, row in body]
    widest = max(len(row) for _, row in body)
    is_labelled = widest == n + 1 or (widest <= n and header[1:] == labels)
    if is_labelled and all(labels) and len(header) in (0, n, n + 1):
        above, rows = header[-n:], [(at, row[1:]) for at, row in body]
        if len(header) > n and is_numeric(header[0]):  # no corner, so one more row of numbers
            return None
        if header and not all_differ(labels) and all(map(is_numeric, labels)):
            return None
        if not (all(map(is_word, labels)) or is_counting(labels) or {*above} == {*labels}):
            return None
        hollow = all(row[i : i + 1] == ["0"] and len(row) == n for i, (_, row) in enumerate(rows))
        if not (header or all(map(is_word, labels)) or (is_counting(labels) and hollow and n > 1)):
            return None
        for spelled in (str, words):  # A and a are two names only if both head a row
            places = {spelled(name): i for i, name in enumerate(labels)}
            if len(places) == n and {*map(spelled, above)} == {*places}:
                order = [places[spelled(name)] for name in above]
                names = [labels[i] for i in order]
                return Square(names, names, [rows[i] for i in order])
        return Square(above, labels, rows)
    if widest == n and len(header) in (0, n) and all(header):
        return Square(header, [], body)
    return None


def padded(row: list[str], n: int) -> list[str]:
    return row + [""] * (n - len(row))


def read_matrix(source: Source) -> list[Any]:
    table, commas = number_table(source, is_list=False)
    titles, body = loose_rows(table, commas)
    # Empty columns at the left, as in a sheet whose table starts at B2.
    indent = min(row.index(filled(row)[0]) for _, row in body)
    if indent and len(body) > 1:
        titles = [(at, row[indent:] if not any(row[:indent]) else row) for at, row in titles]
        body = [(at, row[indent:]) for at, row in body]
    counted = body[0][1] == [str(len(body) - 1)] and source.options.first_number != "value"
    sized = body[counted and len(body) > 1 :]
    found = _named_square(source, titles, sized)
    if not (found and found.above and min(at for at, _ in found.rows) <= sized[0][0]):
        found = _bordered_square(source, sized) or found
    if not (found and found.above and found.above == found.beside):
        _require_distances(source, titles, found, body)
    found = found or _wrapped(source, body)
    shared = set(found.above) & {name for name in found.beside if is_word(name)}
    if any(a != b and shared & {a, b} for a, b in zip(found.above, found.beside)):
        raise source.error(
            titles[-1][0] if titles else None,
            "the names above the columns are not those of the rows",
        )
    above = [*map(words, found.above)]
    table.titles = [row for row in titles if [*map(words, row[1][-len(found.rows) :])] != above]
    table.titles = [row for row in table.titles if row[0] < min(at for at, _ in found.rows)]
    table.note_skipped()
    n = len(found.rows)
    require_no_thousands(source, [(at, cell) for at, row in found.rows[:30] for cell in row])
    has_points = any("." in cell for _, row in found.rows for cell in row if is_numeric(cell))

    def entry(at: int, cell: str, on_diagonal: bool) -> Any:
        if on_diagonal and (is_missing(cell) or _NO_DISTANCE.fullmatch(cell)):
            return 0
        if not cell:
            what = "a name and " * bool(found.beside)
            raise source.error(at, f"expected {what}{n} distances; only the diagonal may be blank")
        if has_points and "," in cell and not commas:
            raise mixed_marks(source, at, cell)
        return source.number(at, cell, commas or "," in cell)

    rows = [
        [entry(at, cell, i == j) for j, cell in enumerate(padded(row, n))]
        for i, (at, row) in enumerate(found.rows)
    ]
    below, over = (any(m[i][j] for i in range(n) for j in range(i)) for m in (rows, [*zip(*rows)]))
    if n > 2 and below != over:
        source.note(
            None,
            f"took the zeros {'above' if below else 'below'} the diagonal as distances; if the "
            "matrix is meant to be symmetric, fill in both halves",
        )
    return [with_roles(TravellingSalesman(rows, found.names), found.roles("distances"))]


def _bordered_square(source: Source, body: list[Row]) -> Square | None:
    """A square whose first row and column are the same numbers: distances, or the cities' names."""
    (at, (corner, *border)), n = body[0], len(body) - 1
    if not n or border != [row[0] for _, row in body[1:]] or not all(map(is_numeric, border)):
        return None
    rows = [padded(row, n + 1) for _, row in body]
    if max(map(len, rows)) > n + 1 or len({rows[i][i] for i in range(1, n + 1)}) > 1:
        return None
    plain = Square([], [], body)
    named = Square(border, border, [(line, row[1:]) for line, row in body[1:]])
    if corner != rows[1][1]:
        is_filler = n > 1 and corner == "0" and not is_numeric(rows[1][1])
        return named if is_filler and source.options.header is not False else None
    if any(not cell for i, row in enumerate(rows) for cell in row[:i] + row[i + 1 :]):
        return None
    if source.options.header is not None:
        return named if source.options.header else plain
    if not all(re.fullmatch(r"[0-9]{1,9}", name) for name in border) or not all_differ(border):
        return plain
    ids = [*map(int, border)]
    counts = ids == [*range(ids[0], ids[0] + n)]
    # As distances from one city, two of the numbers would add up to the distance between theirs.
    trips = [
        (float(cell.replace(",", ".")), ids[i] + ids[j])
        for i, row in enumerate(rows[1:30])
        for j, cell in enumerate(row[1 : i + 1])
        if re.fullmatch(r"[0-9]+(?:[.,][0-9]+)?", cell)
    ]
    is_metric = all(direct <= detour for direct, detour in trips)
    is_remote = n > 1 and all(10 * direct < detour for direct, detour in trips)
    is_far = 2 * sum(direct > 2 * detour for direct, detour in trips) > len(trips)
    if is_numeric(corner):
        if not counts or (is_metric and not is_remote) or n < 3:
            return plain
        doubtful = n > 3 and (is_remote or is_far)
    elif counts and (ids[0] == 0 or (n > 2 and (is_remote or not is_metric))):
        source.note(at, "took this line as the cities' names (--no-header overrides this)")
        return named
    else:
        doubtful = is_remote or ids == [1, 2] or (n > 2 and (is_far or ids == sorted(ids)))
    if doubtful:
        raise source.error(
            at, "this line may number the cities, or hold distances; give --header or --no-header"
        )
    source.note(at, "took this line as distances, not as names (--header overrides this)")
    return plain


def _named_square(source: Source, titles: list[Row], body: list[Row]) -> Square | None:
    """The first way to see a header and rows that make a square."""
    given, every = source.options.header, titles + body
    # The header is the last line of text. It may also be numbers; and a first row of a name and a
    # gap looks like text.
    for start in (len(titles), len(titles) + 1, len(titles) - 1):
        if given is False or not 0 < start < len(every):
            continue
        (at, header), rows = every[start - 1], every[start:]
        if not (found := square(header, rows)):
            continue
        numbered = header[0] in ("0", "1") and is_counting(header) and len(rows) > 1
        if start > len(titles) and not (given or numbered or found.above == found.beside):
            continue
        if start > len(titles) and len(rows) == 1 and header[0] and not given:
            continue
        if not found.beside and not given:
            if len(rows) == 1 or len(set(header)) < len(header):
                continue
            source.note(at, "took this line as the cities' names; begin a title with #")
        return found
    for rows in (body, every[max(len(titles) - 1, 0) :]):
        found = square([], rows)
        if found and (found.beside or all(len(row) == len(rows) for _, row in rows[:-1])):
            return found if len(rows[-1][1]) == len(rows) or not _ends_early(found) else None
    return None


def _ends_early(found: Square) -> bool:
    """Whether the last row lacks more than its diagonal, or its diagonal alone of all the rows."""
    n, (_, first), (_, last) = len(found.rows), found.rows[0], found.rows[-1]
    return not found.beside and (len(last) < n - 1 or is_numeric(first[0]))


def _require_distances(
    source: Source, titles: list[Row], found: Square | None, body: list[Row]
) -> None:
    """Coordinates, or one pair of cities a row, make a square by chance."""
    header = titles[-1][1] if titles else []
    rows = [padded(row, len(found.rows)) for _, row in found.rows] if found else []
    named = [name for name in header if _NO_CITIES.fullmatch(words(name))]
    numbered = len(body) > 2 and is_counting([row[0] for _, row in body])
    listed = numbered and all(len(row) == 3 for _, row in body)
    if not found and len(body) > 3 and {len(row) for _, row in body} in ({2}, {3}):
        cells = [cell for _, row in body for cell in row]
        n, listed = isqrt(len(cells)), True
        rows = [cells[i * n : i * n + n] for i in range(n)]
    even_diagonal = len({row[i] for i, row in enumerate(rows)}) == 1
    symmetric = rows == [list(column) for column in zip(*rows)]
    is_table = (
        len(named) > 1
        and len(header) <= len(body[0][1])
        and not (even_diagonal and (symmetric or len(rows) > 3))
    )
    if (is_table or (listed and not even_diagonal)) and not source.options.input_format:
        raise source.error(
            titles[-1][0] if is_table else body[0][0],
            "this looks like a list of coordinates or of pairs, not a square of distances; give "
            "coordinates as a TSPLIB file, which says how to measure, or --input-format matrix",
        )


def _wrapped(source: Source, body: list[Row]) -> Square:
    """A matrix whose lines are not its rows, or that starts with its size."""
    cells = [(at, cell) for at, row in body for cell in filled(row)]
    for at, cell in cells:
        if is_word(cell) and not _NO_DISTANCE.fullmatch(cell):
            raise source.error(
                at, f"{cell[:40]!r} is no distance, and the rows and names do not make a square"
            )
    size = isqrt(len(cells) - 1)
    counted = size > 0 and size**2 == len(cells) - 1 and cells[0][1] == str(size)
    cells = cells[counted and source.options.first_number != "value" :]
    n, widths = isqrt(len(cells)), list(Counter(at for at, _ in cells).items())
    if n * n != len(cells):
        at, width = next((row for row in widths if row[1] != len(widths)), widths[-1])
        raise source.error(
            at, f"{len(cells)} numbers do not make a square matrix; this row has {width}"
        )
    if odd := [at for at, width in widths if width != n]:
        source.note(
            odd[0], f"read the numbers as a {n} x {n} matrix, although the lines are not its rows"
        )
    rows = (cells[start : start + n] for start in range(0, n * n, n))
    return Square([], [], [(row[0][0], [cell for _, cell in row]) for row in rows])
