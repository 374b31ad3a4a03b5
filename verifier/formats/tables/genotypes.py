"""Tables of genotypes and values: which columns are which, and the landscape that they make."""

import csv
import io
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from verifier.formats.source import Source
from verifier.formats.tables.cells import is_counting, is_gap, is_numeric
from verifier.formats.tables.mutations import holds_mutations
from verifier.formats.tables.spellings import Spelling, as_text, by_column, by_sites
from verifier.formats.tables.table import Table, words
from verifier.formats.tables.values import combined, read_values
from verifier.model.errors import InputError
from verifier.model.problem import with_roles
from verifier.model.values import Json
from verifier.problems import Landscape
from verifier.problems.fields import listed
from verifier.problems.genotypes import landscape_of

_PLAIN_GENOTYPE = re.compile(r"genotypes?|sequences?|seq|variant")
_GENOTYPE = re.compile(
    r"(?:(?:aa|nt|dna|rna|protein|mutated|mutant|variant) )?"
    r"(?:genotypes?|sequences?|seq|variants?|mutants?|mutations?|substitutions|haplotypes?)"
    r"|hgvs(?: \w+)?"
)
_VALUE = re.compile(r"fitness|cost|phenotypes?|dms score")
_POSITION = re.compile(r"pos|position|site|residue|resi")
_NAME = re.compile(r"(?:\w+ )?(?:id|name|label)|strain|clone|sample|accession|barcode|no|nr|row")
# What describes a measurement, and is neither its value nor a site.
_ERROR = re.compile(
    r"(?:.* )?(?:s[de]|sem|std\w*|st ?dev\w*|err(?:or)?s?|sigma|var|variance|deviation|uncertainty"
    r"|ci|cv|lower|upper|p ?val\w*|fdr)(?: .*)?"
)
_ASIDE = re.compile(
    rf"{_ERROR.pattern}|(?:.* )?(?:counts?|reads|coverage|bin|rank|hamming|nham)(?: .*)?"
    r"|(?:n|num|no|number)(?: .*[a-z].*)?|n?(?:mut|rep)s|n(?:mut|rep|obs)|mutation (?:order|number)"
    r"|(?:\w+ )?(?:rep|replicate|replica|repeat|batch|plate|well|run|trial|experiment|day|date|time"
    r"|env|environment|condition|treatment|temp|temperature|notes?|comments?)(?: id| no| number)?"
)


def read_genotypes(source: Source) -> list[Any]:
    table = Table(source, _is_header)
    if table.width < 2 and len(table.header) < 2:
        raise source.error(table.top[0][0], "expected a table of genotypes and values")
    table.load()
    table.drop_summaries(partial(_is_sequence, table))
    given = table.find("genotype") if source.options.genotype else []
    value = _value_column(table, given)
    if value in given:
        raise source.error(None, f"{table.label(value)} cannot be both genotype and value")
    spelling, *alike = [_spelling(table, given)] if given else _spellings(table, value)
    roles: dict[str, list[int]] = {}
    for one in (spelling, *alike):
        roles.setdefault(one.role, []).extend(one.columns)
    taken = {value, *(i for columns in roles.values() for i in columns)}
    rest = [i for i in table.used if i not in taken and not table.is_index(i)]
    roles |= {"name": [i for i in rest if _NAME.fullmatch(table.names[i])], "value": [value]}
    advice = ", or name all the sites with --genotype" * bool(rest)
    values, genotypes = read_values(table, value), spelling.genotypes
    kept, costs = combined(table, values, genotypes.first_alike, spelling.names, advice)
    if not len(kept):
        raise source.error(None, f"{table.label(value)} holds no value; choose with --column")
    if missing := spelling.missing(kept):
        source.note(None, missing)
    maximize = "fitness" in table.names[value]
    if not maximize and table.names[value] != "cost" and source.options.maximize is None:
        source.note(None, "took lower values as better (--maximize overrides this)")
    found = landscape_of(genotypes.chosen(kept), costs, spelling.names[kept], maximize)
    return [with_roles(found, table.roles({**roles}))]


