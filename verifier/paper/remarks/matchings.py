"""What the paper remarks on sparse graphs and their matchings."""

from functools import partial
from itertools import pairwise, starmap
from math import prod
from typing import Any

import networkx as nx

from verifier.model.case import Case
from verifier.model.problem import describe
from verifier.paper.remarks.examples import about_code, cover_fact, graph_of, on_graphs, states
from verifier.paper.statement import (
    Encodings,
    Outcome,
    Trials,
    erratum,
    tally,
)
from verifier.problems import Matching


def _chain(encodings: Encodings, edges: int, closed: bool) -> tuple[Case, Any, int]:
    """A path or cycle, as a code, with the number of its maximum matchings by enumeration."""
    nodes = [*range(edges), 0 if closed else edges]
    graph = Matching(edges + (not closed), list(pairwise(nodes)))
    sizes = list(map(len, graph.solutions()))
    return Case(encodings["mmp-sparse"], graph), frozenset(graph.edges), sizes.count(max(sizes))


def _ways(k: int, closed: bool) -> int:
    """How many maximum matchings a cycle or path of k edges should have."""
    return (k if k % 2 else 2) if closed else (1 if k % 2 else k // 2 + 1)


def _counts(encodings: Encodings, closed: bool, lengths: range) -> Trials:
    for k in lengths:
        case, code, count = _chain(encodings, k, closed)
        yield count == _ways(k, closed) == len(set(case.cover(code))), about_code(case, code)


@states("odd-paths", "III.D.5", "A path with an odd number of edges has one maximum matching")
def _odd_paths(encodings: Encodings) -> Outcome:
    return tally(_counts(encodings, False, range(1, 14, 2)), "the {} odd paths of up to 13 edges")


@states("cycles", "III.D.5", "A cycle of k edges has two maximum matchings if k is even, else k")
def _cycles(encodings: Encodings) -> Outcome:
    return tally(_counts(encodings, True, range(3, 14)), "the {} cycles of up to 13 edges")


@states(
    "even-paths",
    "III.D.5",
    "A path with an even number k of edges has two maximum matchings",
    kind="remark",
    why="any of its k/2 + 1 odd-numbered nodes can be the one left out. No proof uses the count",
)
def _even_paths(encodings: Encodings) -> Outcome:
    chains = (_chain(encodings, k, False) for k in range(2, 13, 2))
    found = next(
        (
            cover_fact(case, "cover", code, f": {count} matchings.")
            for case, code, count in chains
            if count != 2
        ),
        None,
    )
    repaired = tally(
        _counts(encodings, False, range(2, 13, 2)), "the {} even paths of up to 12 edges"
    )
    return erratum(found, "even paths of up to 12 edges", "it has k/2 + 1", repaired)


@states(
    "degrees-of-freedom",
    "V.B, Fig. 3",
    "δ = log2 |φ(y)| counts components of the sparse graph",
    kind="remark",
    why="odd cycles and longer even paths have more than two maximum matchings. The caption "
    "also counts odd cycles where the text counts even ones",
)
def _degrees_of_freedom(encodings: Encodings) -> Outcome:
    def parts(code: Any) -> list[tuple[int, bool]]:
        graph: Any = nx.Graph(list(code))
        sizes = (
            (graph.subgraph(part).size(), len(part)) for part in nx.connected_components(graph)
        )
        return [(edges, edges == nodes) for edges, nodes in sizes]

    found, trials = None, []
    for case in on_graphs(encodings, "mmp-sparse", Matching, 5):
        for code in case.encoding.space:
            size, ways = len(set(case.cover(code))), prod(starmap(_ways, parts(code)))
            trials.append((size == ways, about_code(case, code)))
            if not found and size & size - 1:
                found = cover_fact(case, "cover", code, f", so δ = log2 {size} is no whole number.")
    repair = "δ is the sum, over the components, of log2 of their numbers of maximum matchings"
    return erratum(
        found,
        "all codes of all graphs up to 5 nodes",
        repair,
        tally(trials, "all {} codes of the graphs with up to 5 nodes"),
    )


@states(
    "matching-walks",
    "V.B",
    "Matching walks end at a cover of one solution",
    kind="remark",
    why="the paper reports this of its own runs. It is not general, since a walk keeps moving "
    "within the optimal plateau",
)
def _matching_walks(encodings: Encodings) -> Outcome:
    found, trials = None, []
    for case in on_graphs(encodings, "mmp-sparse", Matching, 5):
        graph = graph_of(case)
        least = min(graph.nodes[code]["cost"] for code in graph)
        optimal = {
            code: len(data["cover"])
            for code, data in graph.nodes(data=True)
            if data["cost"] == least
        }
        trials.append(
            (
                nx.is_connected(graph.subgraph(optimal)) and 1 in optimal.values(),
                partial(describe, case.instance),
            )
        )
        if not found and max(optimal.values()) > 1:
            text = (
                ". This code lies in the one optimal plateau, so the walk returns to it for ever."
            )
            found = cover_fact(case, "optimal-cover", max(optimal, key=optimal.__getitem__), text)
    repair = (
        "the walk ends in one plateau, in which it returns for ever to covers of one solution too"
    )
    return erratum(
        found, "all graphs up to 5 nodes", repair, tally(trials, "all {} graphs with up to 5 nodes")
    )
