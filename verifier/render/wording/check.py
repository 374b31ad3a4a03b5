"""What ``check`` says."""

from collections.abc import Iterator, Sequence

from verifier.model.claims import MEANINGS, NO_TRAPS
from verifier.model.costs import readable
from verifier.model.results import Verdict
from verifier.model.values import counted
from verifier.properties.results import Descent, HeuristicQuality, Result
from verifier.render.document import Block, Document, Table, Text
from verifier.render.wording import terms
from verifier.render.wording.findings import (
    about_traps,
    findings,
    missed_optimum,
    sizes,
    trap_table,
)

_MOST_DETAILED = 12
_COUNTS = ["solutions", "codes", "edges", "optimum", "least_cost", "optimal_codes"]
_MARKS = {
    "yes": "it holds",
    "no": "it fails, and is not claimed",
    "err": "it fails, as a known erratum says",
    "NO": "it fails, though it is claimed or required",
    "?": "it is undecided",
    "-": "it was not asked for",
}


def check_document(
    results: Sequence[Result], seed: int | None, required: Sequence[str] | None
) -> Document:
    asked = terms.questions(results, required)
    if len(results) == 1:
        answer, blocks = _answer(results[0], asked), [*_one(results[0], asked)]
    else:
        answer, blocks = _joint_answer(results, asked), [*_several(results, asked)]
    if asked:
        verdicts = (pair for result in results for pair in result.properties.items())
        blocks.append(Text(terms.others(verdicts, asked)))
    closing = terms.assumptions(promise for result in results for promise in result.assumes)
    title = terms.title_of(results, seed)
    return Document(title, blocks, answer, data_table(results), results, closing=closing)


def _headlined(results: Sequence[Result], asked: Sequence[str]) -> Sequence[str]:
    """What was asked; or else each claim that is not upheld, and the traps."""
    pairs = (pair for result in results for pair in result.properties.items())
    broken = (name for name, v in pairs if v.unexpected or (v.claimed and v.holds is None))
    return asked or list(dict.fromkeys([*broken, NO_TRAPS]))


def _answer(result: Result, asked: Sequence[str]) -> str:
    verdicts, names = result.properties, _headlined([result], asked)
    upheld = [name for name in names if verdicts[name].holds and name != NO_TRAPS]
    sentences = [
        about_traps(result)
        if name == NO_TRAPS and verdicts[name].holds is not None
        else terms.outcome(name, verdicts[name].holds)
        for name in sorted(names, key=lambda name: bool(verdicts[name].holds))
        if len(upheld) < 3 or name not in upheld
    ]
    sentences += [f"{terms.listed(upheld)} hold."] if len(upheld) >= 3 else []
    return " ".join(sentences) + missed_optimum(result) * ("optimum-encoded" not in names)


def _joint_answer(results: Sequence[Result], asked: Sequence[str]) -> str:
    by_title: dict[str, list[Result]] = {}
    for result in results:
        by_title.setdefault(result.title, []).append(result)

    def where(some: int, own: list[Result]) -> str:
        if len(own) == 1:
            return ""
        every = "both instances" if len(own) == 2 else f"all {len(own):,} instances"
        return f" on {every}" if some == len(own) else f" on {some:,} of the {len(own):,} instances"

    def clause(name: str, title: str, own: list[Result]) -> str:
        verdicts = [r.properties[name].holds for r in own if name in r.properties]
        worst = next(holds for holds in (False, None, True) if holds in verdicts)
        place = where(verdicts.count(worst), own)
        if name != NO_TRAPS or worst is None:
            verb = {True: "holds", False: "fails", None: "is undecided"}[worst]
            return f"{name} {verb} for {title}{place}"
        traps = counted(own[0].traps, "trap") if len(own) == 1 else "traps"
        return f"{title} {'is free of traps' if worst else f'has {traps}'}{place}"

    sentences = [
        "; ".join(
            clause(name, title, own)
            for title, own in by_title.items()
            if any(name in r.properties for r in own)
        )
        + "."
        for name in _headlined(results, asked)
    ]
    for title, own in by_title.items():
        if missing := sum(bool(missed_optimum(result)) for result in own):
            sentences.append(f"No code of {title} gives the optimum{where(missing, own)}.")
    return " ".join(sentences)


def _failures(result: Result, asked: Sequence[str], prefix: str = "") -> Iterator[Block]:
    failing = {name: v for name, v in result.properties.items() if v.holds is False}
    names = [n for n, v in failing.items() if (n in asked if asked else v.claimed or n == NO_TRAPS)]
    yield from findings(result, names, prefix)


def _shows_traps(asked: Sequence[str]) -> bool:
    return not asked or NO_TRAPS in asked


def _one(result: Result, asked: Sequence[str]) -> Iterator[Block]:
    yield Text(sizes(result))
    header, verdicts = terms.claim_header(result), result.properties
    rows = [[name, MEANINGS[name], terms.word(verdicts[name])] for name in asked or verdicts]
    if not asked:
        rows = [[*row, terms.claim_cell(verdicts[row[0]], header)] for row in rows]
    if len(rows) > 1:
        yield Table(["Property", "Meaning", "Verdict", header][: len(rows[0])], rows)
    yield from _failures(result, asked)
    if _shows_traps(asked):
        yield from trap_table(result)
    yield from _extras(result)


