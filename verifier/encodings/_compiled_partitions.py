"""The compiled walk of npp-prepartition under Karmarkar-Karp, and the cover keys of npp-forest.

In the walk, the sizes of the class sums stay sorted. A move changes two of them, and differencing
then runs on a copy. The residue does not depend on how ties are broken.
"""

from typing import Any

import numpy as np

from verifier import kernel


@kernel
def _replace(sizes: Any, old: int, new: int) -> None:
    at = np.searchsorted(sizes, old)
    while at + 1 < len(sizes) and sizes[at + 1] < new:
        sizes[at] = sizes[at + 1]
        at += 1
    while at > 0 and sizes[at - 1] > new:
        sizes[at] = sizes[at - 1]
        at -= 1
    sizes[at] = new


@kernel
def _residue(sizes: Any, work: Any) -> int:
    for i in range(len(sizes)):
        work[i] = sizes[i]
    top = len(sizes) - 1
    while top > 0 and work[top - 1] > 0:
        difference = work[top] - work[top - 1]
        top -= 1
        at = top
        while at > 0 and work[at - 1] > difference:
            work[at] = work[at - 1]
            at -= 1
        work[at] = difference
    return int(work[top])


@kernel
def _transfer(sums: Any, sizes: Any, number: int, source: int, target: int) -> None:
    _replace(sizes, abs(sums[source]), abs(sums[source] - number))
    _replace(sizes, abs(sums[target]), abs(sums[target] + number))
    sums[source] -= number
    sums[target] += number


@kernel
def differencing_walk(numbers: Any, word: Any, steps: int, seed: int) -> int:
    np.random.seed(seed)
    n, last_fall = len(word), 0
    sums, work = np.zeros(n, np.int64), np.zeros(n, np.int64)
    for i in range(n):
        sums[word[i]] += numbers[i]
    sizes = np.sort(np.abs(sums))
    cost = _residue(sizes, work)
    for step in range(1, steps + 1 if n > 1 else 0):
        i = np.random.randint(n)
        letter = (word[i] + 1 + np.random.randint(n - 1)) % n
        _transfer(sums, sizes, numbers[i], word[i], letter)
        proposed = _residue(sizes, work)
        if proposed > cost:
            _transfer(sums, sizes, numbers[i], letter, word[i])
            continue
        if proposed < cost:
            last_fall = step
        word[i], cost = letter, proposed
    return last_fall


@kernel
def forest_keys(n: int, masks: Any) -> Any:
    """Five bits a node (the first node of its tree, and its side), or -1 if there is a cycle."""
    low, high = np.triu_indices(n, 1)
    keys, colour = np.zeros(len(masks), np.int64), np.zeros(n, np.int64)
    for row in range(len(masks)):
        for node in range(n):
            colour[node] = 2 * node
        for edge in range(len(low)):
            if masks[row] >> edge & 1:
                a, b = colour[low[edge]], colour[high[edge]]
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
