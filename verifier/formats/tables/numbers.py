"""Numbers to partition: one column of a table, or a list in any layout."""

import re
from dataclasses import replace
from typing import Any

from verifier.formats.source import Source
from verifier.formats.tables.cells import (
    Row,
    data_lines,
    filled,
    is_counting,
    is_numeric,
    is_word,
)
from verifier.formats.tables.table import Table
from verifier.formats.tables.values import has_decimal_commas, require_no_thousands
from verifier.formats.tables.vocabulary import is_summary, words
from verifier.model.problem import with_roles
from verifier.problems import NumberPartitioning

_SEPARATING_COMMA = re.compile(r'^,\S|[^\W\d]"?,\S|,"?[^\W\d]')
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
R_POSITION = re.compile(r"(?m)^ *\[\d+\] +(?=[-\d])")  # R prints [1] 8 7 6


def number_table(source: Source, is_list: bool) -> tuple[Table, bool]:
    """The table of a file of numbers, and whether its commas are decimal commas."""
    if spaced := re.search(r"\d{1,3}[\u00a0\u202f\u2009]\d{3}\b", source.text):
        at = source.text.count("\n", 0, spaced.start()) + 1
        if not source.options.column and dict(data_lines(source.text)).get(at):
            raise source.error(at, f"remove the thousands separator from {spaced[0][:40]!r}")
    if is_list and not source.options.decimal and _numbers_end_the_names(source):
        source = replace(source, options=replace(source.options, decimal="point"))
    commas = _commas_are_decimal(source, is_list)
    return Table(source, commas=not commas), commas


def _numbers_end_the_names(source: Source) -> bool:
    """In Job 1,80 and Job 2,75, a decimal comma would leave every row with the same name."""
    lines = list(data_lines(source.head.text))
    rows = [re.fullmatch(r"([^\W\d][^\d,;\t]* #?)(\d+),[\d.]+", line.strip()) for _, line in lines]
    found = [row for row in rows if row]
    if len(found) < 2 or not all(rows[1:]) or len({row[1] for row in found}) > 1:
        return False
    at, example = lines[-len(found)][0], found[0][0][:40]
    if not is_counting([row[2] for row in found]):
        raise source.error(
            at,
            f"the comma in {example!r} may part two cells, or be a decimal comma; give --decimal "
            "point or comma",
        )
    source.note(
        at, f"took the comma in {example!r} as parting two cells (--decimal comma overrides this)"
    )
    return True


def _commas_are_decimal(source: Source, is_list: bool) -> bool:
    if source.options.decimal:
        return source.options.decimal == "comma"
    lines = list(data_lines(source.text)) if "," in source.text else []
    for _, line in lines[:10] if ";" not in source.text and "\t" not in source.text else ():
        if _SEPARATING_COMMA.search(line.replace(", ", ",") if source.options.column else line):
            return False
    found = [
        (at, word.rstrip(","))
        for at, line in lines
        for word in re.findall(r'[^\s;|"]+', line)
        if re.search(r"\d", word) and not any(c.isalpha() and c not in "eE" for c in word)
    ]
    with_comma = [(at, word) for at, word in found if re.search(r"\d,\d", word)]
    if not with_comma or len(found) == 1:
        return False
    at, example = with_comma[0]
    could_be_decimal = all(is_numeric(word) and "." not in word for _, word in found)
    could_be_grouped = all(_GROUPED.fullmatch(word) for _, word in with_comma)
    if could_be_decimal and ";" in source.text and not could_be_grouped:
        return True
    if could_be_decimal and (is_list or len(found) > 2):
        source.note(
            at, f"took the comma in {example} as a decimal comma (--decimal point overrides this)"
        )
        if is_list and len(found) > 2 and is_counting([w.split(",")[0] for _, w in found]):
            source.note(
                at,
                "the digits before the commas count the rows; if they are an index, give "
                "--decimal point --column 2",
            )
        return True
    if could_be_grouped and is_list:
        source.note(at, f"took the commas in {example[:40]} as separating numbers, not thousands")
    return False


def loose_rows(table: Table, decimal_comma: bool) -> tuple[list[Row], list[Row]]:
    """The lines of text and the rows below them, where any separator may part two numbers."""
    marks = r"[\s;|]+|,(?!\d)" if decimal_comma else r"[\s;|,]+"
    quoted = set(re.findall(r'"(\d[\d.]*,[\d,.]+)"', table.source.text))  # one cell, so one number

    def parts(cell: str) -> list[str]:
        if cell in (";", "|", ","):
            return []
        whole = cell in quoted or is_numeric(cell.replace(",", "x")) or cell[:1].isalpha()
        found = [] if whole else filled(re.split(marks, cell))
        return found if any(map(is_numeric, found)) and not any(map(is_word, found)) else [cell]

    rows = [(at, [part for cell in row for part in parts(cell)]) for at, row in table.rows]
    rows = [(at, row) for at, row in rows if any(row)]
    start = next((i for i, (_, row) in enumerate(rows) if not _is_text(row)), None)
    if start is None:
        raise table.source.error(rows[-1][0], "expected numbers, and found none")
    return rows[:start], rows[start:]


def _is_text(row: list[str]) -> bool:
    if "" in row[1:] and row[0] and is_numeric(row[-1]):  # a name, a blank diagonal, and distances
        return False
    row = filled(row)
    count = sum(map(is_word, row))
    return (2 * count >= len(row) and not is_numeric(row[0]) and count > 0) or (
        count > 1 + len(row) // 2
    )