def _mark(verdict: Verdict | None) -> str:
    if verdict is None or verdict.holds is None:
        return "?" if verdict else "-"
    return (
        "yes"
        if verdict.holds
        else "NO"
        if verdict.unexpected
        else "err"
        if verdict.erratum
        else "no"
    )


def _decided(results: Sequence[Result]) -> list[str]:
    return [name for name in MEANINGS if any(name in result.properties for result in results)]


def _several(results: Sequence[Result], asked: Sequence[str]) -> Iterator[Block]:
    (numbers, key), names = terms.instance_numbers(results), asked or _decided(results)
    marks = [[_mark(result.properties.get(name)) for name in names] for result in results]
    short = [name.replace(NO_TRAPS, "nsm") for name in names]
    yield Table(
        ["Encoding", "#", "n", "Codes", "Optimum", "Traps", *short],
        [
            [r.title, i, r.n, f"{r.codes:,}", readable(r.optimum), f"{r.traps:,}", *own]
            for i, r, own in zip(numbers, results, marks)
        ],
    )
    used = [
        f"{mark}: {text}." for mark, text in _MARKS.items() if any(mark in row for row in marks)
    ]
    higher = " Higher values are better." * results[0].maximize
    meanings = " ".join(f"{label}: {MEANINGS[name]}." for label, name in zip(short, names))
    yield Text(f"# numbers the instances.{higher} {' '.join(used)} {meanings}")
    yield from key
    prefixes = [
        f"{r.title}{f', instance {i}' * (max(numbers) > 1)}: " for i, r in zip(numbers, results)
    ]
    shown: set[tuple[object, ...]] = set()
    for prefix, result in zip(prefixes, results):
        failing = (
            result.title,
            *(
                (n, v.erratum, v.claimed)
                for n, v in result.properties.items()
                if v.holds is False and (v.claimed or n == NO_TRAPS)
            ),
        )
        if failing not in shown:
            shown.add(failing)
            yield from _failures(result, asked, prefix)
            yield from trap_table(result) if _shows_traps(asked) else ()
    if max(numbers) > 1 and any(failing[1:] for failing in shown):
        yield Text("Each failure is explained on its first instance; --format json has them all.")
    for prefix, result in zip(prefixes[:_MOST_DETAILED], results):
        yield from _extras(result, prefix)


def _extras(result: Result, prefix: str = "") -> Iterator[Block]:
    if result.heuristic_quality:
        yield Text(prefix + _quality(result, result.heuristic_quality))
    if result.descent:
        yield from _descent(result, result.descent, prefix)


def _quality(result: Result, quality: HeuristicQuality) -> str:
    def share(part: int, whole: int, noun: str) -> str:
        return f"{part:,} of the {counted(whole, noun)}" + (
            f" ({part / whole:.1%})" if whole else ""
        )

    return (
        f"{result.heuristic} picks a best solution of the cover for "
        f"{share(quality.exact_codes, result.codes, 'code')}. It rates "
        f"{share(quality.falling_moves, quality.moves, 'move')} as improvements, and "
        f"{quality.misleading_moves:,} of these mislead: they lead to a cover whose best "
        "solution is worse. "
        f"Without the heuristic, the encoding has {counted(quality.oracle_traps, 'trap')}."
    )


def _descent(result: Result, descent: Descent, prefix: str) -> Iterator[Block]:
    assert result.case
    way = f"{'climb' if result.maximize else 'descent'} from {descent.start.name}"
    quantity = result.case.quantity.capitalize()
    if descent.path is None:
        yield Text(f"{prefix}No {way} reaches an optimal code. They all end in these traps:")
        yield Table(
            ["Trap", quantity], [[trap.name, readable(trap.cost)] for trap in descent.traps]
        )
    else:
        steps = counted(len(descent.path) - 1, "step")
        yield Text(f"{prefix}A shortest {way} to an optimal code takes {steps}:")
        rows = [[i, step.name, readable(step.cost)] for i, step in enumerate(descent.path)]
        yield Table(["Step", "Code", quantity], rows)


def data_table(results: Sequence[Result]) -> Table:
    fields = [
        "encoding",
        "variant",
        "heuristic",
        "problem",
        "n",
        *_COUNTS,
        "strict_minima",
        "traps",
    ]
    (numbers, _), names = terms.instance_numbers(results), _decided(results)

    def cell(verdict: Verdict | None) -> str | None:
        return ("erratum" if verdict.erratum else terms.word(verdict).lower()) if verdict else None

    return Table(
        [*fields, *names[:9], "instance", *names[9:], "assumes"],
        [
            [
                *(getattr(r, field) for field in fields),
                *cells[:9],
                index,
                *cells[9:],
                " ".join(r.assumes),
            ]
            for index, r in zip(numbers, results)
            for cells in [[cell(r.properties.get(name)) for name in names]]
        ],
    )