def from_parallel_lists(source: Source, data: Mapping[str, Json]) -> Landscape:
    """JSON with the lists ``genotypes`` and ``phenotypes``; higher is fitter. Lines are items."""
    key = source.options.column or "phenotypes"
    genotypes, values = listed(data["genotypes"], "genotypes"), listed(data.get(key), key)
    if len(genotypes) != len(values) or not all(isinstance(g, str) and g for g in genotypes):
        raise source.error(None, f"genotypes must be text, in quotes, one for each of the {key}")
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(zip(genotypes, values))
    options = replace(source.options, column="2", genotype="1", header=False, maximize=True)
    rows = Source(source.name, text.getvalue(), options, delimiter=",", unit="item")
    found: Landscape = read_genotypes(rows)[0]
    return replace(found, maximize=True)


def _is_header(table: Table, i: int) -> bool | None:
    row, below = table.top[i][1], table.top[i + 1 : i + 2]
    numbers = [cell for cell in row if is_numeric(cell)]
    named = [c for c in row if _GENOTYPE.fullmatch(words(c)) or _VALUE.fullmatch(words(c))]
    if len(named) > 1 or (named and not (numbers and named[0].isupper())):
        above_data = not below or any(map(is_numeric, below[0][1]))
        return True if len(named) > 1 or (above_data and len(row) >= table.width - 1) else None
    return False if len(row) >= table.width and is_numeric(row[-1]) else None


def _is_sequence(table: Table, row: int, column: int) -> bool:
    """MEAN is also four amino acids."""
    label, first = table.cell(row, column), table.cells(column, min(row, 1000))
    alike = all(len(cell) == len(label) and cell.isupper() == label.isupper() for cell in first)
    return (
        alike
        and (label.isupper() or label.islower())
        and bool({*"".join(first).upper()} - {*"01ACGTU"})
    )


def _is_aside(table: Table, column: int) -> bool:
    """N is a count, but beside M or O it is one more site."""
    name = table.label(column)
    is_site = name == "N" and _is_letters(table, column) and not {"M", "O"}.isdisjoint(table.header)
    return bool(_ASIDE.fullmatch(table.names[column])) and not is_site


def _is_letters(table: Table, column: int) -> bool:
    return bool((np.strings.str_len(as_text(table.columns[column])) == 1).all())


def _value_column(table: Table, sites: list[int]) -> int:
    if table.source.options.column:
        return table.find("column")[0]
    names = table.names
    for wanted in ("fitness", "cost"):
        if names.count(wanted) == 1:
            return names.index(wanted)
    others = [i for i in table.used if i not in sites and not _GENOTYPE.fullmatch(names[i])]
    numeric = [i for i in others if table.holds_numbers(i)] or others[-1:]
    plain = [i for i in numeric if not (_is_aside(table, i) or _NAME.fullmatch(names[i]))]
    plain = [i for i in plain if not (table.header and table.is_index(i))]
    known = "score" if any(name.startswith("hgvs") for name in names) else _VALUE
    found = [i for i in plain if "fitness" in names[i]] or [
        i for i in plain if re.fullmatch(known, names[i])
    ]
    found = found or _last_measured(table, numeric, plain)
    if len(found) != 1:
        raise table.choose("which column holds the values", found, "--column")
    if len(table.used) > 2:
        which = repr(table.label(found[0])) if table.header else table.label(found[0])
        table.source.note(None, f"took {which} as the value (--column overrides this)")
    return found[0]


def _last_measured(table: Table, numeric: list[int], plain: list[int]) -> list[int]:
    """The last column of numbers that is neither an error or a count, nor a site."""
    if not plain:
        return [i for i in numeric if not _ERROR.fullmatch(table.names[i])][-1:] or numeric[-1:]
    last, measured = plain[-1], [i for i in plain if table.holds_fractions(i)]
    lengths = {*map(len, table.cells(last, 1000))}
    may_be_genotype = lengths == {1} or (len(lengths) == 1 and last == table.used[0])
    if last in measured or not may_be_genotype:
        return [last]
    if measured and measured[-1] < min(i for i in table.used if i not in measured):
        return measured  # the values come first, and the sites follow
    after = [i for i in numeric if i > last and not _ERROR.fullmatch(table.names[i])]
    if after and not measured and re.fullmatch("counts?|reads|time", table.names[after[-1]]):
        return after[-1:]
    return [*measured, last, *after] if after else [last]


