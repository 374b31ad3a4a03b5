"""What ``check`` says."""

from collections.abc import Iterator, Sequence

from verifier.model.claims import MEANINGS
from verifier.properties.results import Result
from verifier.render.document import Block, Document, Table, Text
from verifier.render.wording import moves, selection, terms
from verifier.render.wording.check_answer import answer, joint_answer
from verifier.render.wording.check_data import data_table
from verifier.render.wording.check_overview import overview
from verifier.render.wording.extras import extras
from verifier.render.wording.findings import (
    sizes,
)

_NO_COST = (
    "No cost was given, so only the moves are judged. To look for traps too, give cost=, or "
    "define a function cost in the encoding's file."
)


def check_document(
    results: Sequence[Result], seed: int | None, required: Sequence[str] | None
) -> Document:
    asked = terms.questions(results, required)
    if len(results) == 1:
        opening, blocks = answer(results[0], asked), [*_one(results[0], asked)]
    else:
        opening, blocks = joint_answer(results, asked), [*overview(results, asked)]
    if asked:
        verdicts = ((name, r.properties[name]) for r in results for name in selection.shown(r))
        blocks.append(Text(terms.others(verdicts, asked)))
    if not any(map(selection.has_cost, results)) and set(asked) - {"connected", "reversible"}:
        opening += " No cost was given, so all codes count as equally good."
    elif not (asked or any(map(selection.has_cost, results))):
        blocks.append(Text(_NO_COST))
    closing = terms.assumptions(promise for result in results for promise in result.assumes)
    title = terms.title_of(results, seed)
    return Document(title, blocks, opening, data_table(results), results, closing=closing)


def _one(result: Result, asked: Sequence[str]) -> Iterator[Block]:
    assert result.case
    yield Text(f"{sizes(result)} {moves.about_solutions(result.case)}".strip())
    header, verdicts = terms.claim_header(result), result.properties
    names = asked or selection.shown(result)
    rows = [[name, MEANINGS[name], terms.word(verdicts[name])] for name in names]
    if not asked:
        rows = [[*row, terms.claim_cell(verdicts[row[0]], header)] for row in rows]
    if len(rows) > 1:
        yield Table(["Property", "Meaning", "Verdict", header][: len(rows[0])], rows)
    yield from selection.failures(result, asked)
    yield from moves.diagnostics(result)
    yield from extras(result)
