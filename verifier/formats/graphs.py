"""Graph formats with a specification: DIMACS, graph6 and sparse6, Matrix Market, GraphML."""

import re
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

from verifier.formats.source import Source
from verifier.model.errors import LimitError
from verifier.problems.graph import MAX_NODES

MAX_NODES_IN_FILE = 20_000_000
_GRAPH6_HEADER = re.compile(r">>(?:graph|sparse)6<<")


class Graph(NamedTuple):
    n: int
    edges: Sequence[tuple[int, int]]
    names: Sequence[str] = ()


def read_dimacs(source: Source) -> list[Any]:
    lines = [(at, line.lower().split()) for at, line in source.lines]
    problems = [(at, words) for at, words in lines if words[0] == "p"]
    if len(problems) != 1 or len(problems[0][1]) != 4:
        at = problems[-1][0] if problems else None
        raise source.error(at, "a DIMACS graph has exactly one line 'p edge NODES EDGES'")
    header, (_, kind, nodes, declared) = problems[0]
    if kind not in ("edge", "edges", "col", "clq", "clique", "sp"):
        raise source.error(header, f"the DIMACS problem {kind!r} is not a graph")
    n, edges = source.integer(header, nodes, 0, MAX_NODES, "the number of nodes"), []
    for at, words in lines:
        if words[0] in ("e", "a"):
            if len(words) < 3:
                raise source.error(at, "an edge line is 'e NODE NODE'")
            u, v = (source.integer(at, word, 1, n, "a node") - 1 for word in words[1:3])
            edges.append((u, v))
        elif at > header and words[0] not in ("n", "d", "v", "x") and words[0][0] != "c":
            raise source.error(at, f"a DIMACS line cannot begin with {words[0][:20]!r}")
    distinct = len({frozenset(edge) for edge in edges})
    # Published files count each edge once or in both directions, however they list it.
    if source.number(header, declared) not in (len(edges), distinct, 2 * distinct):
        raise source.error(header, f"{declared} edges are declared, but {len(edges)} are listed")
    return [Graph(n, edges)]


def graph6_order(line: str) -> tuple[int, int] | None:
    """The number of nodes and of data bytes, if the line has the alphabet of graph6 or sparse6."""
    match = re.fullmatch(r":?(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)", _GRAPH6_HEADER.sub("", line))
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
        if not (order := graph6_order(data)):
            raise source.error(at, f"{data[:40]!r} is not graph6 or sparse6")
        total += order[0]
        if order[0] > MAX_NODES or total > MAX_NODES_IN_FILE:
            raise LimitError(f"{source.name}, line {at}: too many nodes ({total:,})")
        parse: Any = nx.from_sparse6_bytes if data[0] == ":" else nx.from_graph6_bytes
        try:
            graph = parse(data.encode())
        except (nx.NetworkXError, ValueError, IndexError) as error:
            raise source.error(at, f"damaged graph6: {error}") from None
        graphs.append(Graph(len(graph), list(graph.edges())))
    return graphs


def read_matrix_market(source: Source) -> list[Any]:
    """By hand rather than by scipy, which rounds values to floats and names no line."""
    banner = re.search(r"%%MatrixMarket\s+matrix\s+(\w+)\s+(\w+)\s+([\w-]+)", source.text, re.I)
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
    n = source.integer(at, sizes[0], 0, MAX_NODES, "the number of rows")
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


def read_graphml(source: Source) -> list[Any]:
    from xml.etree.ElementTree import Element, ParseError, fromstring, tostring

    from networkx.readwrite.graphml import GraphMLReader

    if "<!ENTITY" in source.text:
        raise source.error(None, "XML entities are not read, because they can expand without bound")
    try:
        root = fromstring(
            re.sub(r"\A\s*<\?xml[^>]*\?>", lambda m: "\n" * m[0].count("\n"), source.text)
        )
    except ParseError as error:
        raise source.error(error.position[0], f"malformed XML: {error}") from None
    reader: Any = GraphMLReader()
    for element in root.iter():  # attributes are not needed, so a faulty one does no harm
        element.tag = f"{{{reader.NS_GRAPHML}}}{element.tag.rpartition('}')[2]}"
        kept: list[Element] = [
            c for c in element if c.tag.rpartition("}")[2] not in ("data", "key")
        ]
        element[:] = kept
        needed = {"node": ["id"], "edge": ["source", "target"]}.get(
            element.tag.rpartition("}")[2], []
        )
        if missing := [name for name in needed if name not in element.attrib]:
            raise source.error(None, f"a GraphML element lacks its {missing[0]}")
        if needed == ["id"] and any(child.tag.endswith("graph") for child in kept):
            raise source.error(None, "nested GraphML graphs are not read")
    try:
        with warnings.catch_warnings(action="ignore"):
            found = list(reader(string=tostring(root)))
    except Exception as error:  # networkx raises many kinds
        raise source.error(None, f"malformed GraphML: {error}") from None
    if any(graph.is_directed() for graph in found):
        source.note(None, "ignored the direction of the edges")
    graphs = []
    for graph in found:
        index = {name: i for i, name in enumerate(graph)}
        graphs.append(
            Graph(len(index), [(index[u], index[v]) for u, v in graph.edges()], list(index))
        )
    return graphs
