"""The compiled walk and cover keys of mcp-string.

Node sets are rows of 64-bit words. A changed letter alters only the suffixes that read it, and a
suffix stops reading once no node can join, so a step rescans just those.
"""

from typing import Any

import numpy as np

from verifier import kernel
from verifier.problems import Clique


class CompiledString:
    def __init__(self, graph: Clique, greedy: bool) -> None:
        self._greedy = greedy
        self._adjacent = np.zeros((graph.n, graph.n // 64 + 1), dtype=np.int64)
        for u, v in [*graph.edges, *(edge[::-1] for edge in graph.edges)]:
            self._adjacent[u, v >> 6] |= np.int64(1) << (v & 63)

    def walk(self, word: tuple[int, ...], steps: int, seed: int) -> tuple[tuple[int, ...], int]:
        letters = np.array(word, dtype=np.int64)
        last_fall = _walk(self._adjacent, self._greedy, letters, steps, seed)
        return tuple(letters.tolist()), last_fall

    def cover_keys(self, words: Any) -> Any:
        """Each word's maximal cliques as sorted bit masks. Listed words have under 16 letters."""
        keys = _maximal_cliques(self._adjacent[:, 0].copy(), self._greedy, words)
        return keys.astype(np.min_scalar_type(2 ** words.shape[1] - 1))


@kernel
def _maximal_cliques(adjacent: Any, greedy: bool, words: Any) -> Any:
    count, n = words.shape
    keys, cliques = np.zeros((count, n), np.uint16), np.zeros(n, np.int64)
    for row in range(count):
        for start in range(n):
            clique, may_join = 0, -1
            for at in range(start, n):
                joins = may_join & 1 << words[row, at]
                clique |= joins
                if joins or not greedy:
                    may_join &= adjacent[words[row, at]]
            cliques[start] = clique
        kept = 0
        for start in range(n):
            clique, maximal = cliques[start], True
            for other in range(n):
                inside = clique & ~cliques[other] == 0
                maximal &= not inside or (clique == cliques[other] and other >= start)
            if maximal:
                at = kept
                while at > 0 and keys[row, at - 1] < clique:
                    keys[row, at] = keys[row, at - 1]
                    at -= 1
                keys[row, at] = clique
                kept += 1
    return keys


@kernel
def _rescan(
    adjacent: Any, greedy: bool, word: Any, changed: int, old: Any, new: Any, may_join: Any
) -> int:
    """Fill ``new`` with each suffix's clique size and last position read; return the top size."""
    largest = 0
    for start in range(len(word)):
        size, at = old[start, 0], old[start, 1]
        if changed < 0 or start <= changed <= at:
            for block in range(len(may_join)):
                may_join[block] = -1
            size, at, left = 0, start - 1, 1
            while left and at + 1 < len(word):
                at += 1
                node = word[at]
                joins = may_join[node >> 6] >> (node & 63) & 1
                size += joins
                if joins or not greedy:
                    left = 0
                    for block in range(len(may_join)):
                        may_join[block] &= adjacent[node, block]
                        left |= may_join[block]
        new[start, 0], new[start, 1] = size, at
        largest = max(largest, size)
    return largest


@kernel
def _walk(adjacent: Any, greedy: bool, word: Any, steps: int, seed: int) -> int:
    np.random.seed(seed)
    n, last_fall = len(word), 0
    state, spare = np.zeros((n, 2), np.int64), np.zeros((n, 2), np.int64)
    may_join = np.zeros(adjacent.shape[1], np.int64)
    largest = _rescan(adjacent, greedy, word, -1, spare, state, may_join)
    for step in range(1, steps + 1 if n > 1 else 0):
        position = np.random.randint(n)
        old = word[position]
        word[position] = (old + 1 + np.random.randint(n - 1)) % n
        proposed = _rescan(adjacent, greedy, word, position, state, spare, may_join)
        if proposed < largest:
            word[position] = old
            continue
        if proposed > largest:
            last_fall = step
        state, spare, largest = spare, state, proposed
    return last_fall
