"""The compiled covers of mmp-sparse, with edge sets as bit masks, and its compiled walk."""

from functools import cached_property
from typing import Any

import numpy as np

from verifier import kernel
from verifier.problems import Matching

Edges = frozenset[tuple[int, int]]


class CompiledSparse:
    def __init__(self, graph: Matching) -> None:
        self._problem, self._ends = graph, np.array(graph.edges, np.int64).reshape(-1, 2)

    @cached_property
    def _graph(self) -> tuple[Any, Any]:
        nodes, ends = np.unique(self._ends, return_inverse=True)
        ends, incident = ends.reshape(-1, 2), np.zeros(len(nodes), np.int64)
        np.add.at(incident, ends, 1 << np.arange(len(ends))[:, None])
        return incident, ends.sum(axis=1)

    @cached_property
    def _solutions(self) -> Any:
        """Ascending. Not listed for the keys, which also count graphs that prove too large."""
        bit = {edge: 1 << index for index, edge in enumerate(self._problem.edges)}
        masks = [sum(map(bit.__getitem__, matching)) for matching in self._problem.solutions()]
        return np.array(masks, np.int64)

    def keys(self, masks: Any) -> Any:
        """The edges that lie in some maximum matching, or -1 if the graph is not sparse."""
        return _keys(*self._graph, masks)

    def table(self, masks: Any) -> Any:
        return _table(*self._graph, masks, self._solutions)

    def walk(self, code: Edges, steps: int, seed: int) -> tuple[Edges, int]:
        edges = self._problem.edges
        chosen = np.array([edge in code for edge in edges], dtype=np.bool_)
        last_fall = _walk(self._problem.n, self._ends, chosen, steps, seed)
        return frozenset(edges[i] for i in np.flatnonzero(chosen).tolist()), last_fall


@kernel
def _matchings(incident: Any, end_sums: Any, left: int, walked: Any, out: Any) -> tuple[int, int]:
    """The number and the union of a sparse edge set's maximum matchings.

    They are also written to ``out``, if that has room.
    """
    out[0], count, union = 0, 1, 0
    for closed in (False, True):  # paths from their ends; then only cycles are left
        for node in range(len(incident) if left else 0):
            at, here, k = incident[node] & left, node, 0
            if not at or (at & at - 1 and not closed):
                continue
            while at:
                walked[k] = at & -at
                left ^= walked[k]
                here = end_sums[int(np.log2(walked[k]) + 0.5)] - here
                at, k = incident[here] & left, k + 1
            ways = (k if k % 2 else 2) if closed else (1 if k % 2 else k // 2 + 1)
            for way in range(ways - 1, -1, -1):
                part = 0
                for i in range(k // 2 if closed else (k + 1) // 2):
                    part |= walked[(way + 2 * i) % k if closed else 2 * i + (i >= way) * (~k & 1)]
                union |= part
                for earlier in range(count if count * ways <= len(out) else 0):
                    out[way * count + earlier] = out[earlier] | part
            count *= ways
    return count, union


@kernel
def _keys(incident: Any, end_sums: Any, masks: Any) -> Any:
    keys, walked, out = np.zeros_like(masks), np.zeros(64, np.int64), np.zeros(1, np.int64)
    for row in range(len(masks)):
        for edges in incident:
            rest = edges & masks[row]
            rest &= rest - 1
            if rest & rest - 1:
                keys[row] = -1
                break
        else:
            keys[row] = _matchings(incident, end_sums, masks[row], walked, out)[1]
    return keys


@kernel
def _table(incident: Any, end_sums: Any, masks: Any, solutions: Any) -> Any:
    walked, out, width = np.zeros(64, np.int64), np.zeros_like(solutions), 0
    for mask in masks:
        width = max(width, _matchings(incident, end_sums, mask, walked, out)[0])
    table = np.full((len(masks), width), -1, np.int32)
    for row in range(len(masks)):
        for at in range(_matchings(incident, end_sums, masks[row], walked, out)[0]):
            table[row, at] = np.searchsorted(solutions, out[at])
    return table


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
    """A path or cycle of k nodes has a matching of k // 2 edges. So an added edge lowers the cost
    exactly if it joins two paths of odd order, and a removed one raises it if it leaves two such.
    """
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
