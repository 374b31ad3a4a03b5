"""TSPLIB's distance functions (Reinelt 1991; XRAY as in Helsgaun's LKH).

They are defined in double precision, and the published optima depend on it: in exact arithmetic
the optimal tour of tsp225 would measure 3921, not 3916. The order of the operations matters too.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial, reduce
from operator import add
from typing import TypeAlias

Point: TypeAlias = Sequence[float]


def _nearest(value: float) -> int:
    return int(value + 0.5)


def _gaps(a: Point, b: Point) -> list[float]:
    return [abs(p - q) for p, q in zip(a, b)]


def _squared(a: Point, b: Point) -> float:
    return reduce(add, (gap * gap for gap in _gaps(a, b)))  # sum() compensates from Python 3.12 on


def _euclidean(a: Point, b: Point) -> int:
    return _nearest(math.sqrt(_squared(a, b)))


def _manhattan(a: Point, b: Point) -> int:
    return _nearest(reduce(add, _gaps(a, b)))


def _maximum(a: Point, b: Point) -> int:
    return _nearest(max(_gaps(a, b)))


def _radians(coordinate: float) -> float:
    degrees = int(coordinate)  # the fraction holds minutes
    return 3.141592 * (degrees + 5 * (coordinate - degrees) / 3) / 180


def _geographical(a: Point, b: Point) -> int:
    (lat_a, lon_a), (lat_b, lon_b) = map(_radians, a), map(_radians, b)
    across, apart, together = map(math.cos, (lon_a - lon_b, lat_a - lat_b, lat_a + lat_b))
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return int(6378.388 * math.acos(max(-1, min(1, cosine))) + 1)


def _xray(speeds: Sequence[float], a: Point, b: Point) -> int:
    turn, *others = _gaps(a, b)
    gaps = [min(turn, abs(turn - 360)), *others]
    return _nearest(100 * max(gap / speed for gap, speed in zip(gaps, speeds)))


# The name, the number of coordinates, and the function.
METRICS: dict[str, tuple[int, Callable[[Point, Point], int]]] = {
    "EUC_2D": (2, _euclidean),
    "EUC_3D": (3, _euclidean),
    "MAN_2D": (2, _manhattan),
    "MAN_3D": (3, _manhattan),
    "MAX_2D": (2, _maximum),
    "MAX_3D": (3, _maximum),
    "CEIL_2D": (2, lambda a, b: math.ceil(math.sqrt(_squared(a, b)))),
    "ATT": (2, lambda a, b: math.ceil(math.sqrt(_squared(a, b) / 10))),
    "GEO": (2, _geographical),
    "XRAY1": (3, partial(_xray, (1, 1, 1))),
    "XRAY2": (3, partial(_xray, (1.25, 1.5, 1.15))),
}
