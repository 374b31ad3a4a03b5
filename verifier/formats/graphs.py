"""Graph formats with a specification: DIMACS, graph6 and its kin, Matrix Market."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from verifier.formats.source import Source
from verifier.problems.graph import MAX_NODES

MAX_NODES_IN_FILE = 20_000_000
_GRAPH6_HEADER = re.compile(r">>(?:graph|sparse|digraph)6<<")


class Graph(NamedTuple):
    n: int
    edges: Sequence[tuple[int, int]]
    names: Sequence[str] = ()
    roles: str | None = None


def named_graph(
    names: list[str], pairs: Sequence[tuple[str, str]], roles: str | None = None
) -> Graph:
    """Nodes come in the given order, or by size if their names are numbers."""
    if all(re.fullmatch(r"[0-9]{1,9}", name) for name in names):
        names = sorted(names, key=int)
    index = {name: i for i, name in enumerate(names)}
    return Graph(len(names), [(index[u], index[v]) for u, v in pairs], names, roles)


def read_dimacs(source: Source) -> list[Any]:
    lines = [(at, line.lower().split()) for at, line in source.lines]
    problems = [(at, words) for at, words in lines if words[0] == "p"]
    if len(problems) != 1 or len(problems[0][1]) != 4:
        at = problems[-1][0] if problems else None
        raise source.error(at, "a DIMACS graph has exactly one line 'p edge NODES EDGES'")
    header, (_, kind, nodes, declared) = problems[0]
    if kind not in ("edge", "edges", "col", "clq", "clique", "sp"):
        raise source.error(header, f"the DIMACS problem {kind!r} is not a graph")
    n, edges = source.size(header, nodes, MAX_NODES, "nodes"), []
    for at, words in lines:
        if words[0] in ("e", "a"):
            if len(words) < 3:
                raise source.error(at, "an edge line is 'e NODE NODE'")
            u, v = (source.integer(at, word, 1, n, "a node") - 1 for word in words[1:3])
            edges.append((u, v))
        elif at > header and words[0] not in ("n", "d", "v", "x") and words[0][0] != "c":
            raise source.error(at, f"a DIMACS line cannot begin with {words[0][:20]!r}")
    distinct, count = len({frozenset(edge) for edge in edges}), source.number(header, declared)
    # Published files count each edge once or in both directions, however they list it.
    if count not in (len(edges), distinct):
        if count != 2 * distinct or (count <= n * (n - 1) // 2 and not _reaches_the_end(n, edges)):
            raise source.error(
                header,
                f"{declared} edges are declared, but {len(edges)} are listed; the file may be "
                "cut off. If it is whole, correct this line",
            )
        source.note(header, f"took the {declared} edges as the {distinct} listed, counted twice")
    return [Graph(n, edges)]


def _reaches_the_end(n: int, edges: list[tuple[int, int]]) -> bool:
    """Whether the edges are in order and get to the last nodes, as no first half of a file does."""
    ordered = (ends for ends in zip(*edges) if list(ends) == sorted(ends))
    return next(ordered, [-1])[-1] + 1 >= min(n - 1, 0.9 * n)


def graph6_order(line: str) -> tuple[int, int] | None:
    """The number of nodes and of data bytes, if the line has the alphabet of graph6 or sparse6."""
    match = re.fullmatch(r"[:&]?(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)", _GRAPH6_HEADER.sub("", line))
    if not match:
        return None
    digits = match[1][{1: 0, 4: 1, 8: 2}[len(match[1])] :]
    return sum(ord(digit) - 63 << 6 * i for i, digit in enumerate(digits[::-1])), len(match[2])


def read_graph6(source: Source) -> list[Any]:
    import networkx as nx

    graphs, total = list[Graph](), 0
    for at, line in source.lines:
        if not (data := _GRAPH6_HEADER.sub("", line)):
            continue
        if not graphs and " " in data:
            source.note(at, f"skipped {data[:40]!r} as a title")
            continue
        if data[0] == ";":
            raise source.error(
                at, "incremental sparse6 is not read; write each graph in full, as copyg -s does"
            )
        if not (order := graph6_order(data)):
            raise source.error(at, f"{data[:40]!r} is not graph6 or sparse6")
        total += order[0]
        if order[0] > MAX_NODES or total > MAX_NODES_IN_FILE:
            raise source.limit(at, f"too many nodes ({total:,})")
        if data[0] == "&":
            graphs.append(_from_digraph6(source, at, data, *order))
            continue
        parse: Any = nx.from_sparse6_bytes if data[0] == ":" else nx.from_graph6_bytes
        try:
            graph = parse(data.encode())
        except (nx.NetworkXError, ValueError, IndexError) as error:
            raise source.error(at, f"damaged graph6: {error}") from None
        graphs.append(Graph(len(graph), list(graph.edges())))
    return graphs


def _from_digraph6(source: Source, at: int, data: str, n: int, size: int) -> Graph:
    """The bits are the adjacency matrix, row by row."""
    if size != -(-n * n // 6):
        raise source.error(at, f"damaged digraph6: {n} nodes do not take {size} bytes")
    source.note(None, "ignored the direction of the edges")
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in data[len(data) - size :])
    return Graph(n, [divmod(i, n) for i, bit in enumerate(bits[: n * n]) if bit == "1"])


def read_matrix_market(source: Source) -> list[Any]:
    """By hand rather than by scipy, which rounds values to floats and names no line."""
    banner = re.search(r"%MatrixMarket\s+matrix\s+(\w+)\s+(\w+)\s+([\w-]+)", source.text, re.I)
    start = source.text.count("\n", 0, banner.end()) + 1 if banner else 0
    lines = [(at, line.split()) for at, line in source.lines if at > start]
    if not banner or not lines:
        raise source.error(None, "expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY' and sizes")
    layout, field, symmetry = (word.lower() for word in banner.groups())
    width = {"pattern": 0, "complex": 2}.get(field, 1) + 2 * (layout == "coordinate")
    at, sizes = lines[0]
    if (
        layout not in ("coordinate", "array")
        or len(sizes) != 2 + (layout == "coordinate")
        or not width
    ):
        raise source.error(at, f"this is not the size line of a {layout} {field} matrix")
    n = source.size(at, sizes[0], MAX_NODES, "nodes")
    if source.number(at, sizes[1]) != n:
        raise source.error(at, f"a graph needs a square matrix, not {sizes[0]} x {sizes[1]}")
    skipped = {"general": None, "skew-symmetric": 1}.get(symmetry, 0)
    places = ((i, j) for j in range(n) for i in range(0 if skipped is None else j + skipped, n))
    stored = n * n if skipped is None else n * (n + 1 - 2 * skipped) // 2
    count = source.number(at, sizes[2]) if layout == "coordinate" else stored
    tokens = [(line, token) for line, words in lines[1:] for token in words]
    if len(tokens) != count * width:
        raise source.error(
            lines[-1][0],
            f"{count} entries of {width} numbers are declared, but {len(tokens)} numbers follow",
        )
    edges = []
    for entry in (tokens[i : i + width] for i in range(0, len(tokens), width)):
        if layout == "coordinate":
            u, v = (source.integer(*token, 1, n, "an index") - 1 for token in entry[:2])
            entry = entry[2:]
        else:
            u, v = next(places)
        values = [source.number(line, token, "," in token) for line, token in entry]
        if any(values) or not values:
            edges.append((u, v))
    return [Graph(n, edges)]
