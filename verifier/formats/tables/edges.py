"""Graphs in rows: the two ends of an edge or one lone node a row."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any

from verifier.formats.graphs import named_graph
from verifier.formats.source import Source
from verifier.formats.tables.adjacency_matrix import adjacency_matrix
from verifier.formats.tables.cells import Row, data_lines, filled, is_counting, is_numeric, is_word
from verifier.formats.tables.layout import Layout
from verifier.formats.tables.table import Table
from verifier.formats.tables.vocabulary import EDGE_ATTRIBUTE, PLAIN_ENDS, named_ends, words
from verifier.problems.graph import MAX_NODES

_ITEM = r"""(?:'[^'"\n]*'|"[^"\n]*"|[^][(){},'"\s]++)"""
_TUPLE = re.compile(rf"[([] *({_ITEM}(?:, *{_ITEM})+)(?:, *\{{[^{{}}\n]*\}})? *[])]")
_OPENING = r"(?:\w+\(|\w+ *= *)?[\[{]"
_GAPS = {"NA", "NaN", "nan", "<NA>", "N/A", "#N/A", "NULL"}


def holds_tuples(source: Source) -> bool:
    """Edges as Python prints them: a tuple or a list on each line, or a list of tuples."""
    first = "".join(line[:200] for _, line in source.head.lines[:2])
    if not re.match(rf"{_OPENING}\s*\(|\(|\[[^][{{]*\],?\[", first):
        return False
    shape = "\n".join(_TUPLE.sub("\0", line).strip() for _, line in data_lines(source.text))
    return bool(re.fullmatch(rf"(?:\0,?\n)*+\0,?|{_OPENING}[\0,\s]+[]}}]\)?", shape))


def _without_brackets(source: Source) -> Source:
    def row(match: re.Match[str]) -> str:
        items = re.findall(_ITEM, match[1])
        return ",".join(f'"{item[1:-1]}"' if item[0] == "'" else item for item in items)

    lines = dict(data_lines(source.text))
    rows = (_TUPLE.finditer(lines.get(at, "")) for at in range(1, max(lines) + 1))
    text = "\n".join("\n".join(map(row, found)) for found in rows)
    options = replace(source.options, header=bool(source.options.header), first_number="value")
    return replace(source, text=text, options=options, delimiter=",")


def read_edge_list(source: Source) -> list[Any]:
    if holds_tuples(source):
        source = _without_brackets(source)
    # networkx writes a dictionary of attributes after each edge.
    source = source.with_text(
        re.sub(r"(?m)^([^{\n]*[^\s{])[ \t,;]\{(?:'.*)?\} *$", r"\1", source.text)
    )
    table = Table(source, _is_header, noun="edge list")
    if not source.options.ends and (graph := adjacency_matrix(table)):
        return [graph]
    if source.options.header is None and not source.options.ends:
        _require_known_first_row(table)
    declared = _declared_nodes(table)
    if table.start == len(table.top):
        return [named_graph(declared, [])]
    if table.header or source.options.ends:
        table.load()
        table.drop_summaries(lambda row, i: sum(table.cell(row, i) in r for _, r in table.rows) > 1)
        ends = _ends(table)
        rows = [filled(row) for row in zip(*map(table.cells, ends))]
        roles = table.roles({"ends": ends})
    else:
        rows, roles = _bare_rows(table)
    rows = _without_gaps(table, rows)
    names = list(dict.fromkeys(declared + [name for row in rows for name in row]))
    for name in names:
        if name[0] in "([" and not re.search(r"[])]", name):
            raise source.error(
                None, f"{name[:40]!r} opens a bracket; give one tuple a line, or quote each name"
            )
    table.note_lookalikes(names)
    return [named_graph(names, [(row[0], row[1]) for row in rows if row[1:]], roles)]


def _shape(name: str) -> str:
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+|\b[A-Za-z]$", "0", name)


def _is_header(table: Layout, i: int) -> bool | None:
    row = table.top[i][1]
    below = [other for _, other in table.rows[i + 1 :]]
    if len(row) > max(map(len, below), default=len(row)) and table.delimiter == " ":
        return None
    if i < 5 and any(pair <= {*map(words, row)} for pair in PLAIN_ENDS):
        return True
    names = {*filter(is_word, row[:2])}
    if row[0] and names and any(not names.isdisjoint(other[:2]) for other in below):
        return False
    pairs = named_ends(row)
    if pairs and below and table.is_first(i):
        shapes = {_shape(name) for other in below[:1000] for name in other}
        name = row[pairs[0][0]]
        if is_word(name) and name.lower() not in ("a", "x") and _shape(name) not in shapes:
            return True
    return None


def _require_known_first_row(table: Layout) -> None:
    """A first row of names that no other row has is a header as well as it is an edge."""
    source, first = table.source, table.start
    at, row = table.top[first]
    half_numeric = all(table.header) and sum(map(is_numeric, table.header[:2])) == 1
    if table.header_line and half_numeric and not named_ends(table.header):
        raise table.doubt(table.header_line, "a header or an edge")
    if table.header or first + 1 == len(table.top):
        return
    if len(row) == 1 and is_word(row[0]):
        source.note(at, f"took {row[0][:40]!r} as a node; begin a title with #")
        if _is_header(table, first) is None and first + 2 < len(table.top):
            at, row = table.top[first := first + 1]
    below = [other for _, other in table.rows[first + 1 :]]
    if row == ["0", "1"] and table.delimiter == ",":
        source.note(at, "took 0,1 as an edge, not as a header (--header overrides this)")
    elif len(row) > 1 and all(map(is_word, row)) and _is_header(table, first) is None:
        shapes = {_shape(name) for other in below[:1000] for name in other}
        # Among nodes a to g, the letters u and v look like a header.
        apart = row in (["u", "v"], ["i", "j"]) and not any(
            chr(ord(row[0]) - 1) in other for other in below
        )
        if all(_shape(name) in shapes for name in row) and not apart:
            return
        if table.delimiter != " " or table.is_quoted(table.start):
            raise table.doubt(at, "a header or an edge, as no other row has its names")
        source.note(at, f"took {' '.join(row)[:40]!r} as an edge (--header overrides this)")


def _ends(table: Table) -> list[int]:
    if table.source.options.ends:
        if len(found := table.find("ends")) != 2:
            raise table.source.error(None, "--ends takes two columns, such as --ends from,to")
        return found
    # An end that is empty throughout is still no reason to take a weight in its place.
    named = {i for pair in named_ends(table.header) if {*pair} & {*table.used} for i in pair}
    found = [i for i in sorted({*table.used, *named}) if table.header[i] or not table.is_index(i)]
    if len(found) > 2:
        found = [
            i for i in found if not (table.is_index(i) or EDGE_ATTRIBUTE.fullmatch(table.names[i]))
        ]
    if len(found) > 2 or not table.header[0] or not named_ends(table.header):
        found = [i for i in found if not table.holds_fractions(i)]
    texts = [i for i in found if not table.holds_numbers(i)]
    pairs = [pair for pair in named_ends(table.header) if {*pair} <= {*found}]
    # Beside two columns of names, start and end may be times.
    if len(texts) > 1 and not any({table.names[i] for i in p} in PLAIN_ENDS for p in pairs):
        numbers = [i for i in found if i not in texts]
        pairs = [pair for pair in pairs if {*pair} <= {*texts}]
        is_linked = bool(set(table.cells(texts[0])) & set(table.cells(texts[1])))
        found = texts if is_linked or len(numbers) < 2 else found
    # job1 and job2 are no pair beside job3. R calls any three columns V1, V2 and V3.
    thirds = {name[:-1] for name in table.names if re.fullmatch(r"(?![vx] ).+ 3", name)}
    if len(pairs) == 1 and table.names[pairs[0][0]][:-1] not in thirds:
        return list(pairs[0])
    if len(found) != 2:
        raise table.choose("which two columns are the ends of an edge", [], "--ends A,B")
    return found


def _bare_rows(table: Table) -> tuple[list[list[str]], str]:
    """Without a header, the ends come first and only numbers follow."""
    table.require_sure_title()
    _require_no_edge_in_title(table)
    table.note_skipped()
    source, rows = table.source, [(at, filled(row)) for at, row in table.rows[table.start :]]
    wide = [(at, row) for at, row in rows if len(row) > 1]
    width = len(wide[0][1]) if wide else 2
    if width > 2 and is_counting([row[0] for _, row in rows]):
        if all(len(row) > 2 and all(map(is_word, row[1:3])) for _, row in wide):
            return [row[1:3] for _, row in rows], "column 1 (index); column 2, column 3 (ends)"
        chain = all(a[1][1:2] == b[1][:1] for a, b in pairwise(rows))
        by_program = table.is_quoted(table.start) or (table.delimiter, rows[0][1][0]) == (",", "0")
        if by_program and not chain and all(row[2].isdigit() for _, row in wide if row[2:]):
            raise source.error(
                rows[0][0], "column 1 may only number the rows; give --ends 1,2 or --ends 2,3"
            )
    for at, row in wide:
        if len(row) != width or not all(map(is_numeric, row[2:])):
            cause = f"expected two names and then only numbers, and found {' '.join(row)[:40]!r}"
            if len(row) != width:
                cause = f"expected two names{' and numbers' * (width > 2)}, as on line {wide[0][0]}"
                cause += f", which has {width} fields; this line has {len(row)}"
            raise source.error(
                at,
                f"{cause}; quote names that hold spaces, or give the columns of the ends "
                "(such as --ends 1,2 or --ends 1,3), or --input-format adjlist",
            )
    if width > 2:
        source.note(wide[0][0], "ignored the numbers after the two names of each edge")
    unused = "; the rest (unused)" * (width > 2)
    return [row[:2] for _, row in rows], f"column 1, column 2 (ends){unused}"


def _require_no_edge_in_title(table: Table) -> None:
    """Above Boston Miami, the line New York Boston is an edge as well as it is a title."""
    if not table.titles or table.delimiter != " " or table.source.options.header:
        return
    (at, row), nodes = table.titles[-1], {name for _, r in table.top[table.start :] for name in r}
    ends = [name for name in (row[0], row[-1]) if name in nodes and is_word(name) and name[1:]]
    if ends and 2 < len(row) < 5 and len({name[0].isupper() for name in row}) == 1:
        raise table.source.error(
            at,
            f"this line may be a title, or an edge of {ends[0][:40]!r}; quote names that hold "
            "spaces, or begin a title with #",
        )


def _without_gaps(table: Table, rows: list[list[str]]) -> list[list[str]]:
    """Beside a lone node R writes NA, and pandas turns the column's 2 into 2.0."""
    names = {name for row in rows for name in row}
    gaps = names & _GAPS
    numbered = all(re.fullmatch(r"\d+(?:\.0)?", name) for name in names - gaps)
    if not numbered:
        gaps = {gap for gap in gaps if f'"{gap}"' not in table.source.text}
        if not gaps:
            return rows
        if not table.is_quoted(0):
            # Among US and ZA, or HA and M1, NA is one more name.
            if gaps == {"NA"} and any(name.isupper() and name[1:] for name in names - gaps):
                table.source.note(None, "took NA as a node; leave the cell empty if it is none")
                return rows
            table.source.note(None, f"took {min(gaps)} as no node; put it in quotes if it is one")
    suffix = ".0" if numbered and any(map(str.isdigit, names)) else ""
    return [[name.removesuffix(suffix) for name in row if name not in gaps] for row in rows]


def _declared_nodes(table: Table) -> list[str]:
    """The nodes that a first line ``NODES`` or ``NODES EDGES`` declares; that line is passed."""
    source = table.source
    body: list[Row] = [(at, filled(row)) for at, row in table.rows[table.start :]]
    if source.options.first_number == "value" or (table.header and table.delimiter != " "):
        return []
    (at, first), used = body[0], [name for _, row in body[1:] for name in row[:2]]
    fits = len(first) <= 2 and all(re.fullmatch(r"[0-9]{1,9}", name) for name in first + used)
    base = int("0" not in used)
    if fits:
        counts_edges = len(first) == 1 or int(first[1]) == len(body) - 1
        fits = counts_edges and all(int(name) - base < int(first[0]) for name in used)
    if source.options.first_number == "count" and not fits:
        raise source.error(at, "this line does not count the nodes and edges that follow")
    if not fits or (named_ends(table.header) and not source.options.first_number):
        return []
    n = source.size(at, first[0], MAX_NODES, "nodes")
    if not source.options.first_number:
        source.note(
            at,
            f"took {' '.join(first)!r} as the graph's size (--first-number value overrides this)",
        )
    table.titles, table.header, table.start = table.top[: table.start], [], table.start + 1
    return [str(node + base) for node in range(n)]
