"""What ``search`` did at one size."""

from dataclasses import dataclass, field

from verifier.model.results import SHOWN


@dataclass(frozen=True)
class Searched:
    """One size of a search."""

    n: int
    instances: int
    exhaustive: bool
    found: bool
    smallest: bool  # whether every smaller instance of this size was tried
    proved: bool  # whether a proof showed that none of this size fails
    undecided: int  # the instances on which the property could not be decided


@dataclass(frozen=True)
class Skipped:
    n: int
    reason: str
    certain: bool = field(metadata=SHOWN)  # whether that is known of all its instances
