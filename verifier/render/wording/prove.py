"""What ``prove`` says."""

from collections.abc import Iterator, Sequence

from verifier.model.claims import MEANINGS, NO_TRAPS
from verifier.proofs.results import ProofResult
from verifier.render.document import Block, Document, Finding, Table, Text
from verifier.render.wording import check as verdicts


def _proof_blocks(result: ProofResult, required: bool) -> Iterator[Block]:
    header, proofs = verdicts.claim_header(result, required), result.properties
    yield Text(f"n = {result.n}. Scope of each verdict: {next(iter(proofs.values())).scope}.")
    yield Table(
        ["Property", "Meaning", "Verdict", "Method", header],
        [
            [
                name,
                MEANINGS[name],
                verdicts.word(p),
                p.method,
                verdicts.claim_cell(p, header).replace("claimed: known ", ""),
            ]
            for name, p in proofs.items()
        ],
    )
    failing = {n: p for n, p in proofs.items() if p.witness and (p.claimed or n == NO_TRAPS)}
    for name, proof in failing.items():
        alike = [other for other, p in failing.items() if p.instance == proof.instance]
        if name == alike[0] and proof.witness:
            notes = [f"{other} {failing[other].note}." for other in alike if failing[other].note]
            for found in verdicts.findings(proof.witness, alike):
                lines = [f"On {verdicts.instance_of(proof.witness)}.", *notes, *found.lines]
                yield Finding(found.title, lines, found.command, found.exhibits)
    undecided = {name: proof.note for name, proof in proofs.items() if proof.holds is None}
    for note in dict.fromkeys(undecided.values()):
        yield Text(
            f"Undecided ({', '.join(n for n in undecided if undecided[n] == note)}): {note}."
        )


def proof_document(results: Sequence[ProofResult], seed: int, required: bool) -> Document:
    by_answer: dict[bool | None, list[ProofResult]] = {}
    for result in results:
        by_answer.setdefault(result.properties[NO_TRAPS].holds, []).append(result)
    sentences = []
    for holds, group in by_answer.items():
        scope = group[0].properties[NO_TRAPS].scope
        if len(group) > 1 or not holds:
            scope = (
                "all instances in scope at " * bool(holds)
                + f"n = {', '.join(str(r.n) for r in group)}"
            )
        opening = {
            True: "No traps, proved for",
            False: "There are traps at",
            None: "Traps are undecided at",
        }
        sentences.append(f"{opening[holds]} {scope}.")
    data = Table(
        [
            "encoding",
            "variant",
            "n",
            "property",
            "verdict",
            "claimed",
            "erratum",
            "method",
            "scope",
        ],
        [
            [
                r.encoding,
                r.variant,
                r.n,
                name,
                verdicts.word(p).lower(),
                p.claimed,
                p.erratum,
                p.method,
                p.scope,
            ]
            for r in results
            for name, p in r.properties.items()
        ],
    )
    blocks = [block for result in results for block in _proof_blocks(result, required)]
    trapped = [p.witness for r in results if (p := r.properties[NO_TRAPS]).witness]
    title = f"{results[0].title} on every instance of a size (seed {seed})"
    return Document(title, blocks, " ".join(sentences), data, trapped[:1])
