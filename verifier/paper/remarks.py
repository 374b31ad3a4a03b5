"""What the paper says about particular encodings, beyond the nine properties."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, pairwise, product
from typing import Any, TypeAlias

import networkx as nx

from verifier.checks.families import families
from verifier.checks.witness import as_json
from verifier.engines.explicit import GraphStructure
from verifier.model.case import Case
from verifier.model.problem import describe
from verifier.paper.claims import proofs
from verifier.paper.statement import Counterexample, Encodings, Outcome, Statement, erratum, tally
from verifier.problems import Clique, Landscape, Matching, NumberPartitioning

Trials: TypeAlias = Iterator[tuple[bool, Callable[[], str]]]


def _graph(case: Case) -> "nx.Graph[Any]":
    return GraphStructure(case).landscape(case).labelled_graph(case)


def _at(case: Case, code: Any) -> Callable[[], str]:
    return lambda: f"the code {case.show_code(code)} of {case.title} on {describe(case.instance)}"


def _on_graphs(
    encodings: Encodings, name: str, problem: type, nodes: int, variant: str | None = None
) -> Iterator[Case]:
    for n in range(1, nodes + 1):
        for family in families(encodings[name], problem, n):
            yield Case(encodings[name], family.simplest, variant)


def _on_ones(
    encodings: Encodings, name: str, most: int, variant: str | None = None
) -> Iterator[Case]:
    return (Case(encodings[name], NumberPartitioning([1] * n), variant) for n in range(1, most + 1))


def _fact(case: Case, fact: str, code: Any, text: str) -> Counterexample:
    """A counterexample that rests on one code and its cover."""
    cover = [x for x in case.solutions if x in set(case.cover(code))]
    shown = f"φ({case.show_code(code)}) = {{{', '.join(map(case.show_solution, cover))}}}"
    witness = as_json(case, {"code": code, "cover": cover})
    return Counterexample.of(case, text=f"{shown}{text}", facts={fact: witness})


def _square_y3(encodings: Encodings) -> Outcome:
    trials = (
        (
            any(len(set(case.cover(pair))) == case.n for pair in case.encoding.space)
            == (case.n <= 2),
            partial(describe, case.instance),
        )
        for case in _on_graphs(encodings, "square", Landscape, 5)
    )
    return tally(trials, "all {} graphs of up to 5 points; costs do not enter Y3")


def _figure_one(encodings: Encodings) -> Outcome:
    path = Landscape([1, 2, 0], [(0, 1), (1, 2)], ["r", "s", "t"])
    direct, square = (
        Counterexample.of(Case(encodings[name], path)).result for name in ("direct", "square")
    )
    as_drawn = [trap.name for trap in direct.trap_list] == ["r"] and not square.traps
    return tally(
        [(as_drawn, partial(describe, path))],
        "the costs 1, 2, 0, the only ranking that fits the caption",
    )


def _forest_covers(encodings: Encodings) -> Outcome:
    trials = (
        (len(set(case.cover(forest))) == 2 ** (case.n - len(forest)), _at(case, forest))
        for case in _on_ones(encodings, "npp-forest", 6, "signed")
        for forest in case.encoding.space
    )
    return tally(trials, "all {} forests with n ≤ 6")


def _refinements(encodings: Encodings) -> Outcome:
    def trials() -> Trials:
        for n in range(2, 5):
            for numbers in combinations(range(1, 9), n):
                case = Case(encodings["npp-prepartition"], NumberPartitioning(numbers))
                best, second = sorted(case.solutions, key=case.f)[:2]
                for word in case.encoding.space if case.f(best) < case.f(second) else ():
                    refines = len(set(zip(word, best))) == len(set(word))
                    yield (
                        (min(map(case.f, case.cover(word))) == case.f(best)) == refines,
                        _at(case, word),
                    )

    return tally(
        trials(), "all {} codes of the sets of 2 to 4 numbers from 1..8 that have one optimal split"
    )


def _tsp_r3(encodings: Encodings) -> Outcome:
    proved = proofs(encodings["tsp-prepartition"], None, range(1, 6), ["R3"])
    trials = ((r.properties["R3"].holds == (r.n < 4), partial(str, f"n = {r.n}")) for r in proved)
    return tally(trials, "all instances with n = 1..{}: R3 holds up to 3 cities and fails from 4")


def _chain(encodings: Encodings, edges: int, closed: bool) -> tuple[Case, Any, int]:
    """A path or cycle, as a code, with the number of its maximum matchings by enumeration."""
    nodes = [*range(edges), 0 if closed else edges]
    graph = Matching(edges + (not closed), list(pairwise(nodes)))
    sizes = list(map(len, graph.solutions()))
    return Case(encodings["mmp-sparse"], graph), frozenset(graph.edges), sizes.count(max(sizes))


def _counts(
    encodings: Encodings, closed: bool, lengths: range, expected: Callable[[int], int]
) -> Trials:
    for k in lengths:
        case, code, count = _chain(encodings, k, closed)
        yield count == expected(k) == len(set(case.cover(code))), _at(case, code)


def _odd_paths(encodings: Encodings) -> Outcome:
    return tally(
        _counts(encodings, False, range(1, 14, 2), lambda k: 1),
        "the {} odd paths of up to 13 edges",
    )


def _cycles(encodings: Encodings) -> Outcome:
    return tally(
        _counts(encodings, True, range(3, 14), lambda k: k if k % 2 else 2),
        "the {} cycles of up to 13 edges",
    )


def _even_paths(encodings: Encodings) -> Outcome:
    chains = (_chain(encodings, k, False) for k in range(2, 13, 2))
    found = next(
        (
            _fact(case, "cover", code, f": {count} matchings.")
            for case, code, count in chains
            if count != 2
        ),
        None,
    )
    repaired = tally(
        _counts(encodings, False, range(2, 13, 2), lambda k: k // 2 + 1),
        "the {} even paths of up to 12 edges",
    )
    return erratum(found, "even paths of up to 12 edges", "It has k/2 + 1", repaired)


def _degrees_of_freedom(encodings: Encodings) -> Outcome:
    def parts(code: Any) -> list[tuple[int, bool]]:
        graph: Any = nx.Graph(list(code))
        sizes = (
            (graph.subgraph(part).size(), len(part)) for part in nx.connected_components(graph)
        )
        return [(edges, edges == nodes) for edges, nodes in sizes]

    found, trials = None, []
    for case in _on_graphs(encodings, "mmp-sparse", Matching, 5):
        for code in case.encoding.space:
            size, ways = len(set(case.cover(code))), 1
            for k, closed in parts(code):
                ways *= (k if k % 2 else 2) if closed else (1 if k % 2 else k // 2 + 1)
            trials.append((size == ways, _at(case, code)))
            if not found and size & size - 1:
                found = _fact(case, "cover", code, f", so δ = log2 {size} is no whole number.")
    repair = "δ is the sum, over the components, of log2 of their numbers of maximum matchings"
    return erratum(
        found,
        "all codes of all graphs up to 5 nodes",
        repair,
        tally(trials, "all {} of those codes"),
    )


def _matching_walks(encodings: Encodings) -> Outcome:
    found, trials = None, []
    for case in _on_graphs(encodings, "mmp-sparse", Matching, 5):
        graph = _graph(case)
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
            found = _fact(case, "optimal-cover", max(optimal, key=optimal.__getitem__), text)
    repair = (
        "The walk ends in one plateau, in which it returns for ever to covers of one solution too"
    )
    return erratum(
        found, "all graphs up to 5 nodes", repair, tally(trials, "all {} of those graphs")
    )


def _pure_words(encodings: Encodings) -> Outcome:
    trials = (
        (
            (len(set(case.cover(word))) == 1)
            == all(v in case.instance.adjacent[u] for u, v in combinations(set(word), 2)),
            _at(case, word),
        )
        for variant in (None, "greedy")
        for case in _on_graphs(encodings, "mcp-string", Clique, 5, variant)
        for word in case.encoding.space
    )
    return tally(trials, "all {} words of all graphs up to 5 nodes, under both rules")


def _paths_between_words(encodings: Encodings) -> Outcome:
    found, trials = None, []
    for case in _on_graphs(encodings, "mcp-string", Clique, 4):
        graph = _graph(case)
        cost = dict(graph.nodes(data="cost"))
        plateaus: Any = nx.condensation(
            nx.DiGraph({y: [z for z in graph[y] if cost[z] <= cost[y]] for y in graph})
        )
        first = {part: min(members) for part, members in plateaus.nodes(data="members")}
        for start, end in product(sorted(first, key=first.__getitem__), repeat=2):
            y, z, reaches = first[start], first[end], nx.has_path(plateaus, start, end)
            if cost[z] < cost[y]:
                trials.append((reaches, _at(case, y)))
            elif cost[z] == cost[y] > 0 and not reaches and not found:  # cost 0 is R1's erratum
                text = (
                    f"{case.show_code(y)} and {case.show_code(z)} both cost {cost[y]}, and no "
                    "non-increasing path joins them."
                )
                found = Counterexample.of(
                    case, text=text, facts={"no-path": as_json(case, {"code": y, "target": z})}
                )
    repaired = tally(trials, "all {} such pairs of plateaus")
    return erratum(
        found,
        "all words of all graphs up to 4 nodes",
        "Require y' to be strictly cheaper",
        repaired,
    )


def _coarser_neighbours(encodings: Encodings) -> Outcome:
    found, trials = None, []
    for case in _on_ones(encodings, "npp-prepartition", 5):
        graph = _graph(case)
        cover = dict(graph.nodes(data="cover"))
        for word in (word for word in graph if len(cover[word]) > 1):
            coarser = any(cover[other] < cover[word] for other in graph[word])
            trials.append(
                (coarser == any(word.count(letter) == 1 for letter in word), _at(case, word))
            )
            if not coarser and not found:
                found = _fact(
                    case,
                    "no-smaller-neighbour",
                    word,
                    ". Smaller covers exist, but no neighbour has one.",
                )
    repair = "A word has one exactly if some letter occurs once in it"
    return erratum(
        found,
        "all words with n ≤ 5 but the constant ones",
        repair,
        tally(trials, "all {} of those words"),
    )


_PREPARTITION, _MATCHING, _STRING = ("npp-prepartition",), ("mmp-sparse",), ("mcp-string",)
STATEMENTS = [
    Statement(
        "square-y3",
        "III.B, Lemma 2",
        "square has Y3 only if X has at most two points",
        _square_y3,
        ("square",),
    ),
    Statement(
        "figure-1",
        "III.B, Fig. 1",
        "The three-point path traps at r, and its square has no trap",
        _figure_one,
        ("direct", "square"),
    ),
    Statement(
        "refinements",
        "III.D.1",
        "A generic npp-prepartition code is optimal if and only if it refines the optimal split",
        _refinements,
        _PREPARTITION,
    ),
    Statement(
        "tsp-r3", "III.D.2", "tsp-prepartition need not have R3", _tsp_r3, ("tsp-prepartition",)
    ),
    Statement(
        "forest-covers",
        "III.D.3",
        "A forest with k trees covers 2^k signed vectors",
        _forest_covers,
        ("npp-forest",),
    ),
    Statement(
        "odd-paths",
        "III.D.5",
        "A path with an odd number of edges has one maximum matching",
        _odd_paths,
        _MATCHING,
    ),
    Statement(
        "cycles",
        "III.D.5",
        "A cycle of k edges has two maximum matchings if k is even, else k",
        _cycles,
        _MATCHING,
    ),
    Statement(
        "even-paths",
        "III.D.5",
        "A path with an even number k of edges has two maximum matchings",
        _even_paths,
        _MATCHING,
        "remark",
        "Any of its k/2 + 1 odd-numbered nodes can be the one left out. No proof uses the count",
    ),
    Statement(
        "pure-words",
        "III.D.6",
        "A word is pure if and only if its letters form a clique",
        _pure_words,
        _STRING,
    ),
    Statement(
        "paths-between-words",
        "III.D.6",
        "In mcp-string, a non-increasing path leads from y to any y' that is no dearer",
        _paths_between_words,
        _STRING,
        "proof",
        "Every neighbour of y may be cheaper, and then no path returns to y's cost. R2 needs "
        "only a cheaper y'",
    ),
    Statement(
        "guideline-2",
        "V.A, guideline 2",
        "An npp-prepartition code always has a strictly coarser neighbour",
        _coarser_neighbours,
        _PREPARTITION,
        "remark",
        "One changed letter merges two classes only if it was a class by itself",
    ),
    Statement(
        "degrees-of-freedom",
        "V.B, Fig. 3",
        "δ = log2 |φ(y)| counts components of the sparse graph",
        _degrees_of_freedom,
        _MATCHING,
        "remark",
        "Odd cycles and longer even paths have more than two maximum matchings. The caption "
        "also counts odd cycles where the text counts even ones",
    ),
    Statement(
        "matching-walks",
        "V.B",
        "Matching walks end at a cover of one solution",
        _matching_walks,
        _MATCHING,
        "remark",
        "The paper reports this of its own runs. It is not general, since a walk keeps moving "
        "within the optimal plateau",
    ),
]
