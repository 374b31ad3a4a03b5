"""The encoded graph for Gephi or Cytoscape."""

import io
from xml.etree import ElementTree

import networkx as nx

from verifier.engines.planning import Limits
from verifier.model.case import Case
from verifier.model.values import some
from verifier.properties.verdicts import landscape_of
from verifier.render.escape import printable


def as_graphml(case: Case) -> bytes:
    """``cost`` is exact text; ``value`` and ``rank`` are numbers to colour and sort by."""
    land = landscape_of(case, Limits("networkx").plan(case))
    structure, covers = land.structure, land.structure.covers
    trapped = {y for first in land.trap_plateaus() for y in land.plateau(first)}
    graph: nx.Graph[int] = nx.DiGraph() if structure.one_way else nx.Graph()
    for y in range(structure.codes):
        cover, cost = covers.covers[structure.cover_number(y)], land.ranking.levels[land.rank(y)]
        shown = (case.show_solution(covers.solutions[x]) for x in cover)
        graph.add_node(
            y,
            label=printable(case.show_code(structure.code(y))),
            cost=str(case.reported(cost)),
            rank=land.rank(y),
            cover=printable(some(shown, len(cover), most=24)),
            cover_size=len(cover),
            optimal=land.rank(y) == land.least,
            trap=y in trapped,
        )
        if -1e300 < cost < 1e300:
            graph.nodes[y]["value"] = float(-cost if case.maximize else cost)
    graph.add_edges_from((y, z) for y in range(structure.codes) for z in structure.neighbours(y))
    out = io.BytesIO()
    nx.write_graphml_xml(graph, out)
    # networkx writes Python's True and False, which are no booleans in XML Schema.
    root = ElementTree.fromstring(out.getvalue())
    booleans = {key.get("id") for key in root if key.get("attr.type") == "boolean"}
    for data in root.iterfind(".//{*}data"):
        if data.get("key") in booleans:
            data.text = str(data.text).lower()
    ElementTree.register_namespace("", "http://graphml.graphdrawing.org/xmlns")
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))
