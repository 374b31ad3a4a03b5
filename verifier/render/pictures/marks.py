"""How a plateau is marked, and how its name is cut to fit."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from verifier.render.escape import printable
from verifier.render.pictures.figures import OPTIMAL, TRAP

_LONGEST_NAME = 20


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
    """Tuples of single marks lose their commas, and long names the beginning that all share."""
    if all(re.fullmatch(r"\((?:[^,], )+[^,]\)", name) for name in names):
        names = [name[1::3] for name in names]
    shared = len([*takewhile(lambda marks: len(set(marks)) == 1 < len(marks), zip(*names))])
    if (cut := min(shared, max(map(len, names)) - _LONGEST_NAME + 1)) > 1:
        names = ["…" + name[cut:] for name in names]
    return list(map(short, names))
