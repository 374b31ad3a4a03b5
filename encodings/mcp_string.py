from functools import cache
from typing import Any

from verifier import Encoding, Erratum, Words, encoding
from verifier.problems import Clique

Word = tuple[int, ...]


@encoding(
    "mcp-string",
    problem=Clique,
    label_free=True,
    variants={"greedy": "a node joins if it is adjacent to the clique so far"},
    claims="Y1 Y2 F0 R1 R2 nsm",
    errata=[
        Erratum(
            property="R1",
            when=lambda graph, variant: 0 < 2 * len(graph.edges) == graph.n * (graph.n - 1),
            condition="the graph is complete, and n ≥ 2",
            why="the optimal codes are the permutations, and no two of them are adjacent",
            repair="R1 holds on every other graph",
            smallest=Clique(2, [(0, 1)]),
            kind="corner case",
        )
    ],
)
def string(graph: Clique, variant: str | None) -> Encoding[Word, frozenset[int]]:
    """Words over the nodes; the cover is the maximal greedy cliques of the suffixes."""
    n, adjacent, greedy = graph.n, graph.adjacent, variant == "greedy"

    def greedy_clique(suffix: Word) -> frozenset[int]:
        clique, may_join = [suffix[0]], adjacent[suffix[0]]
        for node in suffix[1:]:
            if not may_join:
                break
            if joins := node in may_join:
                clique.append(node)
            if joins or not greedy:  # as printed, even a rejected letter restricts the later ones
                may_join = may_join & adjacent[node]
        return frozenset(clique)

    def cliques(word: Word) -> list[frozenset[int]]:
        return [greedy_clique(word[start:]) for start in range(n)]

    def cover(word: Word) -> list[frozenset[int]]:
        found = set(cliques(word))
        return [clique for clique in found if not any(map(clique.__lt__, found))]

    @cache
    def steps() -> Any:
        from verifier.encodings._clique_steps import CompiledString

        return CompiledString(graph, greedy)

    return Encoding(
        space=Words(range(n), n),
        cover=cover,
        show=lambda word: ("" if n < 10 and not graph.names else " ").join(map(graph.label, word)),
        draw=lambda word: {"groups": [[graph.label(node)] for node in word]},
        start=lambda rng: (0,) * n,
        best=lambda word: max(cliques(word), key=len),
        cover_keys=lambda words: steps().cover_keys(words),
        fast_walks={None: lambda word, count, seed: steps().walk(word, count, seed)},
    )
