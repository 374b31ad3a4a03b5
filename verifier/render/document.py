"""What a report says, before any format. All its strings are plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from verifier.model.results import Exhibit
from verifier.properties.results import Result


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Finding:
    """A counterexample: what failed, why, what it looks like, and how to see it again."""

    title: str
    lines: Sequence[str]
    command: str | None = None
    exhibits: Sequence[Exhibit] = ()


Block: TypeAlias = Heading | Text | Table | Finding


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]
    answer: str  # last in a terminal, where the eye rests; first on a page
    data: Table  # all that CSV holds
    landscapes: Sequence[Result] = ()
    plot: Callable[[Any], None] | None = None  # draws on a matplotlib figure
