"""What ``measure`` says of several encodings or instances, side by side."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from verifier.measures.results import Measurement, Redundancy
from verifier.model.costs import readable
from verifier.model.values import counted
from verifier.render.document import Block, Table, Text
from verifier.render.wording import terms
from verifier.render.wording.directions import direction_of, share

_MOST_COLUMNS = 5
_KEEP, _OWN = "Moves that keep the solution", "Moves that are the problem's own"


class _Figure(NamedTuple):
    """One figure of every result. It needs a short name only where the results are rows."""

    name: str
    short: str | None
    cells: list[str]


def labels(results: Sequence[Measurement]) -> list[str]:
    numbers, repeats = terms.instance_numbers(results)[0], _repeats(results)
    return [f"{r.title}{f', instance {i}' * repeats}" for i, r in zip(numbers, results)]


def _repeats(results: Sequence[Measurement]) -> bool:
    return len({result.title for result in results}) < len(results)


def mean(redundancy: Redundancy) -> str:
    return f"{redundancy.mean:,.2f}".rstrip("0").rstrip(".")


def answer(results: Sequence[Measurement]) -> str:
    """The encodings in the order of the share of their codes that arrive."""
    words, by_title = direction_of(results[0]), dict[str, list[Measurement]]()
    for result in results:
        by_title.setdefault(result.title, []).append(result)
    arriving = {
        title: sum(Fraction(r.steepest_to_optimum, r.codes) * r.has_optimum for r in own) / len(own)
        for title, own in by_title.items()
    }
    ranked = sorted(by_title, key=arriving.__getitem__, reverse=True)
    first, *others = (f"{share(float(arriving[title]))} under {title}" for title in ranked)
    shares = terms.listed([first.replace(" ", " of the codes ", 1), *others])
    average = ", on average over the instances" * _repeats(results)
    sentences = [f"{words.steepest.capitalize()} reaches {words.goal} from {shares}{average}."]

    def traps(title: str) -> str:
        counts = sorted({len(r.minima) - r.outline.optimal for r in by_title[title]})
        least = f"from {counts[0]:,} to " * (len(counts) > 1)
        return f"{title} has {least}{counted(counts[-1], 'trap') if counts[-1] else 'no trap'}"

    merging = ""
    if any(result.outline.merged for result in results):
        merging = (
            f"After merging the traps of a depth below {readable(results[0].min_depth or 0)}, "
        )
    sentences.append(f"{merging}{'; '.join(map(traps, ranked))}.")
    for title, own in by_title.items():
        if missing := sum(not result.has_optimum for result in own):
            where = f" on {missing:,} of the {len(own):,} instances" * (len(own) > 1)
            sentences.append(f"No code of {title} gives the optimum{where}.")
    if len({result.problem for result in results}) > 1:
        sentences.append(
            "These are different problems; --problem chooses one for all that allow it."
        )
    return " ".join(sentences)


def _figures(results: Sequence[Measurement]) -> list[_Figure]:
    """Those that are absent or plain in every result are left out."""
    columns = [list(_of_one(result, results[0])) for result in results]
    figures = (_Figure(row[0][0], row[0][1], [cell for *_, cell in row]) for row in zip(*columns))
    is_one_to_one = all(r.redundancy is None or r.redundancy.most == 1 for r in results)
    plain = {"Codes per solution": "1", _KEEP: "0%", _OWN: "100%"} if is_one_to_one else {}
    return [f for f in figures if not set(f.cells) <= {"-", plain.get(f.name)}]


def _of_one(result: Measurement, first: Measurement) -> Iterator[tuple[str, str | None, str]]:
    assert first.case
    words, outline, codes = direction_of(first), result.outline, result.codes
    best, depth = words.best.capitalize(), outline.greatest_depth
    yield "Codes", "Codes", f"{codes:,}"
    yield "Moves from a code", None, f"{result.edges * (2 - result.one_way) / codes:.3g}"
    yield f"{best} {first.case.quantity}", best, readable(result.least_cost)
    yield words.minima.capitalize(), words.minima.capitalize(), f"{len(result.minima):,}"
    yield "Traps", "Traps", f"{len(result.minima) - outline.optimal:,}"
    yield "Traps that were merged", "Merged", f"{outline.merged:,}" if result.min_depth else "-"
    greatest = "-" if depth is None else readable(depth, rounded=True)
    greatest = "inf" if outline.cut_off else greatest
    yield "Traps with no way out", None, f"{outline.cut_off:,}" if outline.cut_off else "-"
    yield "Greatest depth", "Depth", greatest
    yield f"Codes with no {words.better} neighbour", None, f"{result.local_optima:,}"
    for way, short, count in [
        (words.steepest, "Steepest", result.steepest_to_optimum),
        (f"some {words.path}", "Some", result.can_reach_optimum),
    ]:
        yield f"Reach {words.goal} by {way}", short, share(count * result.has_optimum, codes)
    redundancy, locality = result.redundancy, result.locality
    same, own = (locality.same_solution, locality.own_move) if locality else (None, None)
    each = optimal = "-"
    if redundancy:
        each = f"{redundancy.least:,}" + f" to {redundancy.most:,}" * (
            redundancy.least < redundancy.most
        )
        if redundancy.least < redundancy.most:
            optimal = share(redundancy.optimal_solution_share)
    yield "Codes per solution", "Per solution", each
    yield "Optimal codes", None, share(result.optimal_codes * result.has_optimum, codes)
    yield "Optimal solutions", None, optimal
    yield _KEEP, "Keep", "-" if same is None else share(same)
    yield _OWN, "Own", "-" if own is None else share(own)


def tables(results: Sequence[Measurement]) -> Iterator[Block]:
    """A few encodings stand in columns, and anything more in rows."""
    figures, titles = _figures(results), [result.title for result in results]
    numbers, key = terms.instance_numbers(results)
    if len(results) <= _MOST_COLUMNS and not _repeats(results):
        instances = [["Instance", *numbers]] * bool(key)
        yield Table(["", *titles], [*instances, *([f.name, *f.cells] for f in figures)])
    else:
        shown = [figure for figure in figures if figure.short]
        sizes = [result.n for result in results]
        yield Table(
            ["Encoding", "#", "n", *(str(figure.short) for figure in shown)],
            list(zip(titles, numbers, sizes, *(figure.cells for figure in shown))),
        )
        meanings = (f"{f.short}: {f.name.lower()}." for f in shown if f.short != f.name)
        yield Text(f"# numbers the instances. {' '.join(meanings)}")
    yield from key
