"""The compiled covers of mmp-sparse, with edge sets as bit masks."""

from functools import cached_property
from typing import Any

import numpy as np

from verifier import kernel
from verifier.problems import Matching


class CompiledCovers:
    def __init__(self, graph: Matching) -> None:
        self._problem = graph
        nodes, ends = np.unique(np.array(graph.edges, np.int64), return_inverse=True)
        ends, incident = ends.reshape(-1, 2), np.zeros(len(nodes), np.int64)
        np.add.at(incident, ends, 1 << np.arange(len(ends))[:, None])
        self._graph = incident, ends.sum(axis=1)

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
