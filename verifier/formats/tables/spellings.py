"""The ways in which columns spell genotypes: as sequences, as mutation names, or site by site."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice, product
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verifier.formats.tables.cells import Column, is_gap
from verifier.formats.tables.mutations import holds_mutations, mutated_letters
from verifier.formats.tables.table import Table
from verifier.model.spaces.size import Size
from verifier.problems.genotypes import Genotypes

MAX_SITES = 100_000


@dataclass
class Spelling:
    """``alphabets`` has each site's letters, unless the genotypes are mutation names."""

    role: str
    columns: Sequence[int]
    genotypes: Genotypes
    alphabets: list[list[str]]
    cells: list[Column]
    separator: str = ""

    @cached_property
    def names(self) -> Column:
        if all(column.itemsize == 1 for column in self.cells) and not self.separator:
            return np.stack(self.cells, axis=1).view(f"S{len(self.cells)}").ravel()
        names = self.cells[0]
        for column in self.cells[1:]:
            names = np.strings.add(np.strings.add(names, self.separator.encode()), column)
        return names

    def agrees_with(self, other: "Spelling") -> bool:
        """Whether both give the same landscape."""
        ours, theirs = self.genotypes, other.genotypes
        if np.array_equal(ours.letters, theirs.letters):
            return True
        if not np.array_equal(ours.first_alike, theirs.first_alike):
            return False
        rows = np.unique(ours.first_alike)
        pairs: Iterable[tuple[Any, Any]] = zip(
            ours.chosen(rows).adjacency, theirs.chosen(rows).adjacency
        )
        return all(np.array_equal(a, b) for a, b in pairs)

    def missing(self, kept: NDArray[np.intp]) -> str | None:
        """What to say of the genotypes that have no value."""
        if not self.alphabets:
            count, such_as = self.genotypes.distinct - len(kept), ""
        elif count := prod(map(len, self.alphabets)) - len(kept):
            names, every = np.sort(self.names[kept]), product(*self.alphabets)
            tried = np.array(
                [self.separator.join(g).encode() for g in islice(every, min(len(kept) + 3, 2000))]
            )
            absent = tried[names[np.searchsorted(names, tried) % len(names)] != tried][:3]
            such_as = ", such as " * bool(len(absent)) + b", ".join(absent).decode()[:200]
        return f"{Size(count)} genotype(s) are missing and left out{such_as}" if count else None


