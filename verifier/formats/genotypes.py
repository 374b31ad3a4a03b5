"""Genotype-fitness tables, as landscapes under one-letter moves."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations, product
from math import prod
from typing import Any

from verifier.formats.cells import Row, column_index, filled, is_missing, is_numeric, rows
from verifier.formats.source import Source
from verifier.model.spaces.size import Size
from verifier.model.values import Json, some
from verifier.problems import Landscape
from verifier.problems.fields import listed

_GENOTYPE_NAMES = ("genotype", "genotypes", "sequence", "sequences", "seq", "variant")


def read_table(source: Source) -> list[Any]:
    every, delimiter = rows(source)
    header, body = _split_header(source, every)
    value = _value_column(source, header, body)
    sites = _genotype_columns(source, header, body, value)
    commas = any("," in cells[value] for _, cells in body)
    if commas and delimiter != ";" and not source.options.decimal:
        source.note(
            None, "took the commas in the values as decimal commas (--decimal point overrides this)"
        )
    commas = commas and source.options.decimal != "point"
    entries = [
        (
            at,
            "".join(cells[site] for site in sites),
            None if is_missing(cells[value]) else source.number(at, cells[value], commas),
        )
        for at, cells in body
    ]
    name = header[value].lower() if header else ""
    if "fitness" not in name and name != "cost" and source.options.maximize is None:
        source.note(None, "took lower values as better (--maximize overrides this)")
    return [_landscape(source, entries, "fitness" in name)]


def _split_header(source: Source, every: list[Row]) -> tuple[list[str], list[Row]]:
    """The header, if there is one, and the rows below it at the header's width."""
    widths = Counter(len(filled(cells)) for _, cells in every if len(filled(cells)) > 1)
    if not widths:
        raise source.error(
            every[0][0] if every else None, "expected a table of genotypes and values"
        )
    width = max(widths, key=lambda count: (widths[count], count))
    named = (i for i, (_, cells) in enumerate(every[:10]) if _is_header(source, cells))
    start = next(named, None)
    if start is None:
        start = next(i for i, (_, cells) in enumerate(every) if len(filled(cells)) >= width)
        for at, cells in every[: min(start, 3)]:
            source.note(at, f"skipped {' '.join(cells).strip()[:40]!r} as a title")
    first = every[start][1]
    is_data = any(map(is_numeric, first[1:])) and not _is_header(source, first)
    header, body = ([], every[start:]) if is_data else (first, every[start + 1 :])
    width = max(i for i, cell in enumerate(first) if cell) + 1
    for at, cells in body:
        if filled(cells[width:]) or len(cells) < width - 1:
            raise source.error(
                at, f"this row has {len(cells)} cells, but the table has {width} columns"
            )
    if not body:
        raise source.error(every[start][0], "the table has a header and no rows")
    return header[:width], [(at, [*cells, ""][:width]) for at, cells in body]


def _is_header(source: Source, cells: list[str]) -> bool:
    names = {cell.lower() for cell in filled(cells)}
    wanted = {"fitness", (source.options.column or "cost").lower()}
    return len(names) > 1 and bool(names & wanted) and bool(names & {*_GENOTYPE_NAMES})


def _value_column(source: Source, header: list[str], body: list[Row]) -> int:
    if source.options.column:
        return column_index(source, body[0][0] - 1, header)
    names, last = [name.lower() for name in header], len(body[0][1]) - 1
    for wanted in ("fitness", "cost"):
        if wanted in names:
            return names.index(wanted)
    chosen = next((i for i, name in enumerate(names) if "fitness" in name), last)
    if last > 1:
        which = repr(header[chosen]) if header else "the last column"
        source.note(None, f"took {which} as the value (--column overrides this)")
    return chosen


def _genotype_columns(source: Source, header: list[str], body: list[Row], value: int) -> list[int]:
    """The column of whole genotypes, or else the columns of single letters."""
    others = [i for i in range(len(body[0][1])) if i != value]
    if named := [i for i in others if header and header[i].lower() in _GENOTYPE_NAMES]:
        return named[:1]
    others = [
        i for i in others if not header or header[i].lower() not in ("", "id", "index")
    ] or others
    letters = [i for i in others if all(len(cells[i]) == 1 for _, cells in body)]
    chosen = letters if others[0] in letters else others[:1]
    if chosen != others:
        numbers = some((str(i + 1) for i in chosen), len(chosen))
        source.note(
            None, f"took column {numbers} as the genotype; name a column genotype to choose it"
        )
    return chosen


def from_parallel_lists(source: Source, data: Mapping[str, Json]) -> Landscape:
    """JSON with the lists ``genotypes`` and ``phenotypes``; higher is fitter."""
    key = source.options.column or "phenotypes"
    genotypes, values = listed(data["genotypes"], "genotypes"), listed(data.get(key), key)
    if len(genotypes) != len(values) or not all(isinstance(g, str) for g in genotypes):
        raise source.error(None, f"genotypes must be text, in quotes, one for each of the {key}")
    return _landscape(source, [(None, *pair) for pair in zip(genotypes, values)], True)


def _landscape(source: Source, entries: list[tuple[Any, str, Any]], maximize: bool) -> Landscape:
    lengths = Counter(len(genotype) for _, genotype, _ in entries)
    # Dropped zeros shorten many genotypes; any other slip changes a few.
    only_digits = all(genotype.isdigit() for _, genotype, _ in entries)
    length = max(lengths, key=lambda size: (0 if only_digits else lengths[size], size), default=0)
    values: dict[str, Any] = {}
    for at, genotype, value in entries:
        if len(genotype) != length or not genotype:
            hint = "; a spreadsheet may have dropped leading zeros" * only_digits
            raise source.error(
                at, f"the genotype {genotype[:40]!r} does not have {length} letters{hint}"
            )
        if genotype in values:
            raise source.error(at, f"the genotype {genotype[:40]} is listed twice")
        values[genotype] = value
    letters = [sorted(set(site)) for site in zip(*values)]
    names = [genotype for genotype, value in values.items() if value is not None]
    if names and (missing := prod(map(len, letters)) - len(names)):
        absent = (g for g in map("".join, product(*letters)) if values.get(g) is None)
        examples = some(absent, min(missing, 3), most=3)
        source.note(
            None, f"{Size(missing)} genotype(s) are missing and left out, such as {examples[:200]}"
        )
    edges = []
    for site in (site for site in range(length) if len(letters[site]) > 1):
        alike = defaultdict(list)
        for index, genotype in enumerate(names):
            alike[genotype[:site] + genotype[site + 1 :]].append(index)
        edges += [edge for line in alike.values() for edge in combinations(line, 2)]
    return Landscape([values[name] for name in names], edges, names, maximize)
