"""Testing every statement, and the files that record the outcome."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from verifier.inputs import catalogue
from verifier.model.claims import NO_TRAPS
from verifier.model.errors import InputError, LimitError, users_code
from verifier.model.results import SHOWN
from verifier.model.values import Json, counted
from verifier.paper import coarse, encoding_claims, lemmas, remarks
from verifier.paper.statement import BROKEN, ERRATUM, HOLDS, Encodings, Outcome, Statement
from verifier.parallel import Workers
from verifier.render import text_formats
from verifier.render.document import Block, Document, Finding, Heading, Table, Text
from verifier.render.files import stale_files, write_files
from verifier.render.report import SCHEMA, Report
from verifier.render.wording import check as verdicts

FOLDER = "counterexamples"
_INTRODUCTION = [
    "Cover-Encodings of Fitness Landscapes (Klemm, Mehta and Stadler), checked by machine. Each "
    "verdict is computed by python -m verifier audit, in exact arithmetic, and speaks only of its "
    "scope: small sizes, not all n. Places are sections of the authors' LaTeX source; a journal "
    "version may differ.",
    "Readings: the first sign of a number partition is fixed, as the paper suggests; tours are "
    "orders of the cities, and the cyclic variants take them up to rotation; the empty clique is "
    "no solution; the ŷ of R2 may be any exact code or, if there is none, any optimal code. Items "
    "are numbered from 1.",
    lemmas.NOTE,
]
_KINDS = {
    "statement": "a stated result, in general",
    "corner case": "a corner case",
    "reading": "depends on a reading",
    "proof": "a step of a proof only",
    "remark": "a remark only",
}


@dataclass(frozen=True)
class Row:
    name: str
    place: str
    statement: str
    verdict: str
    scope: str
    detail: str
    kind: str
    why: str
    repair: str
    counterexample: Json
    finding: Finding | None = field(metadata=SHOWN)


def statements(encodings: Encodings) -> list[Statement]:
    every = [
        *lemmas.STATEMENTS,
        *encoding_claims.statements(encodings),
        *remarks.STATEMENTS,
        *coarse.STATEMENTS,
    ]
    return sorted(every, key=lambda statement: statement.place.split(",")[0])


def bundled_encodings() -> Encodings:
    return {name: catalogue.definition(name) for name in catalogue.bundled_names()}


def tested(encodings: Encodings, statement: Statement) -> Row:
    try:
        with users_code(lambda: "testing the statement"):
            outcome = statement.test(encodings)
    except (InputError, LimitError) as error:
        outcome = Outcome(BROKEN, "", f"It could not be tested: {error}")
    found = outcome.counterexample
    return Row(
        statement.name,
        statement.place,
        statement.text,
        outcome.verdict,
        outcome.scope,
        outcome.detail,
        statement.kind,
        statement.why,
        outcome.repair,
        found and found.to_json(),
        None if outcome.verdict == HOLDS else _finding(statement, outcome),
    )


def _finding(statement: Statement, outcome: Outcome) -> Finding:
    found, stands = outcome.counterexample, outcome.verdict == ERRATUM
    lines = (
        [f"Kind: {_KINDS[statement.kind]}.", f"{statement.why}."] if stands else [outcome.detail]
    )
    command, shown = None, None
    if found:
        shown = next(verdicts.findings(found.result, found.failing), None)
        explained = (
            found.result.properties[found.failing[0]].explanation if found.failing else found.text
        )
        lines.append(
            f"{'Smallest counterexample' if stands else 'Counterexample'}: {found.instance}. "
            f"{explained}"
        )
        command = (
            shown.command
            if shown
            else f"python -m verifier replay reports/{FOLDER}/{statement.name}.json"
        )
    lines += [f"Repair: {outcome.repair}."] * stands
    title = f"{'' if stands else 'BROKEN: '}{statement.text} ({statement.place})"
    return Finding(title, lines, command, shown.exhibits if shown else ())


def _answer(rows: Sequence[Row]) -> str:
    counts = Counter(row.verdict for row in rows)
    tally = (
        f"Of {counted(len(rows), 'statement')}, {counts[HOLDS]} hold and {counts[ERRATUM]} are "
        "errata, each with a verified repair."
    )
    if counts[BROKEN]:
        return f"{counted(counts[BROKEN], 'statement')} did not come out as recorded. {tally}"
    on_problems = (
        row for row in rows if row.name.endswith("-default") and row.place.startswith("III.D")
    )
    trap_free = sum(NO_TRAPS not in row.detail for row in on_problems)
    return (
        f"{trap_free} of the 6 problem encodings have no strict local minimum at any size in "
        f"scope. {tally}"
    )


def document(rows: Sequence[Row], stale: Sequence[str] = ()) -> Document:
    def verdict(row: Row) -> str:
        return f"holds, {row.detail}" if row.verdict == HOLDS and row.detail else row.verdict

    table = Table(
        ["Place", "Statement", "Verdict", "Scope"],
        [[r.place, r.statement, verdict(r), r.scope] for r in rows],
    )

    def blocks() -> Iterator[Block]:
        yield from map(Text, _INTRODUCTION)
        yield from (Heading("Every statement"), table, Heading("Errata"))
        yield Text(
            f"Each has a file in {FOLDER}/ that python -m verifier replay confirms from the "
            "definitions alone."
        )
        for wanted in (ERRATUM, BROKEN):
            yield from (row.finding for row in rows if row.finding and row.verdict == wanted)

    outdated = f"Stale, so run make reports: {', '.join(stale)}. " if stale else ""
    return Document("Audit of the paper", list(blocks()), outdated + _answer(rows), table)


def files(rows: Sequence[Row]) -> dict[str, bytes]:
    written = {"audit.md": text_formats.as_markdown(document(rows))}
    for row in (row for row in rows if row.counterexample):
        report = {
            "schema": SCHEMA,
            "command": "audit",
            "statement": row.statement,
            "results": [row.counterexample],
        }
        written[f"{FOLDER}/{row.name}.json"] = text_formats.as_json(report)
    return {name: text.encode() for name, text in written.items()}


def _tested_by_name(name: str) -> Row:
    encodings = bundled_encodings()
    return tested(encodings, next(s for s in statements(encodings) if s.name == name))


def audit(
    folder: Path | None = None, check: bool = False, jobs: int = 1, scheduler: str | None = None
) -> Report[Json]:
    """With a folder, write the files there or, with ``check``, compare them."""
    if folder and check and not folder.is_dir():
        raise InputError(f"there is no folder {folder} to compare with; run this in the checkout")
    names = [statement.name for statement in statements(bundled_encodings())]
    with Workers(jobs, scheduler) as workers:
        rows = list(workers.map(_tested_by_name, names, "auditing"))
    return report(rows, folder, check)


def report(rows: Sequence[Row], folder: Path | None, check: bool) -> Report[Json]:
    stale = stale_files(folder, files(rows), f"{FOLDER}/*.json") if folder and check else []
    if folder and not check:
        write_files(folder, files(rows))
    failed = bool(stale) or any(row.verdict == BROKEN for row in rows)
    results = tuple(row.counterexample for row in rows if row.counterexample)
    return Report(
        "audit",
        results,
        int(failed),
        None,
        partial(document, rows, stale),
        {"statements": rows, "stale": stale},
    )
