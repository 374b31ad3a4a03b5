"""Graphs with named nodes, read through networkx: GraphML, GML and Pajek."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from verifier.formats.graphs import Graph
from verifier.formats.source import Source
from verifier.problems.graph import MAX_NODES

_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))')


@contextmanager
def _through_networkx(source: Source, format: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:  # networkx raises many kinds
        raise source.error(None, f"malformed {format}: {str(error)[:200]}") from None


def _graph(source: Source, graph: Any, labels: list[str], directed: bool) -> Graph:
    """Labels are names only if they tell the nodes apart."""
    if directed:
        source.note(None, "ignored the direction of the edges")
    index = {node: i for i, node in enumerate(graph)}
    names = labels if len({*labels} - {""}) == len(index) else [*map(str, index)]
    return Graph(len(index), [(index[u], index[v]) for u, v in graph.edges()], names)


def read_gml(source: Source) -> list[Any]:
    import networkx as nx

    # As a multigraph, so that repeated edges merge as they do in every other format.
    text = re.sub(r"(?m)^\s*+multigraph\s+\d", "", source.text)
    text = re.sub(r"(?m)^([ \t]*+graph\s*+\[)", r"\1 multigraph 1 ", text, count=1)
    with _through_networkx(source, "GML"):
        graph = nx.parse_gml(text, label="id")
    labels = [str(label) for _, label in graph.nodes(data="label", default="")]
    return [_graph(source, graph, labels, graph.is_directed())]


def read_pajek(source: Source) -> list[Any]:
    """networkx wants a line and a name of its own for each vertex, and one section of pairs."""
    import networkx as nx

    section, labels, pairs, directed = "", list[str](), [], False
    for at, line in source.lines:
        first, *rest = line.split()
        if line.startswith("*"):
            section = first.lower()
            if section == "*vertices" and rest and not labels:
                labels = [""] * source.size(at, rest[0], MAX_NODES, "nodes")
            elif section not in ("*network", "*edges", "*arcs", "*edgeslist", "*arcslist"):
                raise source.error(
                    at,
                    f"a Pajek file is read with one *Vertices N, and its *Edges or *Arcs; "
                    f"{first[:20]} is not read here",
                )
        elif section == "*vertices" and (vertex := _VERTEX.match(line)):
            node = source.integer(at, first, 1, len(labels), "a vertex")
            labels[node - 1] = vertex[2] or vertex[3] or ""
        elif section not in ("", "*network"):
            ends = [first, *(rest if section.endswith("list") else rest[:1] or [""])]
            u, *others = (source.integer(at, end, 1, len(labels), "a vertex") for end in ends)
            pairs += [f"{u} {v}" for v in others]
            directed |= section.startswith("*arcs")
    graph = nx.empty_graph(map(str, range(1, len(labels) + 1)))
    graph.add_edges_from(nx.parse_pajek(["*vertices 0", "*edges", *pairs]).edges())
    return [_graph(source, graph, labels, directed)]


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
    # networkx refuses an edge whose direction is not its graph's.
    own = [element.attrib.pop("directed", "") for element in root.iter()]
    with _through_networkx(source, "GraphML"):
        found = list(reader(string=tostring(root)))
    return [_graph(source, graph, [], graph.is_directed() or "true" in own) for graph in found]
