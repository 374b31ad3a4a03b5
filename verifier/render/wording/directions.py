"""The words of ``measure`` for people who minimise, and for those who maximise."""

from dataclasses import dataclass

from verifier.measures.results import Measurement
from verifier.model.values import counted


@dataclass(frozen=True)
class Direction:
    minimum: str
    minima: str
    best: str
    better: str
    goal: str
    path: str
    steepest: str
    detour: str

    def counted(self, number: int) -> str:
        return counted(number, self.minimum, self.minima)


_DOWN = Direction(
    "minimum", "minima", "best", "better", "the optimum", "descent", "steepest descent", "rise"
)
_UP = Direction(
    "peak", "peaks", "highest", "higher", "the top", "climb", "the steepest climb", "drop"
)


def direction_of(result: Measurement) -> Direction:
    return _UP if result.maximize else _DOWN


def share(part: float, whole: int = 1) -> str:
    """Only none is 0%, and only all is 100%."""
    if part in (0, whole):
        return "100%" if part else "0%"
    if (percent := 100 * part / whole) < 1:
        return f"{percent:.2g}%" if percent >= 0.001 else "<0.001%"
    return ">99.9%" if percent > 99.9 else f"{percent:.1f}%"
