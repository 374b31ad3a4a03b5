"""What ``check`` says."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from verifier.model.claims import MEANINGS, NO_TRAPS, PROPERTIES
from verifier.model.problem import describe
from verifier.model.results import Subject, Verdict
from verifier.model.values import counted, some
from verifier.properties.results import Descent, HeuristicQuality, Result
from verifier.render.document import Block, Document, Finding, Table, Text
from verifier.render.wording.shell import check_command

_MOST_FINDINGS = 12
_MOST_TRAPS = 8
_COUNTS = (
    "solutions",
    "codes",
    "edges",
    "optimum",
    "least_cost",
    "optimal_codes",
    "strict_minima",
    "traps",
)


def word(verdict: Verdict) -> str:
    if verdict.holds is None:
        return "undecided"
    return "holds" if verdict.holds else "FAILS" if verdict.unexpected else "fails"


def claim_header(subject: Subject, required: bool) -> str:
    definition = subject.case.definition if subject.case else None
    if required or subject.heuristic or not definition or not definition.claims:
        return "Required"
    return "In the paper" if definition.from_paper else "Claimed"


def claim_cell(verdict: Verdict, header: str) -> str:
    if not verdict.claimed:
        return "-"
    stated = "claimed" if header == "In the paper" else "yes"
    return f"{stated}: known erratum" if verdict.erratum else stated


def instance_of(subject: Subject) -> str:
    assert subject.case
    return describe(subject.case.instance)


def findings(result: Result, names: Sequence[str], prefix: str = "") -> Iterator[Finding]:
    """One for each of these failures. Those of one cause, or of one trap, go together."""
    assert result.case
    verdicts = result.properties

    def cause(name: str) -> str:
        return verdicts[name].erratum or verdicts[name].explanation or ""

    first = [*map(cause, names)].index
    for _, group in groupby(sorted(names, key=lambda name: first(cause(name))), cause):
        alike = list(group)
        verdict = verdicts[alike[0]]
        fail = f"{prefix}{' and '.join(alike)} {'fails' if len(alike) == 1 else 'fail'}"
        explained = list(dict.fromkeys(str(verdicts[name].explanation) for name in alike))
        if len(explained) > 1:
            explained = [f"{name}: {verdicts[name].explanation}" for name in alike]
        if verdict.erratum:
            owner = " of the paper" if result.case.definition.from_paper else ""
            title = f"{fail}: a known erratum{owner}."
            explained = [f"Why: {verdict.erratum}.", *explained, f"Repair: {verdict.repair}."]
        else:
            title = f"{fail}."
        yield Finding(title, explained, check_command(result.case, alike), verdict.exhibits)


def _to_explain(result: Result) -> list[str]:
    failing = ((name, v) for name, v in result.properties.items() if not v.holds)
    return [name for name, verdict in failing if verdict.claimed or name == NO_TRAPS]


def sizes(result: Result) -> str:
    best = "the greatest value is" if result.maximize else "the optimum is"
    if result.least_cost == result.optimum:
        reached = f"{best} {result.optimum}, at {counted(result.optimal_codes, 'code')}"
    else:
        reached = f"{best} {result.optimum}, but the best codes have {result.least_cost}"
    counts = (counted(getattr(result, noun + "s"), noun) for noun in ("solution", "code", "edge"))
    return f"{', '.join(counts)}; {reached}" + (" (maximising)." if result.maximize else ".")


def _quality(result: Result, quality: HeuristicQuality) -> Text:
    def share(part: int, whole: int) -> str:
        return f"{part:,} of {whole:,}" + (f" ({part / whole:.1%})" if whole else "")

    return Text(
        f"{result.heuristic} stays within every cover. Its cost α equals F on "
        f"{share(quality.exact_codes, result.codes)} codes. Misleading moves, where α falls while "
        f"F rises: {share(quality.misleading_moves, quality.moves)}; α falls on "
        f"{quality.falling_moves:,}. Traps: {result.traps:,} under the heuristic, "
        f"{quality.oracle_traps:,} under the oracle F."
    )


def _descent(descent: Descent) -> Iterator[Block]:
    start = descent.start.name
    if descent.path is None:
        yield Text(
            f"No non-increasing path leads from {start} to an optimal code. All end in these traps:"
        )
        yield Table(["Trap", "Cost"], [[trap.name, trap.cost] for trap in descent.traps])
    else:
        steps = counted(len(descent.path) - 1, "step")
        yield Text(f"A shortest non-increasing path from {start} to an optimal code takes {steps}:")
        yield Table(
            ["Step", "Code", "Cost"], [[i, s.name, s.cost] for i, s in enumerate(descent.path)]
        )


def trap_table(result: Result) -> Iterator[Block]:
    if result.traps:
        rows = [[trap.name, trap.cost, f"{trap.size:,}", trap.depth] for trap in result.trap_list]
        more = f"The first {_MOST_TRAPS} of {result.traps:,} traps. " * (result.traps > _MOST_TRAPS)
        yield Text(f"{more}A trap's depth is the least climb that leads to a better code.")
        yield Table(
            ["Trap", "Value" if result.maximize else "Cost", "Codes", "Depth"], rows[:_MOST_TRAPS]
        )


def verdict_table(result: Result, required: bool) -> Table:
    header = claim_header(result, required)
    return Table(
        ["Property", "Meaning", "Verdict", header],
        [
            [name, MEANINGS[name], word(v), claim_cell(v, header)]
            for name, v in result.properties.items()
        ],
    )


def _single(result: Result, required: bool) -> Iterator[Block]:
    yield Text(sizes(result))
    yield verdict_table(result, required)
    yield from findings(result, _to_explain(result))
    yield from trap_table(result)
    if result.heuristic_quality:
        yield _quality(result, result.heuristic_quality)
    if result.descent:
        yield from _descent(result.descent)


def instance_numbers(results: Sequence[Subject]) -> tuple[list[int], list[Block]]:
    """A number for each result's instance, and their key."""
    number: dict[int, tuple[int, Subject]] = {}
    for result in results:
        assert result.case
        number.setdefault(id(result.case.instance), (len(number) + 1, result))
    key = [[index, instance_of(result)] for index, result in number.values()]
    listed: list[Block] = [Table(["#", "Instance"], key)] if 1 < len(key) <= 12 else []
    return [number[id(r.case.instance)][0] for r in results if r.case], listed


