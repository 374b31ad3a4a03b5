"""Text from users' files stays text in every format."""

import re

from verifier.model.costs import NUMBER

# Control characters, those that reorder or break lines, and what cannot be encoded.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_LATEX = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*"},
    **{mark: f"${mark}$" for mark in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "φ": r"$\varphi$",
    "ŷ": r"$\hat y$",
    "α": r"$\alpha$",
    "δ": r"$\delta$",
    "≥": r"$\ge$",
    "≤": r"$\le$",
    "→": r"$\to$",
    "±": r"$\pm$",
}


def printable(text: object) -> str:
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", str(text))


def markdown(text: object) -> str:
    escaped = re.sub(r"[\\`*_\[\]<>|&~#$@]|:(?=//)|(?<=www)\.", r"\\\g<0>", printable(text))
    return re.sub(r"^(\s*\d+(?=[.)] )|\s*(?=[-+] |[-=]+$))", r"\1\\", escaped)


def latex(text: object) -> str:
    return re.sub("-(?=-)", "-{}", "".join(_LATEX.get(mark, mark) for mark in printable(text)))


def csv_cell(value: object) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = "" if value is None else printable(value)
    if text.lstrip().startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text
