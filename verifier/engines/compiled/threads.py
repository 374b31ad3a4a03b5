"""Running a kernel on parts of a range at once. Kernels release the GIL."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

R = TypeVar("R")

_WORTH_A_THREAD = 2**21


def over_range(work: Callable[[int, int], R], total: int, unit: int = 1, cost: int = 1) -> list[R]:
    """Call ``work(start, stop)`` on parts of range(total) that are cut at multiples of ``unit``."""
    units = total // unit
    parts = min(os.cpu_count() or 1, units, total * cost // _WORTH_A_THREAD)
    if parts < 2:
        return [work(0, total)]
    cuts = [units * part // parts * unit for part in range(parts + 1)]
    with ThreadPoolExecutor(parts) as pool:
        return list(pool.map(lambda span: work(*span), pairwise(cuts)))
