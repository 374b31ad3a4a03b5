"""A user's instance as a candidate that can be varied, and the instances that are a little smaller.

Edits are made on the JSON form. If the instance fits the problem's template, so must every edit.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import islice
from math import lcm
from typing import Any

from verifier.model.costs import NUMBER, parse_number
from verifier.model.errors import InputError, LimitError
from verifier.model.problem import Instance, hook, instance_from_json, instance_to_json, size_of
from verifier.model.values import Json
from verifier.proofs.families import families_of
from verifier.searches.candidates import Candidate

_STRUCTURE = ("n", "edges", "names", "covers")  # the keys whose numbers are no quantities
_MARK = 1_000_003
_MOST_FAMILIES = 5000


def _number(data: Json) -> Fraction | None:
    if isinstance(data, dict) and list(data) in (["$fraction"], ["$float"]):
        data = next(iter(data.values()))
    if type(data) in (int, float, str) and NUMBER.fullmatch(str(data)):
        return Fraction(parse_number(str(data)))
    return None


def _changed(data: Json, change: Callable[[Fraction], Json | None]) -> Json:
    """With each positive quantity put through ``change``."""
    if (number := _number(data)) is not None:
        return data if number <= 0 or (new := change(number)) is None else new
    if isinstance(data, dict):
        return {k: v if k in _STRUCTURE else _changed(v, change) for k, v in data.items()}
    return [_changed(item, change) for item in data] if isinstance(data, list) else data


def _quantities(data: Json) -> list[Fraction]:
    found: list[Fraction] = []
    _changed(data, found.append)
    return found


@dataclass(frozen=True, eq=False)
class Written:
    """The instances that differ from this JSON in its positive numbers."""

    problem: type
    n: int
    data: Json

    def instance(self, numbers: Sequence[Any]) -> Instance:
        given = iter(numbers)
        return instance_from_json(self.problem, _changed(self.data, lambda _: next(given, None)))


def in_template(problem: type, data: Json) -> Candidate | None:
    """The family and the numbers that give this instance, with fractions scaled to integers."""
    own = _quantities(data)
    scale = lcm(*(number.denominator for number in own))
    for n, template in _templates(problem, data):
        with suppress(InputError, LimitError):
            for family in islice(families_of(template, n), _MOST_FAMILIES):
                marks = range(_MARK, _MARK + family.unknowns)
                marked = _quantities(instance_to_json(family.instance(marks)))
                found = dict(zip(marked, own))
                if len(marked) == len(own) and all(mark in found for mark in marks):
                    numbers = [found[Fraction(mark)] for mark in marks]
                    plain = [int(a) if a.denominator == 1 else a for a in numbers]
                    if _changed(instance_to_json(family.instance(plain)), str) == _changed(
                        data, str
                    ):
                        return Candidate(family, tuple(int(a * scale) for a in numbers))
    return None


def _templates(problem: type, data: Json) -> Iterator[tuple[int, Callable[..., Instance]]]:
    """The n of a template may be the length of any list."""
    size = size_of(instance_from_json(problem, data))
    if (on_graph := hook(problem, "on_graph")) and (edges := _edges(data)) is not None:
        yield size, partial(on_graph, size, tuple(map(tuple, edges)))
    elif template := hook(problem, "template"):
        yield from ((n, partial(template, n)) for n in dict.fromkeys([size, *_lengths(data)]) if n)


def as_written(problem: type, data: Json) -> Candidate:
    own = _quantities(data)
    scale, n = lcm(*(a.denominator for a in own)), size_of(instance_from_json(problem, data))
    return Candidate(Written(problem, n, data), tuple(int(a * scale) for a in own))


def _lengths(data: Json) -> Iterator[int]:
    if isinstance(data, list):
        yield len(data)
        yield from _lengths(data[0] if data else None)
    elif isinstance(data, dict):
        yield from (length for value in data.values() for length in _lengths(value))


def _edges(data: Json) -> list[list[int]] | None:
    edges = data.get("edges") if isinstance(data, dict) else None
    if isinstance(edges, list) and all(
        isinstance(e, list) and [*map(type, e)] == [int] * 2 for e in edges
    ):
        return edges
    return None


def without_item(data: Json, n: int, item: int) -> Iterator[Json]:
    """Which lists run over the items is not known, so there are several readings."""

    def dropped(part: Json, skip: int, nested: bool) -> Json:
        if isinstance(part, dict):
            return {key: dropped(value, skip, nested) for key, value in part.items()}
        if not isinstance(part, list):
            return part
        if len(part) != n or skip:
            return [dropped(value, max(0, skip - (len(part) == n)), nested) for value in part]
        rest = part[:item] + part[item + 1 :]
        return [dropped(value, 0, nested) for value in rest] if nested else rest

    if not isinstance(data, dict):
        return
    counted = {"n": n - 1} if data.get("n") == n else {}
    if (edges := _edges(data)) is None:
        for reading in ((0, True), (0, False), (1, False)):
            yield dropped(data, *reading) | counted
        return
    kept = [i for i, edge in enumerate(edges) if item not in edge]
    counted["edges"] = [[node - (node > item) for node in edges[i]] for i in kept]  # type: ignore[assignment]
    on_edges = _on_edges(data, kept)
    yield dropped(data, 0, True) | on_edges | counted
    yield on_edges | dropped(data, 0, True) | counted


def _on_edges(data: Json, kept: Sequence[int]) -> dict[str, Json]:
    """The lists that have one entry for each edge, with these entries only."""
    lists = {k: v for k, v in data.items() if isinstance(v, list) and len(v) == len(data["edges"])}
    return {key: [value[i] for i in kept] for key, value in lists.items()}


def with_edge_toggled(data: Json, pair: Sequence[int]) -> Iterator[Json]:
    """A new edge copies the numbers of the first one."""
    if (edges := _edges(data)) is None:
        return
    changed = sorted(e for e in [*edges, [*pair]] if (e == [*pair]) <= ([*pair] not in edges))
    if edges:
        kept = [edges.index(edge) if edge in edges else 0 for edge in changed]
        yield data | _on_edges(data, kept) | {"edges": changed}
    yield data | {"edges": changed}


def without_an_edge(data: Json) -> Iterator[Json]:
    return (smaller for edge in _edges(data) or () for smaller in with_edge_toggled(data, edge))