def _spelling(table: Table, columns: list[int]) -> Spelling:
    """One column of words with unequal lengths is one site, if no word is like a sequence."""
    cells = set(table.cells(columns[0], 1000))
    wordy = len({*map(len, cells)}) > 1 and all(re.fullmatch(r"[^\W\d][a-z]+", c) for c in cells)
    one_site = wordy and bool(table.source.options.genotype)
    return by_sites(table, columns) if columns[1:] or one_site else by_column(table, columns[0])


def _is_serial(cells: list[str]) -> bool:
    """Whether the cells are labels such as v1, v2 and v3."""
    parts = [re.fullmatch(r"(\D+)([0-9]{1,9})", cell) for cell in dict.fromkeys(cells)]
    if len(parts) < 3 or len({part and part[1] for part in parts}) > 1 or not all(parts):
        return False
    return not {digit for part in parts if part for digit in part[2]} <= {"0", "1"}


def _spellings(table: Table, value: int) -> list[Spelling]:
    """Every plausible spelling, the one that names the genotypes first. They must agree."""
    names, top = table.names, {i: table.cells(i, 1000) for i in table.used}
    others = [i for i in table.used if i != value and not all(map(is_gap, top[i]))]
    others = [i for i in others if not _is_serial(top[i]) or len(set(top[i])) < len(top[i])]
    whole = [i for i in others if _GENOTYPE.fullmatch(names[i])]
    whole.sort(key=lambda i: not _PLAIN_GENOTYPE.fullmatch(names[i]))
    rest = [i for i in others if i not in whole and not _is_aside(table, i)]
    rest = [i for i in rest if not table.holds_fractions(i)]
    places = [i for i in rest if _POSITION.fullmatch(names[i]) and table.holds_numbers(i)]
    is_spelled = any(not _is_letters(table, i) for i in whole)
    if (
        places
        and rest + whole != places
        and not (is_spelled or any(holds_mutations(top[i]) for i in rest))
    ):
        raise table.source.error(
            table.header_line,
            f"{table.label(places[0])} seems to say where each row is mutated; join the "
            "columns into names such as A12V, or name the sites with --genotype",
        )
    if whole:
        stems = Counter(_stem(names[i]) for i in rest)
        sites = [i for i in rest if _is_letters(table, i)]
        numbered = [i for i in sites if _stem(names[i]) and stems[_stem(names[i])] > 1]
        groups = [[i] for i in whole] + [numbered or sites]
    else:
        groups = _unnamed_groups(table, rest, top)
    found, errors = [], []
    for columns in filter(None, groups):
        try:
            found.append(_spelling(table, columns))
        except InputError as error:
            errors.append((columns, error))
    # A spelling that cannot tell the rows apart only describes them.
    most = max((one.genotypes.distinct for one in found), default=0)
    if whole and found and found[0].columns[0] in whole:
        first = found[0]
        if found[-1].role != "sites" or not numbered:
            most = max(one.genotypes.distinct for one in found if one.columns[0] in whole)
        found = [
            one for one in found if one.columns[0] in whole or numbered or one.agrees_with(first)
        ]
    found = [one for one in found if one.genotypes.distinct == most or one.role == "mutations"]
    for columns, refusal in errors:
        if not found or (columns[0] in whole and not _is_explained(table, columns[0], found[0])):
            raise refusal
    if not found or not all(found[0].agrees_with(other) for other in found[1:]):
        doubtful = [i for one in found for i in one.columns]
        raise table.choose("which columns spell the genotype", doubtful, "--genotype")
    return found


def _stem(name: str) -> str:
    """What pos1 and pos2 share; nothing for a name without a number."""
    return re.sub(r"\d+", "0", name) if re.search(r"\d", name) else ""