def read_numbers(source: Source) -> list[Any]:
    if R_POSITION.match(source.text.lstrip()):
        source = source.with_text(R_POSITION.sub("", source.text))
        source = replace(
            source,
            options=replace(source.options, first_number=source.options.first_number or "value"),
        )
    table, commas = number_table(source, is_list=True)
    roles = None
    if _has_columns(table):
        table.load()
        column = _value_column(table)
        commas = commas or has_decimal_commas(table, column)
        names = [i for i in table.used if i != column and not table.holds_numbers(i)][:1]
        _drop_totals(table, column, names, commas)
        body = [(at, [cell]) for at, cell in zip(table.lines.tolist(), table.cells(column))]
        roles = table.roles({"name": names, "value": [column]})
    else:
        table.titles, body = loose_rows(table, commas)
        table.note_skipped()
        body = [(at, filled(row)) for at, row in body]
        if source.options.header:
            body = [row for row in body if row[0] != table.header_line]
        elif body[0][1] == ["0"] and source.options.header is None:
            source.note(body[0][0], "took 0 as a number, not a header (--header overrides this)")
    values = [source.number(at, cell, commas) for at, row in body for cell in row]
    require_no_thousands(source, [(at, cell) for at, row in body[:1000] for cell in row])
    counted = _has_leading_count(source, body, values, may_count=roles is None)
    return [with_roles(NumberPartitioning(values[counted:]), roles)]


def _has_columns(table: Table) -> bool:
    """Whether the columns mean different things, so that only one holds the numbers."""
    options, body = table.source.options, [row for _, row in table.top[table.start :]]
    if options.column or (table.width > 1 and options.header):
        return True
    even = all(len(row) == table.width > 1 for row in body)
    has_text = any(is_word(cell) for row in body for cell in row)
    is_terse = table.delimiter != " " and not any(" " in name for name in table.header)
    if len(table.header) > 1 and (even or has_text or is_terse):
        return len(body) > 1 or words(table.header[0]) in ("", "id") or has_text
    if even and len(body) > 2 - bool(table.titles) and is_counting([row[0] for row in body]):
        return not options.first_number
    if even and not options.first_number and (_is_enumerated(body) or _may_have_ids(table, body)):
        return True
    return even and len(body) > 1 and all(any(map(is_word, row)) for row in body)


def _is_enumerated(body: list[list[str]]) -> bool:
    """Whether the rows begin with 1. and 2., or 1) and 2). numpy ends every number with a point."""
    marked = all(re.fullmatch(r"\(?\d+[.):]", row[0]) and row[-1][-1] != "." for row in body)
    whole = not any("." in row[-1] for row in body)
    counts = is_counting([row[0].strip("(.):") for row in body])
    return marked and len(body) > 1 and (whole or counts)


def _may_have_ids(table: Table, body: list[list[str]]) -> bool:
    """Whether the first column rises almost one by one, and not because all are in order."""
    if len(body) < 3 or not all(re.fullmatch(r"[0-9]{1,18}", row[0]) for row in body):
        return False
    ids = [int(row[0]) for row in body]
    if ids != sorted({*ids}):
        return False
    if all(re.fullmatch(r"[0-9]{1,18}", cell) for row in body for cell in row):
        by_row = [int(cell) for row in body for cell in row]
        by_column = [int(cell) for column in zip(*body) for cell in column]
        if by_row == sorted(by_row) or by_column == [*range(ids[0], ids[0] + len(by_column))]:
            return False
    if ids[-1] - ids[0] + 1 - len(ids) <= len(ids) // 4:
        return True
    if len(ids) > 3:
        table.source.note(None, "took column 1 as numbers, not as labels (--column overrides this)")
    return False


def _value_column(table: Table) -> int:
    if table.source.options.column:
        return table.find("column")[0]
    numeric = [i for i in table.used if table.holds_numbers(i)]
    if _is_enumerated([row for _, row in table.top[table.start :]]):
        numeric = [i for i in numeric if i]
    found = [i for i in numeric if not (table.header and table.is_index(i))] or numeric
    if len(found) != 1:
        every = "" if table.header else ", or take them all with --first-number value"
        raise table.choose("which column holds the numbers", found, f"--column{every}")
    return found[0]


def _drop_totals(table: Table, column: int, names: list[int], commas: bool) -> None:
    """A last row that is the sum of the others is a total, if its label or its gaps say so."""
    source, cells = table.source, table.cells(column)
    numbered = zip(table.lines.tolist(), cells)
    values = [source.number(at, cell, commas) for at, cell in numbered if is_numeric(cell)]
    adds_up = len(values) > 1 and 2 * values[-1] == sum(values)

    def is_item(row: int, name: int) -> bool:
        """Max and Min are also people."""
        return words(table.cell(row, name)) in ("min", "max") and cells[row] not in cells[:row]

    table.drop_summaries(is_item)
    at = int(table.lines[-1])
    if len(table.lines) == len(cells) > 2 and adds_up:
        others = [table.cells(i) for i in table.used if i != column]
        if any(all(other[:-1]) and not other[-1] for other in others):
            source.note(at, "left out this row, which has no name, as the total of the rows above")
            table.keep(slice(-1))
        elif others:
            source.note(at, "kept this row, although it is the sum of those above")
    for at, label in zip(table.lines.tolist(), table.cells(names[0]) if names else ()):
        if is_summary(label):
            raise source.error(at, f"{label!r} may sum up other rows; delete or rename this row")


def _has_leading_count(source: Source, body: list[Row], values: list[Any], may_count: bool) -> bool:
    (at, first_row), matches = body[0], values[0] == len(values) - 1 > 0
    if source.options.first_number == "count" and not matches:
        raise source.error(at, f"the count is {first_row[0]}, but {len(values) - 1} numbers follow")
    if source.options.first_number or not may_count:
        return source.options.first_number == "count"
    alone = len(first_row) == 1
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
