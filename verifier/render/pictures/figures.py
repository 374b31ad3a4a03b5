"""matplotlib in one style, giving the same bytes on every run."""

import io
import warnings
from collections.abc import Callable
from typing import Any

INK, MUTED, TRAP, OPTIMAL = "#1f2933", "#9aa5b1", "#c2410c", "#0b6e99"

_STYLE: Any = {
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "axes.edgecolor": "#52606d",
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign in a user's name is not mathematics
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "verifier",
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
}
_NO_DATE: dict[str, Any] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
    "png": {"Software": None},
}


def draw(plot: Callable[[Any], None], kind: str, size: tuple[float, float] = (7, 4.2)) -> bytes:
    from matplotlib import style
    from matplotlib.figure import Figure

    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure, out = Figure(figsize=size, layout="constrained"), io.BytesIO()
        plot(figure)
        for axes in figure.axes:
            for axis in (axes.xaxis, axes.yaxis):
                if axis.get_scale() in ("log", "symlog"):  # their default labels are mathematics
                    axis.set_major_formatter(lambda value, _: _short(value))
                    axis.set_minor_formatter(lambda value, _: "")
        figure.savefig(out, format=kind, metadata=_NO_DATE[kind])
    return out.getvalue()


def _short(value: float) -> str:
    if value < 10_000:
        return f"{value:g}"
    raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
    return "10" + str(len(str(round(value))) - 1).translate(raised)
