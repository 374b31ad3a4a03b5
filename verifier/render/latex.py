"""LaTeX for \\input: plain ASCII that needs no package, and stays on the page under pdflatex."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from math import ceil

from verifier.render.document import Block, Document, Finding, Heading, Table, Text
from verifier.render.escape import printable

# Lengths are in em. A line of the article class at 10 pt has 34.5, or 43.3 in its
# \scriptsize, and a page has 46 lines.
_LINE, _SMALL_LINE, _GAP, _SMALL_GAP = 33.0, 43.0, 1.2, 0.6
_NARROWEST_WRAPPED = 7.0
_LINES_PER_PIECE = 20
_LONGEST_WORD = 20

_GREEK = "αβγδεζηθικλμνξπρστυχψωΓΔΘΛΞΠΣΥΦΨΩ"
_SYMBOLS = (
    "φvarphi ϕphi ςvarsigma ϵepsilon ≥ge ≤le ≠ne ≈approx →to ←gets ↔leftrightarrow ±pm ×times "
    "·cdot ∞infty ∈in ⊂subset ⊆subseteq ∪cup ∩cap ∅emptyset"
)
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi …dots §S –textendash —textemdash"
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308", "`'^~=u.\""))
_ACCENTS |= dict(zip("\u030a\u030b\u030c\u0323\u0327", "rHvdc"))


def _greek(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return rf"$\{name.title() if letter.isupper() else name.lower()}$"


_MARKS = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    **{mark: f"{{{mark}}}" for mark in "[]*"},
    **{mark: f"${mark}$" for mark in "<>|"},
    **{letter: _greek(letter) for letter in _GREEK},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο‘’", "ABEZHIKMNOPTXo`'")),
    **{entry[0]: rf"$\{entry[1:]}$" for entry in _SYMBOLS.split()},
    **{entry[0]: rf"\{entry[1:]}{{}}" for entry in _LETTERS.split()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "ŷ": r"$\hat y$",
    "µ": r"$\mu$",
    "−": "$-$",
    "°": r"$^\circ$",
    "“": "``",
    "”": "''",
}


def _mark(mark: str) -> str:
    """What the standard fonts lack is written as its code point, so that names stay distinct."""
    if mark in _MARKS or mark.isascii():
        return _MARKS.get(mark, mark)
    base, *accents = list(unicodedata.normalize("NFD", mark))
    if not (base.isascii() or base in _MARKS) or not all(map(_ACCENTS.__contains__, accents)):
        return f"{{[}}U+{ord(mark):04X}{{]}}"
    written = _mark(base)
    for accent in accents:
        written = rf"\{_ACCENTS[accent]}{{{written}}}"
    return written


def _marks(word: str) -> list[str]:
    return [_mark(mark) for mark in unicodedata.normalize("NFC", printable(word))]


def _width(text: str) -> float:
    """A little more than Computer Modern needs."""

    def width(mark: str) -> float:
        if "U+" in mark:
            return 5.2
        if len(mark) > 1 or mark in "mMW@":
            return 1.05
        if mark.isupper() or mark in "w+=":
            return 0.8
        return 0.4 if mark in " ,.:;()-fijlrst" else 0.5 if mark in "acegoz0123456789" else 0.56

    return sum(map(width, _marks(text)))


def escaped(text: object, room: float = _LONGEST_WORD / 2) -> str:
    """A word that is wider than ``room`` may be broken."""

    def word(letters: str) -> str:
        if _width(letters) <= room:
            return "".join(_marks(letters))
        pieces, used = [], 0.0
        for letter in unicodedata.normalize("NFC", printable(letters)):
            if used and used + _width(letter) > min(room, _NARROWEST_WRAPPED) / 2:
                pieces.append("\\allowbreak\n")
                used = 0
            pieces.append(_mark(letter))
            used += _width(letter)
        return "".join(pieces)

    return re.sub("-(?=-)", "-{}", " ".join(map(word, str(text).split(" "))))


def _tabular(columns: str, rows: Sequence[Sequence[str]]) -> str:
    head, *body = (" & ".join(row) + r" \tabularnewline" for row in rows)
    rule = r"\hline"
    return "\n".join([rf"\begin{{tabular}}{{{columns}}}", rule, head, rule, *body, rule]) + (
        "\n\\end{tabular}"
    )


def _shared_out(natural: Sequence[float]) -> list[float]:
    """The widest columns give way, and wrap, until all fit the line."""
    room, cap = _SMALL_LINE - _SMALL_GAP * len(natural), max(natural)
    for done, width in enumerate(sorted(natural)):
        if width * (len(natural) - done) > room:
            cap = room / (len(natural) - done)
            break
        room -= width
    return [min(width, cap) for width in natural]


def _tables(table: Table) -> Iterator[str]:
    """A table that is too wide or too long is cut up. Each piece repeats its headers."""
    rows = [[str(cell) for cell in row] for row in (table.headers, *table.rows)]
    natural = [max(0.5, *map(_width, column)) for column in zip(*rows)]
    if sum(natural) + _GAP * len(natural) <= _LINE and len(rows) <= _LINES_PER_PIECE:
        cells = [[escaped(cell, _LINE) for cell in row] for row in rows]
        yield r"\noindent" + _tabular("l" * len(natural), cells)
        return
    groups = [[0]]
    for column in range(1, len(natural)):
        least = (min(natural[i], _NARROWEST_WRAPPED) + _SMALL_GAP for i in [*groups[-1], column])
        if sum(least) > _SMALL_LINE:
            groups.append([0])
        groups[-1].append(column)
    for group in groups:
        widths = _shared_out([natural[i] for i in group])
        columns = "".join(f"p{{{width:.2f}em}}" for width in widths)
        for piece in _pieces([[row[i] for i in group] for row in rows], widths):
            cells = [[rf"\raggedright {escaped(*cell)}" for cell in zip(r, widths)] for r in piece]
            small = rf"\noindent{{\scriptsize\setlength{{\tabcolsep}}{{{_SMALL_GAP / 2}em}}%"
            yield f"{small}\n{_tabular(columns, cells)}}}"


def _pieces(rows: list[list[str]], widths: Sequence[float]) -> Iterator[list[list[str]]]:
    """LaTeX breaks a page between tables only, so even one tall row is continued in the next."""
    piece, lines = rows[:1], 0
    for row in rows[1:]:
        parts = [_cut(cell, width * _LINES_PER_PIECE) for cell, width in zip(row, widths)]
        for at in range(max(map(len, parts))):
            cells = [part[at] if at < len(part) else "" for part in parts]
            height = max(1, *(ceil(_width(cell) / width) for cell, width in zip(cells, widths)))
            if lines and lines + height > _LINES_PER_PIECE:
                yield piece
                piece, lines = rows[:1], 0
            piece.append(cells)
            lines += height
    yield piece


def _cut(text: str, room: float) -> list[str]:
    step = max(1, ceil(len(text) / ceil(max(_width(text) / room, 1))))
    return [text[at : at + step] for at in range(0, len(text), step)] or [""]


def as_latex(document: Document) -> str:
    def block(item: Block) -> str:
        match item:
            case Table():
                return "\n\n".join(rf"\smallskip{piece}\smallskip" for piece in _tables(item))
            case Finding(title, lines, command):
                commands = [rf"\texttt{{{escaped(command)}}}"] if command else []
                return "\n\n".join([block(Heading(title)), *map(escaped, lines), *commands])
            case Heading(text):
                return rf"\medskip\noindent\textbf{{{escaped(text)}}}"
        return escaped(item.text)

    blocks = [Heading(document.title), Text(document.answer), *document.body]
    opening = r"\begingroup\raggedright\setlength{\parskip}{0.4ex}"
    return "\n\n".join([opening, *map(block, blocks), r"\endgroup"]) + "\n"
