"""An arbitrary landscape: listed points with their costs and edges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, Self

from verifier.model.errors import InputError
from verifier.model.problem import require_keys
from verifier.model.sketch import Sketch, network
from verifier.model.spaces.space import Space
from verifier.model.values import Json, counted
from verifier.problems import fields
from verifier.problems.fields import Edge
from verifier.problems.lazy import Lazy

if TYPE_CHECKING:
    from verifier.problems.genotypes import Decimals, Genotypes


@dataclass(frozen=True)
class Landscape:
    """A solution is the index of a point; a move follows an edge.

    The fields are tuples or, for a large table of genotypes, lazy sequences that equal them.
    """

    costs: Sequence[Any]
    edges: Sequence[Edge]
    names: Sequence[str] = ()
    maximize: bool = False
    problem_name: ClassVar[str] = "landscape"

    def __post_init__(self) -> None:
        if not isinstance(self.maximize, bool):
            raise InputError(f"maximize must be true or false, not {self.maximize!r}")
        if self.decimals is None:
            fields.settle(self, costs=fields.checked_numbers(self.costs, "costs"))
        if self.genotypes is None or self.genotypes.n != self.n:
            fields.settle(self, edges=fields.checked_edges(self.edges, self.n))
        if not isinstance(self.names, Lazy) or len(self.names) != self.n:
            fields.settle(self, names=fields.checked_names(self.names, self.n))

    @property
    def genotypes(self) -> "Genotypes | None":
        """The space behind lazy edges."""
        return getattr(self.edges, "space", None) if isinstance(self.edges, Lazy) else None

    @property
    def decimals(self) -> "Decimals | None":
        """The costs, if they are held in arrays."""
        costs: Any = self.costs
        return costs if isinstance(self.costs, Lazy) and hasattr(costs, "floats") else None

    @property
    def n(self) -> int:
        return len(self.costs)

    def solutions(self) -> Space[int]:
        if self.genotypes is not None:
            return self.genotypes
        return Space(range(self.n), fields.adjacency(self.n, self.edges).__getitem__)

    def cost(self, point: int) -> Any:
        return self.costs[point]

    def optimum(self) -> Any:
        if self.decimals is not None:
            return self.decimals.best(self.maximize)
        return (max if self.maximize else min)(self.costs)

    @classmethod
    def on_graph(cls, n: int, edges: Sequence[Edge], number: Callable[[], Any]) -> Self:
        return cls([number() for _ in range(n)], edges)

    @classmethod
    def random(cls, n: int, rng: Random) -> Self:
        fields.require_drawable(n)
        tree = [(rng.randrange(v), v) for v in range(1, n)]
        extra = [rng.sample(range(n), 2) for _ in range(n // 2)]
        return cls([rng.randrange(10) for _ in range(n)], tree + [(u, v) for u, v in extra])

    def first(self, n: int) -> Self:
        whole = self.edges if self.genotypes is None else self.genotypes.first(n).edges
        edges = [edge for edge in whole if edge[1] < n]
        return type(self)(self.costs[:n], edges, self.names[:n], self.maximize)

    def to_json(self) -> Json:
        data = {"costs": fields.numbers_to_json(self.costs), "edges": [*map(list, self.edges)]}
        return fields.with_names(data, self.names) | ({"maximize": True} if self.maximize else {})

    @classmethod
    def from_json(cls, data: Json) -> Self:
        require_keys(data, "landscape", "costs edges", "names maximize")
        return cls(**data)

    def describe(self) -> str:
        if self.n > 8 or len(self.edges) > 12:
            return (
                f"a landscape of {counted(self.n, 'point')} and {counted(len(self.edges), 'edge')}"
            )
        costs = " ".join(map(str, fields.numbers_to_json(self.costs)))
        edges = ", ".join(f"{self.show(u)}-{self.show(v)}" for u, v in self.edges)
        return f"a landscape with values {costs} and {'edges ' + edges if edges else 'no edge'}"

    def show(self, point: int) -> str:
        return fields.label(self.names, point)

    def draw(self, point: int) -> Sketch:
        return network([*map(self.show, range(self.n))], self.edges, [point])
