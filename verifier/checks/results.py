"""What the jobs find, as frozen data. The fields marked as shown stay out of the JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

from verifier.model.case import Case, titled
from verifier.model.values import Json

SHOWN = {"json": False}
Reported = int | str  # a cost: an integer when whole, else text


def to_json(value: Any) -> Json:
    if is_dataclass(value):
        kept = (f.name for f in fields(value) if f.metadata.get("json", True))
        return {name: to_json(getattr(value, name)) for name in kept}
    if isinstance(value, Mapping):
        return {key: to_json(item) for key, item in value.items()}
    return [to_json(item) for item in value] if isinstance(value, list | tuple) else value


@dataclass(frozen=True)
class Exhibit:
    """A code or solution of a counterexample, ready to be drawn."""

    caption: str
    text: str
    sketch: Json


@dataclass(frozen=True, kw_only=True)
class Verdict:
    holds: bool | None
    claimed: bool
    erratum: str | None = None
    repair: str | None = None
    counterexample: Json = None
    explanation: str | None = None
    exhibits: tuple[Exhibit, ...] = field(default=(), metadata=SHOWN)

    @property
    def unexpected(self) -> bool:
        return self.holds is False and self.claimed and self.erratum is None


@dataclass(frozen=True)
class Trap:
    code: Json
    name: str
    cost: Reported
    size: int
    depth: Reported


@dataclass(frozen=True)
class HeuristicQuality:
    exact_codes: int
    moves: int
    falling_moves: int
    misleading_moves: int
    oracle_traps: int


@dataclass(frozen=True)
class Step:
    code: Json
    name: str
    cost: Reported


@dataclass(frozen=True)
class Descent:
    """A shortest non-increasing path to an optimal code or, if none exists, the traps reached."""

    start: Step
    path: tuple[Step, ...] | None
    traps: tuple[Step, ...]


@dataclass(frozen=True, kw_only=True)
class Subject:
    """What a result is about."""

    encoding: str
    variant: str | None
    problem: str
    n: int
    heuristic: str | None = None
    # Left out when a result travels between processes.
    case: Case | None = field(default=None, metadata=SHOWN, compare=False, repr=False)

    @property
    def title(self) -> str:
        return titled(self.encoding, self.variant, self.heuristic)


def subject_of(case: Case) -> dict[str, Any]:
    return {
        "encoding": case.definition.name,
        "variant": case.variant,
        "problem": case.problem,
        "n": case.n,
        "heuristic": case.heuristic and case.heuristic.name,
    }


@dataclass(frozen=True, kw_only=True)
class Result(Subject):
    """The nine properties of one encoding on one instance."""

    instance: Json
    maximize: bool
    engine: str
    solutions: int
    codes: int
    edges: int
    optimum: Reported
    least_cost: Reported
    optimal_codes: int
    strict_minima: int
    traps: int
    trap_list: tuple[Trap, ...]
    properties: Mapping[str, Verdict]
    heuristic_quality: HeuristicQuality | None = None
    descent: Descent | None = None


@dataclass(frozen=True, kw_only=True)
class Proof(Verdict):
    method: str
    scope: str
    instance: Json = None
    note: str | None = None
    witness: Result | None = field(default=None, metadata=SHOWN, repr=False)


@dataclass(frozen=True, kw_only=True)
class ProofResult(Subject):
    """The nine properties of one encoding on all instances of one size."""

    properties: Mapping[str, Proof]


@dataclass(frozen=True)
class Searched:
    """One size of a search."""

    n: int
    instances: int
    exhaustive: bool
    found: bool
    smallest: bool  # whether every smaller instance of this size was tried


@dataclass(frozen=True)
class Replayed:
    encoding: str
    n: Json
    property: str
    outcome: str  # confirmed, rejected or undecided
    detail: str
