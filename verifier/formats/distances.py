"""TSPLIB's distance functions (Reinelt 1991; XRAY as in Helsgaun's LKH).

All but GEO are evaluated in exact arithmetic. GEO is defined in floating point.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeAlias

Exact: TypeAlias = int | Fraction
Point: TypeAlias = Sequence[Exact]


def _nearest(value: Exact) -> int:
    return (2 * value + 1) // 2


def _gaps(a: Point, b: Point) -> list[Exact]:
    return [max(p - q, q - p) for p, q in zip(a, b)]


def _squared(a: Point, b: Point) -> Exact:
    return sum((p - q) ** 2 for p, q in zip(a, b))


def _root_rounded_up(square: Exact) -> int:
    return math.isqrt(math.ceil(square) - 1) + 1 if square else 0


def _euclidean(a: Point, b: Point) -> int:
    return (math.isqrt(math.floor(4 * _squared(a, b))) + 1) // 2


def _manhattan(a: Point, b: Point) -> int:
    return _nearest(sum(_gaps(a, b)))


def _maximum(a: Point, b: Point) -> int:
    return _nearest(max(_gaps(a, b)))


def _radians(coordinate: Exact) -> float:
    degrees = int(coordinate)  # the fraction holds minutes
    return 3.141592 * (degrees + 5 * float(coordinate - degrees) / 3) / 180


def _geographical(a: Point, b: Point) -> int:
    (lat_a, lon_a), (lat_b, lon_b) = map(_radians, a), map(_radians, b)
    across, apart, together = map(math.cos, (lon_a - lon_b, lat_a - lat_b, lat_a + lat_b))
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return int(6378.388 * math.acos(max(-1, min(1, cosine))) + 1)


def _xray(percent_speeds: Sequence[int], a: Point, b: Point) -> int:
    turn, *others = _gaps(a, b)
    gaps = [min(turn, *_gaps([turn], [360])), *others]
    return _nearest(max(Fraction(10_000 * gap, speed) for gap, speed in zip(gaps, percent_speeds)))


# The name, the number of coordinates, and the function.
METRICS: dict[str, tuple[int, Callable[[Point, Point], int]]] = {
    "EUC_2D": (2, _euclidean),
    "EUC_3D": (3, _euclidean),
    "MAN_2D": (2, _manhattan),
    "MAN_3D": (3, _manhattan),
    "MAX_2D": (2, _maximum),
    "MAX_3D": (3, _maximum),
    "CEIL_2D": (2, lambda a, b: _root_rounded_up(_squared(a, b))),
    "ATT": (2, lambda a, b: _root_rounded_up(Fraction(_squared(a, b), 10))),
    "GEO": (2, _geographical),
    "XRAY1": (3, partial(_xray, (100, 100, 100))),
    "XRAY2": (3, partial(_xray, (125, 150, 115))),
}
