"""The compiled cover keys of npp-forest."""

from itertools import combinations
from typing import Any

import numpy as np

from verifier import kernel


def colouring_keys(n: int, masks: Any) -> Any:
    """Five bits a node (the first node of its tree, and its side), or -1 if there is a cycle."""
    return _keys(n, np.array(list(combinations(range(n), 2)), np.int64).reshape(-1, 2), masks)


@kernel
def _keys(n: int, ends: Any, masks: Any) -> Any:
    keys, colour = np.zeros(len(masks), np.int64), np.zeros(n, np.int64)
    for row in range(len(masks)):
        for node in range(n):
            colour[node] = 2 * node
        for edge in range(len(ends)):
            if masks[row] >> edge & 1:
                a, b = colour[ends[edge, 0]], colour[ends[edge, 1]]
                kept, merged = min(a, b), max(a, b)
                if kept >> 1 == merged >> 1:
                    keys[row] = -1
                    break
                for node in range(n):
                    joins = colour[node] >> 1 == merged >> 1
                    colour[node] ^= joins * (kept ^ merged ^ 1)
        else:
            for node in range(n):
                keys[row] = keys[row] << 5 | colour[node]
    return keys
