"""The compiled walk of mmp-sparse.

A path or cycle of k nodes has a matching of k // 2 edges. So an added edge lowers the cost exactly
if it joins two paths of odd order, and a removed edge raises it exactly if it leaves two such.
"""

from typing import Any

import numpy as np

from verifier import kernel
from verifier.problems import Matching

Edges = frozenset[tuple[int, int]]


def walk(graph: Matching, code: Edges, steps: int, seed: int) -> tuple[Edges, int]:
    ends = np.array(graph.edges, dtype=np.int64).reshape(-1, 2)
    chosen = np.array([edge in code for edge in graph.edges], dtype=np.bool_)
    last_fall = _walk(graph.n, ends, chosen, steps, seed)
    return frozenset(graph.edges[i] for i in np.flatnonzero(chosen).tolist()), last_fall


@kernel
def _link(degree: Any, others: Any, u: int, v: int, change: int) -> None:
    """``others`` is the XOR of a node's neighbours, which gives the next node from the last."""
    degree[u] += change
    degree[v] += change
    others[u] ^= v
    others[v] ^= u


@kernel
def _odd_path_end(degree: Any, others: Any, start: int) -> int:
    """The far end of the path that begins at start, or -1 if its order is even."""
    before, node, order = 0, start, 1
    while degree[node] == (1 if order == 1 else 2):
        before, node = node, others[node] ^ before
        order += 1
    return node if order % 2 else -1


@kernel
def _joins_odd_paths(degree: Any, others: Any, u: int, v: int) -> bool:
    end = _odd_path_end(degree, others, u)
    return end != -1 and end != v and _odd_path_end(degree, others, v) != -1


@kernel
def _walk(n: int, ends: Any, chosen: Any, steps: int, seed: int) -> int:
    np.random.seed(seed)
    degree, others, last_fall = np.zeros(n, np.int64), np.zeros(n, np.int64), 0
    for edge in range(len(ends)):
        if chosen[edge]:
            _link(degree, others, ends[edge, 0], ends[edge, 1], 1)
    for step in range(1, steps + 1 if len(ends) else 0):
        while True:  # a proposal that is no code is not a draw
            edge = np.random.randint(len(ends))
            u, v = ends[edge, 0], ends[edge, 1]
            if chosen[edge] or (degree[u] < 2 and degree[v] < 2):
                break
        if chosen[edge]:
            _link(degree, others, u, v, -1)
            chosen[edge] = _joins_odd_paths(degree, others, u, v)
        else:
            if _joins_odd_paths(degree, others, u, v):
                last_fall = step
            chosen[edge] = True
        if chosen[edge]:
            _link(degree, others, u, v, 1)
    return last_fall