def _several(results: Sequence[Result]) -> Iterator[Block]:
    def cell(verdict: Verdict) -> str:
        if verdict.holds:
            return "yes"
        return "NO" if verdict.unexpected else "err" if verdict.erratum else "no"

    numbers, key = instance_numbers(results)
    yield Table(
        ["Encoding", "#", "n", "Codes", "Optimum", "Traps", *PROPERTIES[:-1], "nsm"],
        [
            [r.title, i, r.n, f"{r.codes:,}", r.optimum, r.traps, *map(cell, r.properties.values())]
            for i, r in zip(numbers, results)
        ],
    )
    meanings = "; ".join(
        f"{name.replace(NO_TRAPS, 'nsm')}: {MEANINGS[name]}" for name in PROPERTIES
    )
    yield Text(
        "yes: holds. no: fails, and is not claimed. err: fails as a known erratum. NO: fails, "
        "though "
        f"claimed or required. #: the instance. {meanings}." + " Maximising." * results[0].maximize
    )
    yield from key
    found: dict[tuple[object, ...], list[Block]] = {}
    for index, result in zip(numbers, results):
        prefix = result.title + f", instance {index}" * (max(numbers) > 1) + ": "
        for finding in findings(result, _to_explain(result), prefix):
            found.setdefault((result.title, finding.title.removeprefix(prefix)), [finding])
        if result.traps and (result.title,) not in found:
            found[result.title,] = list(trap_table(result))
    yield from (block for blocks in found.values() for block in blocks)
    if found and max(numbers) > 1:
        yield Text("Each failure is explained on its first instance; --format json has them all.")
    for index, result in list(zip(numbers, results))[:_MOST_FINDINGS]:
        if result.heuristic_quality:
            yield Text(
                f"{result.title}, instance {index}: "
                f"{_quality(result, result.heuristic_quality).text}"
            )
        if result.descent:
            yield from _descent(result.descent)


def _answer(results: Sequence[Result]) -> str:
    trapped = [result for result in results if result.traps]
    if len(results) == 1:
        only = results[0]
        if trapped:
            held = f"{only.strict_minima:,} of the {counted(only.codes, 'code')}"
            return f"There are traps on this instance: {only.traps:,}, holding {held}."
        goal = (
            "an optimal one"
            if only.least_cost == only.optimum
            else "a best one, which misses the optimum"
        )
        return (
            f"No traps on this instance: each of its {counted(only.codes, 'code')} can descend "
            f"to {goal}."
        )
    if trapped:
        titles = list(dict.fromkeys(result.title for result in trapped))
        return (
            f"There are traps in {len(trapped)} of these {len(results)} cases "
            f"({some(titles, len(titles))})."
        )
    return f"No traps in any of these {len(results)} cases; other instances were not checked."


def data_table(results: Sequence[Result]) -> Table:
    fields = ("encoding", "variant", "heuristic", "problem", "n", *_COUNTS)
    numbers, _ = instance_numbers(results)

    def cell(verdict: Verdict) -> str:
        return "erratum" if verdict.erratum else word(verdict).lower()

    return Table(
        [*fields, *PROPERTIES, "instance"],
        [
            [*(getattr(r, name) for name in fields), *map(cell, r.properties.values()), index]
            for index, r in zip(numbers, results)
        ],
    )


def title_of(results: Sequence[Subject], seed: int | None) -> str:
    titles, count = list(dict.fromkeys(r.title for r in results)), max(instance_numbers(results)[0])
    instances = instance_of(results[0]) if count == 1 else counted(count, "instance")
    return f"{', '.join(titles)} on {instances}" + ("" if seed is None else f" (seed {seed})")


def check_document(results: Sequence[Result], seed: int | None, required: bool) -> Document:
    blocks = _single(results[0], required) if len(results) == 1 else _several(results)
    return Document(
        title_of(results, seed), list(blocks), _answer(results), data_table(results), results
    )
