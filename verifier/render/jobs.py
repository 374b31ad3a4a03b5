"""What ``search``, ``prove``, ``replay`` and ``list`` say."""

from collections import Counter
from collections.abc import Iterator, Sequence

from verifier.checks.results import ProofResult, Replayed, Result, Searched
from verifier.model.claims import MEANINGS, NO_TRAPS, property_names
from verifier.model.encoding import Definition
from verifier.model.problem import problem_name
from verifier.model.values import counted
from verifier.render import verdicts
from verifier.render.document import Block, Document, Finding, Table, Text


def search_document(
    title: str, name: str, seed: int, searched: Sequence[Searched], results: Sequence[Result]
) -> Document:
    def how(size: Searched) -> str:
        if size.found:
            return "smallest first" if size.smallest else "sampled and shrunk"
        return "exhaustive" if size.exhaustive else "sampled"

    rows = [[s.n, s.instances, how(s), "fails" if s.found else "no failure"] for s in searched]
    table = Table(["n", "Instances", "Search", name], rows)
    blocks: list[Block] = [table]
    sampled = [size for size in searched if not size.exhaustive and not size.found]
    if results:
        found = results[0]
        blocks.append(Text(f"On {verdicts.instance_of(found)}: {verdicts.sizes(found)}"))
        blocks += [*verdicts.findings(found, [name]), *verdicts.trap_table(found)]
        caveat = " Smaller sizes were sampled, not exhausted." if sampled else ""
        answer = f"{name} fails at n = {found.n}, on {verdicts.instance_of(found)}.{caveat}"
    else:
        tried = counted(sum(size.instances for size in searched), "instance")
        scope = "were sampled, which is no proof" if sampled else "are all there are: exhaustive"
        answer = f"No failure of {name} up to n = {searched[-1].n}. The {tried} tried {scope}."
    heading = f"Search for a failure of {name} in {title} (seed {seed})"
    return Document(
        heading, blocks, answer, verdicts.data_table(results) if results else table, results
    )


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


def replay_document(name: str, results: Sequence[Replayed]) -> Document:
    table = Table(
        ["Encoding", "n", "Counterexample", "Outcome", "Step that broke"],
        [[r.encoding, r.n, r.property, r.outcome, r.detail] for r in results],
    )
    counts = Counter(result.outcome for result in results)
    tally = ", ".join(
        f"{counts[outcome]} {outcome}" for outcome in ("confirmed", "rejected", "undecided")
    )
    answer = f"Counterexamples: {tally}." if results else "The report holds no counterexample."
    caveat = " Verdicts of 'holds' carry no certificate and were not examined."
    return Document(f"Replay of {name}", [table] if results else [], answer + caveat, table)


def catalogue_entry(definition: Definition, heuristics: Sequence[str]) -> dict[str, object]:
    return {
        "encoding": definition.name,
        "problem": problem_name(definition.problem) if definition.problem else None,
        "summary": definition.summary,
        "variants": dict(definition.variants),
        "heuristics": list(heuristics),
        "claims": [
            {
                "properties": list(property_names(claim.properties)),
                "condition": claim.condition or None,
            }
            for claim in definition.claims
        ],
        "errata": [
            {"property": erratum.property, "condition": erratum.condition, "repair": erratum.repair}
            for erratum in definition.errata
        ],
    }


def catalogue_document(entries: Sequence[tuple[Definition, Sequence[str]]]) -> Document:
    rows, blocks = [], list[Block]()
    for definition, heuristics in entries:
        problem = problem_name(definition.problem) if definition.problem else "any problem"
        stated = (
            " ".join([*property_names(c.properties), c.condition]).strip()
            for c in definition.claims
        )
        claims = "; ".join(stated) or "none"
        rows.append(
            [definition.name, problem, " ".join(definition.variants), " ".join(heuristics), claims]
        )
        lines = [
            f"Claims: {claims}",
            *(
                f"Erratum: {erratum.property} fails if {erratum.condition}"
                for erratum in definition.errata
            ),
            *(f"--variant {name}: {text}" for name, text in definition.variants.items()),
            *([f"--heuristic {' or '.join(heuristics)}"] if heuristics else []),
        ]
        blocks.append(
            Finding(f"{definition.name} ({problem}). {definition.summary}".strip(), lines)
        )
    table = Table(["encoding", "problem", "variants", "heuristics", "claims"], rows)
    return Document(
        "Encodings", blocks, "Try: python -m verifier check npp-prepartition --n 5", table
    )
