"""Edge lists: two names a line, or one for a node without edges. Also bare adjacency matrices."""

from typing import Any

from verifier.formats.cells import Row, filled, is_numeric, rows
from verifier.formats.graphs import Graph
from verifier.formats.source import Source
from verifier.problems.graph import MAX_NODES

_HEADERS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("start", "end"),
]


def _is_index(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 10


def read_edge_list(source: Source) -> list[Any]:
    every = rows(source)[0]
    body = _below_header(source, every) or _without_titles(source, every)
    if len(body) > 2 and all(
        len(cells) == len(body) and {*cells} <= {"0", "1"} for _, cells in body
    ):
        source.note(None, "read the square of zeros and ones as an adjacency matrix")
        ones = [(u, v) for u, (_, row) in enumerate(body) for v, x in enumerate(row) if x == "1"]
        return [Graph(len(body), ones)]
    declared = _declared_nodes(source, body)
    body = body[1:] if declared else body
    wide = [(at, cells) for at, cells in body if len(cells) > 1]
    for at, cells in wide:
        if len(cells) != len(wide[0][1]) or not all(map(is_numeric, cells[2:])):
            raise source.error(
                at,
                f"expected two names, as on the other lines, and found {len(cells)} fields; "
                "quote names that hold spaces",
            )
    if wide and len(wide[0][1]) > 2:
        source.note(wide[0][0], "ignored the numbers after the two names of each edge")
    names = list(dict.fromkeys(declared + [name for _, cells in body for name in cells[:2]]))
    if all(map(_is_index, names)):
        names.sort(key=int)
    index = {name: i for i, name in enumerate(names)}
    return [Graph(len(names), [(index[cells[0]], index[cells[1]]) for _, cells in wide], names)]


def _fields(cells: list[str]) -> list[str]:
    """networkx writes a dictionary of attributes after each edge."""
    cells = filled(cells)
    return cells[:2] if len(cells) > 2 and cells[2].startswith("{") else cells


def _below_header(source: Source, every: list[Row]) -> list[Row]:
    """The two columns that a header such as ``source,target`` names, if there is one."""
    for start, (at, cells) in enumerate(every[:5]):
        names = [cell.lower().replace("_", "").replace(" ", "") for cell in cells]
        pair = next((pair for pair in _HEADERS if {*pair} <= {*names}), None)
        below = every[start + 1 :]
        # A title may hold "from" and "to" too, but is wider than the rows.
        if not pair or (len(names) > 2 and all(len(row) < len(names) for _, row in below)):
            continue
        if not below:
            raise source.error(at, "the edge list has a header and no rows")
        for line, row in below:
            if filled(row[len(names) :]):
                raise source.error(line, f"this row has more cells than the header's {len(names)}")
        columns = list(map(names.index, pair))
        ends = [(line, filled([row[i] for i in columns if i < len(row)])) for line, row in below]
        return [row for row in ends if row[1]]
    return []


def _without_titles(source: Source, every: list[Row]) -> list[Row]:
    """Without text above lines of numbers, or a sentence above pairs."""
    every = [(at, _fields(cells)) for at, cells in every if filled(cells)]
    numeric = [all(map(is_numeric, cells)) for _, cells in every]
    start = numeric.index(True) if any(numeric) else 0
    if start > min(3, len(every) - start) or not all(numeric[start:]):
        start = 0
    if not start and len(every) > 1 and not all(map(is_numeric, every[0][1][2:])):
        start = 1
    for at, cells in every[:start]:
        source.note(at, f"skipped {' '.join(cells)[:40]!r} as a title")
    if not every[start:]:
        raise source.error(None, "expected edges, and found none")
    if not start and len(every[0][1]) == 1 and not numeric[0]:
        source.note(every[0][0], f"took {every[0][1][0][:40]!r} as a node; begin a title with #")
    return every[start:]


def _declared_nodes(source: Source, body: list[Row]) -> list[str]:
    """The nodes that a first line ``NODES`` or ``NODES EDGES`` declares, if it is one."""
    if not body or source.options.first_number == "value":
        return []
    (at, first), used = body[0], [name for _, cells in body[1:] for name in cells[:2]]
    fits = len(first) <= 2 and all(map(_is_index, first + used)) and int(first[0]) <= MAX_NODES
    base = int("0" not in used)
    if fits:
        counts_edges = len(first) == 1 or int(first[1]) == len(body) - 1
        fits = counts_edges and all(int(name) - base < int(first[0]) for name in used)
    if source.options.first_number == "count" and not fits:
        raise source.error(at, "this line does not count the nodes and edges that follow")
    if fits and not source.options.first_number:
        source.note(
            at,
            f"took {' '.join(first)!r} as the graph's size (--first-number value overrides this)",
        )
    return [str(node + base) for node in range(int(first[0]))] if fits else []
