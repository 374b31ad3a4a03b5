"""Codes and solutions as JSON and as text, the same on every run."""

import dataclasses
import json
import numbers
from collections.abc import Iterable, Mapping, Set
from enum import Enum
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from verifier.model.by_value import frozen
from verifier.model.costs import cost_to_json

Json: TypeAlias = Any
T = TypeVar("T")


def plain(value: Any) -> Json:
    """A JSON form that tells codes apart. It is looked up, never turned back."""
    if value is None or isinstance(value, bool) or type(value) in (int, str):
        return value
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, Set):
        return [plain(item) for item in in_order(value)]
    if getattr(value, "ndim", 0) and hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Enum):
        return value.name
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Fraction):
        return cost_to_json(value)
    if isinstance(value, Mapping):
        return plain(list(value.items()))
    if dataclasses.is_dataclass(value):
        return [plain(getattr(value, field.name)) for field in dataclasses.fields(value)]
    if repr(value) == object.__repr__(value):  # the default repr holds an address
        return plain(getattr(value, "__dict__", {}))
    return str(value)


def in_order(items: Iterable[T]) -> Iterable[T]:
    """Sets are sorted, because their order changes from run to run; the rest keeps its own."""
    if isinstance(items, set | frozenset):
        return sorted(items, key=lambda item: _sortable(plain(item)))
    return items


def _sortable(data: Json) -> tuple[int, Any]:
    if isinstance(data, list):
        return 2, [_sortable(item) for item in data]
    return (0, data) if isinstance(data, int) else (1, str(data))


def compact(data: Json) -> str:
    return json.dumps(data, separators=(",", ":"), default=str)


def text(value: Any) -> str:
    """How a value is shown when its owner gives no ``show``."""
    value = frozen(value)
    if isinstance(value, Set):
        return braces(map(text, in_order(value)))
    if isinstance(value, tuple):
        return f"({', '.join(map(text, value))})"
    return str(plain(value))


def count_positions(code: Any) -> int:
    """Only a sequence has positions."""
    return len(code) if isinstance(code, tuple | str) else 0


def changed_positions(code: Any, other: Any) -> list[int]:
    """The positions of a code at which another differs, or has ended."""
    shared = min(own := count_positions(code), count_positions(other))
    return [at for at in range(own) if at >= shared or code[at] != other[at]]


def braces(parts: Iterable[str]) -> str:
    return "{" + ", ".join(parts) + "}"


def some(parts: Iterable[str], total: int, most: int = 6, separator: str = ", ") -> str:
    """The first few parts, and how many more there are."""
    shown = [part for part, _ in zip(parts, range(most))]
    more = [f"and {total - len(shown):,} more"] if total > len(shown) else []
    return separator.join(shown + more)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
