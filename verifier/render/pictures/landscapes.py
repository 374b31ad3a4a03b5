"""The picture of a landscape, and its barrier tree."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from verifier.measures.plateaus import Branch, Relief, relief
from verifier.model.costs import Cost
from verifier.model.values import counted
from verifier.properties.results import Result
from verifier.properties.verdicts import landscape_of
from verifier.render.escape import printable
from verifier.render.pictures.figures import INK, MUTED, OPTIMAL, TRAP

MOST_PICTURES = 4
_LOOKS = {
    "optimal": {"marker": "*", "facecolor": OPTIMAL, "edgecolor": "white", "label": "optimal"},
    "trap": {"marker": "v", "facecolor": TRAP, "edgecolor": "white", "label": "trap"},
    "slope": {
        "marker": "o",
        "facecolor": "#e4e7eb",
        "edgecolor": "#52606d",
        "label": "has a way down",
    },
}
_RISING: dict[str, Any] = {"color": MUTED, "linewidth": 0.7, "linestyle": "dotted", "zorder": 1}
_NAMED_UP_TO = 10
_ALL_EDGES_UP_TO = 250


@dataclass(frozen=True)
class Picture:
    result: Result
    relief: Relief
    levels: list[Cost]  # of all the pictures of this instance, so that they share a scale

    @property
    def caption(self) -> str:
        plateaus, result = self.relief.plateaus, self.result
        if not self.relief.partial:
            return (
                f"{counted(result.codes, 'code')} in {counted(len(plateaus), 'plateau')}, "
                f"{counted(result.traps, 'trap')}"
            )
        shown, traps = sum(p.size for p in plateaus), sum(p.kind == "trap" for p in plateaus)
        part = "best" if result.maximize else "lowest"
        return (
            f"{part} part only: {shown:,} of {result.codes:,} codes, {traps} of "
            f"{counted(result.traps, 'trap')}"
        )

    @property
    def has_several_basins(self) -> bool:
        return bool(self.result.traps) or sum(not p.below for p in self.relief.plateaus) > 1

    def label(self, cost: Cost) -> str:
        assert self.result.case
        text = str(self.result.case.reported(cost))
        if len(text) < 9:
            return text
        value = Fraction(text)
        return f"{Decimal(value.numerator) / value.denominator:.5g}"

    def height(self, cost: Cost) -> float:
        """From 0 to 1 by exact division, since costs may be beyond floats. Fitness points up."""
        finite = [level for level in self.levels if abs(level) != math.inf] or [0]
        span = (finite[-1] - finite[0]) or 1
        up = (
            math.copysign(0.65, cost) + 0.5
            if abs(cost) == math.inf
            else float(Fraction(cost - finite[0]) / span)
        )
        return 1 - up if self.result.maximize else up


def pictures(results: Sequence[Result]) -> list[Picture]:
    found = []
    for result in results[:MOST_PICTURES]:
        assert result.case
        with result.case.afresh() as case:
            found.append((result, relief(case, landscape_of(case, result.engine))))

    def levels(result: Result) -> list[Cost]:
        alike = [shape for other, shape in found if other.instance == result.instance]
        return sorted({plateau.cost for shape in alike for plateau in shape.plateaus})

    return [Picture(result, shape, levels(result)) for result, shape in found]


def _columns(shape: Relief) -> list[float]:
    """Each plateau gets a column, amid those whose steepest way down leads to it."""
    above: list[list[int]] = [[] for _ in shape.plateaus]
    for index, plateau in enumerate(shape.plateaus):
        if plateau.below:
            above[plateau.below[0]].append(index)

    def basin(index: int, side: int) -> list[int]:
        left = [i for child in above[index][1 - side :: 2] for i in basin(child, 0)]
        right = [i for child in reversed(above[index][side::2]) for i in basin(child, 1)]
        return [*left, index, *right]

    roots = [index for index, plateau in enumerate(shape.plateaus) if not plateau.below]
    order = [i for root in roots[1::2][::-1] + roots[::2] for i in basin(root, 1)]
    return [(order.index(index) + 0.5) / len(order) for index in range(len(order))]


def _cost_axis(picture: Picture, axes: Any, costs: Sequence[Cost]) -> None:
    ticks: list[Cost] = []
    heights = [picture.height(cost) for cost in costs]
    low, high = min(heights), max(heights)
    span = (high - low) or 1
    for cost in costs:
        if not ticks or abs(picture.height(cost) - picture.height(ticks[-1])) > span * 0.09:
            ticks.append(cost)
    axes.set_yticks(
        [picture.height(cost) for cost in ticks], [picture.label(cost) for cost in ticks]
    )
    axes.set(xlim=(-0.04, 1.04), ylim=(low - 0.2 * span, high + 0.14 * span), xticks=[])
    axes.set_ylabel("fitness" if picture.result.maximize else "cost")
    axes.spines["bottom"].set_visible(False)
    axes.grid(axis="y", color="#eef1f4")
    axes.set_axisbelow(True)


def _mark(axes: Any, kind: str, x: float, y: float, area: float) -> None:
    scale = {"optimal": 3.2, "trap": 1.6}.get(kind, 1)  # so that the shapes look equally large
    look = {**_LOOKS[kind], "label": None}
    axes.scatter([x], [y], s=area * scale, linewidth=0.7, zorder=3 + (kind != "slope"), **look)


def _move(axes: Any, start: Any, end: Any, one_way: bool, **look: Any) -> None:
    if not one_way:
        axes.plot(*zip(start, end), **look)
        return
    from matplotlib.patches import FancyArrowPatch

    # Bent, so that a move does not hide its way back, nor run through the codes on its level.
    shape: dict[str, Any] = {"arrowstyle": "-|>", "connectionstyle": "arc3,rad=0.12"}
    axes.add_patch(FancyArrowPatch(start, end, mutation_scale=9, shrinkB=5, **shape, **look))


def _short(name: str, most: int = 18) -> str:
    return printable(name if len(name) <= most else name[: most - 1] + "…")


def draw_landscape(picture: Picture, axes: Any) -> list[tuple[float, float]]:
    """Returns where each plateau is."""
    plateaus, one_way = picture.relief.plateaus, picture.relief.one_way
    places = [(x, picture.height(p.cost)) for x, p in zip(_columns(picture.relief), plateaus)]
    every_edge = sum(len(plateau.below) for plateau in plateaus) <= _ALL_EDGES_UP_TO
    largest = max(plateau.size for plateau in plateaus)
    room = min(1, max(0.35, 12 / len(plateaus)))  # smaller marks where there are many
    faintness = max(0.25, min(0.9, 12 / sum(len(p.below) + 1 for p in plateaus)))
    for (x, y), plateau in zip(places, plateaus):
        for order, other in enumerate(plateau.below if every_edge else plateau.below[:1]):
            look: dict[str, Any] = (
                {"color": MUTED, "alpha": faintness, "linewidth": 0.7}
                if order
                else {"color": "#616e7c", "linewidth": 1}
            )
            _move(axes, (x, y), places[other], one_way, zorder=2 - bool(order), **look)
        for other in plateau.above if one_way and every_edge else ():
            _move(axes, (x, y), places[other], one_way, alpha=faintness, **_RISING)
        growth = math.sqrt((plateau.size - 1) / max(largest - 1, 8))
        area = max(room * (60 + 340 * growth), 50 * (plateau.kind == "optimal"))
        _mark(axes, plateau.kind, x, y, area)
        if len(plateaus) <= _NAMED_UP_TO:
            name = (
                _short(plateau.codes[0][0]) if plateau.size == 1 else counted(plateau.size, "code")
            )
            side = -1 if (plateau.kind != "slope") != picture.result.maximize else 1
            offset = (0, side * (math.sqrt(area) * 0.8 + 7))
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.8}
            axes.annotate(
                name,
                (x, y),
                offset,
                textcoords="offset points",
                ha="center",
                va="center",
                size=9,
                bbox=box,
            )
    _cost_axis(picture, axes, picture.levels)
    axes.set_title(f"{_short(picture.result.title, 44)}\n{picture.caption}", loc="left", size=10)
    for kind in _LOOKS:
        axes.scatter([], [], s=110 if kind == "optimal" else 55, **_LOOKS[kind])
    if one_way and every_edge and any(plateau.above for plateau in plateaus):
        axes.plot([], [], label="move to worse", **_RISING)
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=4,
        columnspacing=1 if one_way else 2,
        frameon=False,
        fontsize=9,
        handletextpad=0.1,
    )
    return places


def draw_barriers(picture: Picture, axes: Any) -> None:
    leaves: list[Branch] = []
    costs: set[Cost] = set()

    def count(branch: Branch) -> int:
        return sum(map(count, branch.children)) or 1

    total = sum(map(count, picture.relief.barriers))

    def place(branch: Branch) -> tuple[float, float]:
        y = picture.height(branch.cost)
        costs.add(branch.cost)
        if not branch.children:
            leaves.append(branch)
            x = (len(leaves) - 0.5) / total
            _mark(axes, branch.kind, x, y, 55)
            return x, y
        ends = [place(child) for child in branch.children]
        for x, low in ends:
            axes.plot([x, x], [low, y], color=INK, linewidth=1.1)
        axes.plot([ends[0][0], ends[-1][0]], [y, y], color=INK, linewidth=1.1)
        return (ends[0][0] + ends[-1][0]) / 2, y

    for root in picture.relief.barriers:
        place(root)
    _cost_axis(
        picture,
        axes,
        sorted(costs | {*picture.levels} if len(picture.levels) < 12 or total == 1 else costs),
    )
    names = [_short(leaf.name) for leaf in leaves]
    upright = sum(map(len, names)) + 2 * total > 50
    axes.set_xticks(
        [(i + 0.5) / total for i in range(total)],
        names,
        rotation=90 * upright,
        size=7 if upright else 9,
        family="monospace",
    )
    axes.tick_params(axis="x", length=0)
    note = (
        f"the best {total} basins only" if picture.relief.partial_tree else counted(total, "basin")
    )
    axes.set_title(f"Barrier tree: {note}", loc="left", size=10)


def draw_all(drawn: Sequence[Picture], figure: Any) -> None:
    """The landscapes side by side, above their barrier trees if any has more than one basin."""
    branching = any(picture.has_several_basins for picture in drawn)
    figure.set_size_inches(4.8 * len(drawn), 6.4 if branching else 3.8)
    ratios = [3, 2] if branching else [1]
    grid = figure.subplots(len(ratios), len(drawn), squeeze=False, height_ratios=ratios)
    for column, picture in enumerate(drawn):
        draw_landscape(picture, grid[0][column])
        if branching:
            draw_barriers(picture, grid[1][column])
