"""How a plateau is marked, and how its name is cut to fit."""

import re
from collections.abc import Sequence
from itertools import groupby, zip_longest
from typing import Any

from verifier.render.escape import printable
from verifier.render.pictures.figures import OPTIMAL, TRAP

_LONGEST_NAME = 25


def look(kind: str, maximize: bool) -> dict[str, Any]:
    """``kind`` is optimal, trap or slope."""
    marker, face, edge, label = {
        "optimal": ("*", OPTIMAL, "white", "optimal"),
        "trap": ("^" if maximize else "v", TRAP, "white", "trap"),
        "slope": ("o", "#e4e7eb", "#52606d", f"has a way {'up' if maximize else 'down'}"),
    }[kind]
    return {"marker": marker, "facecolor": face, "edgecolor": edge, "label": label}


def mark(axes: Any, kind: str, maximize: bool, x: float, y: float, area: float) -> None:
    scale = {"optimal": 3.2, "trap": 1.6}.get(kind, 1)  # so that the shapes look equally large
    style = {**look(kind, maximize), "label": None}
    axes.scatter([x], [y], s=area * scale, linewidth=0.7, zorder=3 + (kind != "slope"), **style)


def short(name: str, most: int = _LONGEST_NAME) -> str:
    return printable(name if len(name) <= most else name[: most - 1] + "…")


def told_apart(names: Sequence[str]) -> list[str]:
    """Long tuples of single marks lose their commas, and long names the parts that all share."""
    if all(re.fullmatch(r"\((?:[^,], ){3,}[^,]\)", name) for name in names):
        names = [name[1::3] for name in names]
    if len(set(names)) > 1 and max(map(len, names)) > _LONGEST_NAME:
        parts: list[tuple[str, ...]] = []
        for shared, run in groupby(zip_longest(*names, fillvalue=""), lambda c: len(set(c)) == 1):
            columns = list(run)
            parts += [("…",) * len(names)] if shared and len(columns) > 2 else columns
        names = list(map("".join, zip(*parts)))
    return list(map(short, names))
