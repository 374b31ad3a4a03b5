"""Plain number lists and bare distance matrices."""

import re
from math import isqrt
from typing import Any

from verifier.formats.cells import Row, column_index, data_lines, is_missing, is_numeric
from verifier.formats.source import Source
from verifier.problems import NumberPartitioning, TravellingSalesman

_INNER_COMMA = re.compile(r"\d,\d")
_HEADER_COMMA = re.compile(r'^"?[^\W\d]\w*"?,"?[^\W\d]')
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")


def _tokens(line: str, commas_separate: bool) -> list[str]:
    """Names may hold spaces if they are quoted, or if something else separates the cells."""
    marks = ";|\t" + "," * commas_separate
    cells = re.findall(f'"([^"]*)"|([^"{marks}]+)', line)
    tokens = []
    for quoted, bare in cells:
        words = bare.split()
        if quoted.strip():
            tokens.append(quoted.strip())
        elif len(cells) > 1 and words and words[0][0].isalpha():
            tokens.append(bare.strip())
        else:
            tokens += words if commas_separate else [word.rstrip(",") for word in words]
    return [token for token in tokens if token]


def _has_decimal_commas(source: Source, is_list: bool) -> bool:
    if source.options.decimal:
        return source.options.decimal == "comma"
    lines = data_lines(source)
    if any(_HEADER_COMMA.search(line) for _, line in lines[:10]) and ";" not in source.text:
        return False
    words = [
        (at, word)
        for at, line in lines
        for word in _tokens(line, commas_separate=False)
        if not any(letter.isalpha() and letter not in "eE" for letter in word)
    ]
    with_comma = [(at, word) for at, word in words if _INNER_COMMA.search(word)]
    if not with_comma or len(words) == 1:
        return False
    at, example = with_comma[0]
    could_be_decimal = all(is_numeric(word) and "." not in word for _, word in words)
    could_be_grouped = all(_GROUPED.fullmatch(word) for _, word in with_comma)
    if could_be_decimal and ";" in source.text and not could_be_grouped:
        return True
    if could_be_decimal and (is_list or len(words) > 2):
        source.note(
            at, f"took the comma in {example} as a decimal comma (--decimal point overrides this)"
        )
        return True
    if could_be_grouped and is_list:
        source.note(at, f"took the commas in {example[:40]} as separating numbers, not thousands")
    return False


def _is_title(tokens: list[str]) -> bool:
    words = [t for t in tokens if not is_numeric(t) and not t[0].isdigit()]
    enough = 2 * len(words) >= len(tokens) and not is_numeric(tokens[0])
    is_bad_value = is_missing(tokens[0]) or tokens[0].lower() in ("inf", "infinity")
    return (enough or len(words) > 1 + len(tokens) // 2) and not is_bad_value


def token_rows(source: Source, is_list: bool) -> tuple[list[Row], list[Row], bool]:
    """The title lines, the rows below them, and whether those have decimal commas."""
    decimal_comma = _has_decimal_commas(source, is_list)
    every = [(at, _tokens(line, not decimal_comma)) for at, line in data_lines(source)]
    every = [row for row in every if row[1]]
    start = next((i for i, (_, tokens) in enumerate(every) if not _is_title(tokens)), None)
    if start is None:
        raise source.error(every[-1][0] if every else None, "expected numbers, and found none")
    return every[:start], every[start:], decimal_comma


def _note_titles(source: Source, titles: list[Row]) -> None:
    for at, tokens in titles[:3]:
        source.note(at, f"skipped {' '.join(tokens)[:40]!r} as a title")


def read_numbers(source: Source) -> list[Any]:
    titles, body, decimal_comma = token_rows(source, is_list=True)
    at, header = titles[-1] if titles else (body[0][0], [])
    is_table = len(body) > 1 < len(header) and all(len(cells) == len(header) for _, cells in body)
    if source.options.column:
        if not is_table and len(header) != 1:
            raise source.error(at, "--column needs a header, and as many cells in every row")
        column = column_index(source, at, header)
        body = [(line, [cells[column]]) for line, cells in body]
    elif is_table:
        raise source.error(at, f"choose one of the columns {', '.join(header[:20])} with --column")
    else:
        _note_titles(source, titles)
    values = [source.number(line, cell, decimal_comma) for line, cells in body for cell in cells]
    return [NumberPartitioning(values[_leading_count(source, body, values) :])]


def _leading_count(source: Source, body: list[Row], values: list[Any]) -> bool:
    (at, first_row), matches = body[0], values[0] == len(values) - 1 > 0
    if source.options.first_number == "count" and not matches:
        raise source.error(at, f"the count is {first_row[0]}, but {len(values) - 1} numbers follow")
    if source.options.first_number:
        return source.options.first_number == "count"
    alone = len(first_row) == 1 and not source.options.column
    if matches and alone:
        source.note(
            at,
            f"took {values[0]} as the count of the numbers (--first-number value overrides this)",
        )
    elif matches or (alone and len(body) > 1 and len(body[1][1]) > 1):
        source.note(
            at,
            f"took {first_row[0]} as a number, not a count (--first-number count overrides this)",
        )
    return bool(matches and alone)


def read_matrix(source: Source) -> list[Any]:
    titles, body, decimal_comma = token_rows(source, is_list=False)
    names, body = _without_labels(source, titles, body)
    _note_titles(source, titles)
    values = [source.number(at, cell, decimal_comma) for at, cells in body for cell in cells]
    counted = len(values) > 1 and values[0] > 0 and values[0] ** 2 == len(values) - 1
    if counted and source.options.first_number != "value":
        values, body = values[1:], [(body[0][0], body[0][1][1:]), *body[1:]]
    n = isqrt(len(values))
    widths = [(at, len(cells)) for at, cells in body if cells]
    if n * n != len(values):
        at, width = next((row for row in widths if row[1] != len(widths)), widths[-1])
        raise source.error(
            at, f"{len(values)} numbers do not make a square matrix; this row has {width}"
        )
    if odd := [at for at, width in widths if width != n]:
        source.note(
            odd[0], f"read the numbers as a {n} x {n} matrix, although the lines are not its rows"
        )
    return [TravellingSalesman([values[row * n : row * n + n] for row in range(n)], names)]


def _without_labels(
    source: Source, titles: list[Row], body: list[Row]
) -> tuple[list[str], list[Row]]:
    """City names may stand above the columns, before the rows, or both."""
    if len(body) > 2 and all(len(cells) == len(body) for _, cells in body[1:]):
        labels = [cells[0] for _, cells in body[1:]]
        if body[0][1] == labels:  # numbers as names
            return labels, [(at, cells[1:]) for at, cells in body[1:]]
    n, header = len(body), titles[-1][1] if titles else []
    if n > 1 and not any(is_numeric(cells[0]) for _, cells in body):
        if len(header) == len(body[0][1]) == n + 2:  # a first row whose bad cell made it a title
            body, n = [titles.pop(), *body], n + 1
        for at, cells in body:
            if len(cells) != n + 1:
                raise source.error(
                    at, f"expected a name and {n} distances, and found {len(cells)} cells"
                )
        rows = {cells[0]: (at, cells[1:]) for at, cells in body}
        if len(rows) == n and set(header[-n:]) == set(rows):  # the columns set the order
            return titles.pop()[1][-n:], [rows[name] for name in header[-n:]]
        return [cells[0] for _, cells in body], [(at, cells[1:]) for at, cells in body]
    if 1 < n == len(set(header)) == len(header) == len(body[0][1]):
        source.note(titles.pop()[0], "took this line as the cities' names; begin a title with #")
        return header, body
    return [], body
