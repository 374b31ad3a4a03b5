"""Whole processes that decide one operator on the 5,040 permutations of 7, as Markdown.

Usage: python benchmarks/permutation_operators.py. It fails if one takes a minute or more.
The ratio compares with calling the operator once for each move, with a real generator.
"""

import subprocess
import sys
import time
from itertools import permutations
from random import Random
from typing import Any

import numpy as np
from tabulate import tabulate

import verifier

N, MOST_SECONDS = 7, 60


def swap(code: Any, rng: Any) -> Any:
    order, (i, j) = list(code), rng.sample(range(N), 2)
    order[i], order[j] = order[j], order[i]
    return order


def inversion(code: Any, rng: Any) -> Any:
    i, j = sorted(rng.sample(range(N), 2))
    return code[:i] + code[i : j + 1][::-1] + code[j + 1 :]


def insertion(code: Any, rng: Any) -> Any:
    order = list(code)
    item = order.pop(rng.randrange(N))
    order.insert(rng.randrange(N), item)
    return order


def swap_in_numpy(code: Any, rng: Any) -> Any:
    order, pair = np.array(code), np.random.choice(N, 2, replace=False)
    order[pair] = order[pair[::-1]]
    return order


def swap_that_draws_again(code: Any, rng: Any) -> Any:
    order, i, j = list(code), rng.randrange(N), rng.randrange(N)
    while i == j:
        j = rng.randrange(N)
    order[i], order[j] = order[j], order[i]
    return order


# Each with its number of moves from one code.
OPERATORS = {
    swap: 21,
    inversion: 21,
    insertion: 36,
    swap_in_numpy: 21,
    swap_that_draws_again: 21,
}


def displacement(order: Any) -> int:
    return sum(abs(item - place) for place, item in enumerate(order))


def decide(name: str) -> int:
    operator = globals()[name]
    encoding: Any = verifier.Encoding(verifier.Permutations(range(N)), mutate=operator)
    (result,) = verifier.check(encoding, cost=displacement).results
    has_all_moves = result.edges == result.codes * OPERATORS[operator]
    return int(not (has_all_moves and result.properties["connected"].holds))


def main() -> int:
    rows, slowest = [], 0.0
    for operator, moves in OPERATORS.items():
        start, rng = time.perf_counter(), Random(0)
        for code in list(permutations(range(N))) * moves:
            operator(code, rng)
        middle = time.perf_counter()
        subprocess.run([sys.executable, __file__, operator.__name__], check=True)
        seconds = time.perf_counter() - middle
        rows.append([operator.__name__.replace("_", " "), seconds, seconds / (middle - start)])
        slowest = max(slowest, seconds)
    print(tabulate(rows, ["Operator", "Seconds", "Ratio"], "github", floatfmt=".1f"))
    return int(slowest >= MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(decide(sys.argv[1]) if sys.argv[1:] else main())
