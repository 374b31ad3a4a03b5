"""What ``search`` did at one size."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Searched:
    """One size of a search."""

    n: int
    instances: int
    exhaustive: bool
    found: bool
    smallest: bool  # whether every smaller instance of this size was tried