def _coded(site: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The different values in order, and the position of each cell among them."""
    if site.itemsize == 1:
        present = np.bincount(site.view(np.uint8), minlength=256) > 0
        codes = (np.cumsum(present) - 1).astype(np.uint8)
        return np.flatnonzero(present).astype(np.uint8).view(site.dtype), codes[site.view(np.uint8)]
    values, places = np.unique(site, return_inverse=True)
    return values, places.astype(np.min_scalar_type(len(values)))


def _from_sites(sites: Sequence[NDArray[Any]]) -> tuple[Genotypes, list[list[str]]]:
    values, codes = zip(*map(_coded, sites))
    letters = [
        [v.decode() if isinstance(v, bytes) else v for v in site.tolist()] for site in values
    ]
    return Genotypes(np.stack(codes)), letters


def as_text(column: Column) -> NDArray[Any]:
    """An array in which each letter takes the same room."""
    return column if column.view(np.uint8).max() < 128 else np.strings.decode(column, "utf-8")


def by_sites(table: Table, columns: Sequence[int]) -> Spelling:
    cells = [table.columns[i] for i in columns]
    genotypes, alphabets = _from_sites(cells)
    for i, alphabet in zip(columns, alphabets):
        table.note_lookalikes(alphabet)
        # Two values are absent and present, whatever they are called.
        if len(alphabet) > 2 and (gaps := list(filter(is_gap, alphabet))):
            raise table.source.error(
                int(table.lines[np.argmax(table.columns[i] == gaps[0].encode())]),
                f"the site {table.label(i)} has no value; remove this row, or choose the sites "
                "with --genotype",
            )
    single = all(len(value) == 1 for alphabet in alphabets for value in alphabet)
    return Spelling("sites", columns, genotypes, alphabets, cells, "" if single else "/")


def _by_words(table: Table, column: int) -> Spelling | None:
    """Genotypes such as Ala-Gly, AlaGly or wt/ko, in which each word is a site."""
    top = table.cells(column, 1000)
    if not (mark := re.search(r"[-_/|:;,+. ]+|^(?=(?:[A-Z][a-z]{2}){2,}$)", top[0])):
        return None
    parted = re.compile(re.escape(mark[0]) or "(?<=.)(?=[A-Z])").split
    rows = [*map(parted, top)]
    sites = [set(site) for site in zip(*rows)]
    if len({*map(len, rows)}) > 1 or not _are_words(sites, len({*map(len, top)}) == 1):
        return None
    rows = [*map(parted, table.cells(column))]
    for at, row in zip(table.lines.tolist(), rows):
        if len(row) != len(sites) or not all(row):
            raise table.source.error(at, f"this genotype does not have {len(sites)} words")
    table.source.note(None, f"took each word of a genotype such as {top[0][:40]} as one site")
    cells = [np.array([word.encode() for word in site]) for site in zip(*rows)]
    return Spelling("genotype", [column], *_from_sites(cells), cells, mark[0])


def _are_words(sites: list[set[str]], may_be_letters: bool) -> bool:
    """Not the pieces of a sequence with gaps, nor pairs of alleles such as Aa."""
    every = set().union(*sites)
    if not all(re.fullmatch(r"[^\W\d_][^\W_]+", word) for word in every):
        return False
    if max(map(len, sites)) > 30 or re.fullmatch(r"(?i)[ACGTUN]+", "".join(every)):
        return False
    if any(word.isupper() and len(word) > 3 for word in every):
        return False
    if not may_be_letters or all(re.fullmatch("[A-Z][a-z]{2,}", word) for word in every):
        return True
    pairs = (pair for site in sites for pair in combinations(site, 2))
    return all(len(u) == len(v) and sum(a != b for a, b in zip(u, v)) > 1 for u, v in pairs)


def by_column(table: Table, column: int) -> Spelling:
    cells = table.columns[column]
    if holds_mutations(table.cells(column, 1000)):
        names = cells if (cells != b"").all() else np.where(cells == b"", b"WT", cells)
        letters = np.stack([_coded(site)[1] for site in mutated_letters(table, column)])
        return Spelling("mutations", [column], Genotypes(letters), [], [names])
    for at, cell in zip(table.lines[:1000].tolist(), table.cells(column, 1000)):
        if re.fullmatch(r"\d(?:[.,]\d+)?[eE]\+\d+", cell):
            raise table.source.error(
                at, f"a spreadsheet has rounded the genotype to {cell[:40]}; save it as text"
            )
    if joined := _by_words(table, column):
        return joined
    text = as_text(cells)
    lengths = np.strings.str_len(text)
    # Dropped zeros shorten many genotypes; any other slip changes a few.
    digits = bool(np.strings.isdigit(text).all())
    counts = np.bincount(lengths)
    length = len(counts) - 1 - (0 if digits else int(counts[::-1].argmax()))
    if not length or (lengths != length).any():
        row = int(np.argmax((lengths != length) | (lengths == 0)))
        as_numbers = digits or all(re.fullmatch(r"\d+\.0", c) for c in table.cells(column, 1000))
        hint = "; a spreadsheet may have dropped leading zeros" * as_numbers
        raise table.source.error(
            int(table.lines[row]),
            f"the genotype {cells[row].decode()[:40]!r} does not have {length or 'any'} letters"
            f"{hint or '; correct it, or choose the genotype or its sites with --genotype'}",
        )
    if length > MAX_SITES:
        raise table.source.limit(None, f"the genotypes have more than {MAX_SITES:,} letters")
    letters = text.view(f"{text.dtype.kind}1").reshape(len(text), -1)[:, :length]
    return Spelling("genotype", [column], *_from_sites(list(letters.T.copy())), [cells])