def _is_explained(table: Table, column: int, spelling: Spelling) -> bool:
    """Whether a column that is no sequence just labels the genotypes, or is them as numbers."""
    cells = table.cells(column, 1000)
    if spelling.role == "sites" and all(map(is_numeric, cells)):
        short, full = (np.strings.lstrip(c, b"0") for c in (table.columns[column], spelling.names))
        if np.array_equal(short, full):
            return True
    if holds_mutations(cells) and spelling.role != "sites":
        return spelling.role == "genotype"
    labels = len(np.unique(table.columns[column]))
    as_sequence = Counter(map(len, cells)).most_common(1)[0][1] > 0.9 * len(cells)
    has_sites = spelling.role != "sites" or len(spelling.columns) > 1
    return has_sites and labels <= spelling.genotypes.distinct and not as_sequence


def _are_row_numbers(cells: list[str]) -> bool:
    """Whole numbers, unless they may be binary words or words over a few digits."""
    plain = all(re.fullmatch(r"0|[1-9][0-9]{0,8}", cell) for cell in cells)
    steps = {int(b) - int(a) for a, b in pairwise(cells)} if plain else set()
    return plain and len(cells) > 2 and (steps <= {1} or len({*"".join(cells)}) > 4)


def _unnamed_groups(table: Table, rest: list[int], top: dict[int, list[str]]) -> list[list[int]]:
    """Where no name says which column is the genotype, the cells must."""
    counted = [i for i in rest if len(top[i]) > 2 and is_counting(top[i])]
    labels = [i for i in rest if table.is_index(i) or _NAME.fullmatch(table.names[i])]
    plain = [i for i in rest if i not in counted + labels]
    if not plain:  # the genotypes may be the index itself
        return [
            [i] for i in rest if not (table.header and i in labels and _are_row_numbers(top[i]))
        ]
    if len(plain) == 1 and not labels:
        return [plain]
    letters = [i for i in plain if _is_letters(table, i)]
    distinct = {i: len(np.unique(table.columns[i])) for i in plain + labels if i not in letters}
    even = [i for i in distinct if len({*map(len, top[i])}) == 1 and len(top[i][0]) > 1]
    spelled = [i for i in even if re.fullmatch(r"[A-Z0-9*-]+", "".join(top[i])) and distinct[i] > 2]
    spelled = [
        i for i in spelled if i in plain or not all(map(str.isdigit, top[i])) or top[i][0][0] == "0"
    ]
    unique = [i for i in distinct if distinct[i] == len(table.lines)]
    whole = [
        i for i in unique if i in spelled or holds_mutations(top[i]) or i in set(even) & {*plain}
    ]
    wordy = [i for i in plain if i in distinct and i not in unique and distinct[i] > 1]
    if letters and wordy and by_sites(table, letters).genotypes.distinct == len(table.lines):
        table.source.note(
            None, f"took {table.listing(letters)} as the sites (--genotype overrides this)"
        )
        wordy = []
    sites = sorted(letters + wordy)
    if len(sites) > 1 and not whole:
        if set(wordy) & set(spelled) and not any(holds_mutations(top[i]) for i in wordy):
            raise table.choose(
                "whether whole words or their letters are the sites", sites, "--genotype"
            )
        _require_sites(table, sites)
    return [*([i] for i in whole), sites]


def _require_sites(table: Table, sites: list[int]) -> None:
    """A column that the others determine may just describe them, as a count of mutations does."""
    genotypes, names = by_sites(table, sites).genotypes, [table.label(i) for i in sites]
    kinds = [_stem(words(name)) or (len(name) == 1 and name.isupper()) for name in names]
    common, often = Counter(kinds).most_common(1)[0]
    for site, kind in enumerate(kinds):
        own = genotypes.letters[site]
        if not table.header:
            suspect = own.max() > 1 and (own == genotypes.letters.sum(axis=0) - own).all()
        else:
            suspect = often < 2 or kind != common or not (common or len({*map(len, names)}) == 1)
        if suspect and own.any() and genotypes.without(site).distinct == genotypes.distinct:
            what = f"whether {names[site]} is a site, as the other columns determine it"
            raise table.choose(what, sites, "--genotype A,B,...")
