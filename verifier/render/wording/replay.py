"""What ``replay`` says."""

from collections import Counter
from collections.abc import Sequence

from verifier.render.document import Document, Table
from verifier.replays.results import Replayed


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
