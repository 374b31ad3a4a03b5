"""Mutation names, such as A1V:G2S or p.[Ala1Val;Gly2Ser], as the genotypes that they stand for."""

import re
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from verifier.formats.tables.cells import MAX_COLUMN_BYTES
from verifier.formats.tables.table import Table

Change: TypeAlias = tuple[str, str, str]  # the site, the wild type's letter, and the new one

_AMINO_ACIDS = dict(
    zip(
        "Ala Arg Asn Asp Cys Gln Glu Gly His Ile Leu Lys Met Phe Pro Ser Thr Trp Tyr Val Sec Pyl "
        "Xaa Ter Stop del".upper().split(),
        "ARNDCQEGHILKMFPSTWYVUOX**-",
    )
)
_LETTER = f"(?i:{'|'.join(_AMINO_ACIDS)}|[A-Z*])"
_PROTEIN = re.compile(rf"({_LETTER})(-?\d{{1,9}})({_LETTER}|[-=_])")
_NUCLEOTIDE = re.compile(r"(?i)([-*]?\d{1,9}(?:[-+]\d+)?)([ACGTU])>([ACGTU])|[-*+\d]+=")
_WILD_TYPE = re.compile(r"(?i)_?wt|wild[-_ ]?type|_sy|=|")
_PREFIX = re.compile(r"(?:^[\w.]+:)?\b[pcngmr]\.|[][()]")
_SEPARATOR = re.compile(r"[:;,/|\s]+|(?<=[A-Za-z*=])[-+_](?=[A-Za-z])")
_LIKE_A_NAME = re.compile(rf"(?:[\w.]+:)?[pcngmr]\.[^.]|{_LETTER}\d+{_LETTER}(?![A-Za-z\d])")


def holds_mutations(cells: list[str]) -> bool:
    """Whether the cells are mostly such names, so that a bad one is an error and no word."""
    named = [cell for cell in cells if not _WILD_TYPE.fullmatch(cell)]
    if all(re.fullmatch(r"\D[01]\D", cell) for cell in cells) and any("0" in c for c in cells):
        return False  # three sites, of which the second is binary
    return 2 * sum(bool(_LIKE_A_NAME.match(cell)) for cell in named) > len(named)


@lru_cache(maxsize=2**16)
def _change(text: str) -> Change | None:
    if match := _PROTEIN.fullmatch(text):
        old, new = (
            _AMINO_ACIDS.get(letter.upper(), letter.upper()) for letter in match.group(1, 3)
        )
        return str(int(match[2])), old, old if new == "=" else new
    if match := _NUCLEOTIDE.fullmatch(text):
        return (match[1], match[2].upper(), match[3].upper()) if match[1] else ("", "", "")
    return ("", "", "") if _WILD_TYPE.fullmatch(text) else None


def mutated_letters(table: Table, column: int) -> NDArray[np.uint8]:
    """A row for each site that is named, with 0 where a genotype has the wild type's letter."""
    source, cells = table.source, table.cells(column)
    sites: dict[str, tuple[int, str]] = {}
    places, rows, letters = [], [], []
    for row, (at, cell) in enumerate(zip(table.lines.tolist(), cells)):
        changes = [_change(part) for part in _SEPARATOR.split(_PREFIX.sub("", cell))]
        seen = set()
        for change in changes:
            if change is None:
                raise source.error(
                    at,
                    f"{cell[:40]!r} is no list of substitutions, such as WT, A1V:G2S or p.Ala1Val; "
                    "remove this row, or choose another column with --genotype",
                )
            site, old, new = change
            place, wild = sites.setdefault(site, (len(sites), old))
            if wild != old:
                raise source.error(
                    at,
                    f"{cell[:40]!r} has {old} as the wild type at site {site}, and an earlier row "
                    f"has {wild}; give the mutants of one wild type, or one column for each site",
                )
            if site and site in seen:
                raise source.error(at, f"{cell[:40]!r} changes site {site} twice")
            seen.add(site)
            if new != old:
                places.append(place)
                rows.append(row)
                letters.append(ord(new))
    if not cells[-1] and all(cells[:-1]) and any(map(_WILD_TYPE.fullmatch, cells[:-1])):
        raise source.error(
            int(table.lines[-1]),
            "this row has no name, and another is the wild type; remove it if it sums up the "
            "others, or name it",
        )
    if "" in cells:
        source.note(int(table.lines[cells.index("")]), "took the empty name as the wild type")
    if len(sites) * len(cells) > MAX_COLUMN_BYTES:
        raise source.limit(None, f"{len(cells):,} rows of {len(sites):,} sites take more than 1 GB")
    found = np.zeros((len(sites), len(cells)), np.uint8)
    found[places, rows] = letters
    return found
