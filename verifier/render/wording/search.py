"""What ``search`` says."""

from collections.abc import Sequence

from verifier.model.claims import NO_TRAPS
from verifier.properties.results import Result
from verifier.render.document import Block, Document, Table, Text
from verifier.render.wording import terms
from verifier.render.wording.check_data import data_table
from verifier.render.wording.findings import findings, missed_optimum, sizes, trap_table
from verifier.searches.results import Searched, Skipped


def search_document(
    title: str,
    seed: int,
    results: Sequence[Result],
    name: str,
    searched: Sequence[Searched],
    skipped: Sequence[Skipped],
    assumes: Sequence[str],
) -> Document:
    sought = "trap" if name == NO_TRAPS else f"failure of {name}"
    rows = [[size.n, size.instances, _method(size), _outcome(size)] for size in searched]
    table = Table(["n", "Instances", "Search", sought[0].upper() + sought[1:]], rows)
    blocks: list[Block] = [table, *(Text(f"n = {s.n} was skipped: {s.reason}.") for s in skipped)]
    unsettled = [size.n for size in searched if not (size.exhaustive or size.proved or size.found)]
    unsettled += [size.n for size in skipped if not size.certain]
    open_sizes = f"n = {terms.listed(sorted(unsettled))}" if unsettled else ""
    if results:
        found = results[0]
        blocks += [
            Text(f"That instance has {sizes(found)}{missed_optimum(found)}"),
            *findings(found, [name]),
        ]
        blocks += trap_table(found) if name == NO_TRAPS else ()
        where = f" at n = {found.n}, on {terms.instance_of(found)}"
        answer = (
            f"There is a trap{where}." if name == NO_TRAPS else terms.outcome(name, False, where)
        )
        if unsettled:
            answer += f" At {open_sizes} none was found, which is no proof."
        elif found.n > 1:
            answer += " None exists at a smaller n."
    else:
        last = len(searched) + len(skipped)
        answer = f"No {sought} exists up to n = {last}."
        if unsettled:
            answer = f"No {sought} was found up to n = {last}. At {open_sizes} that is no proof."
    heading = f"Search for a {sought} in the encoding {title} (seed {seed})"
    data = data_table(results) if results else table
    return Document(heading, blocks, answer, data, results, closing=terms.assumptions(assumes))


def _method(size: Searched) -> str:
    if size.found:
        return "smallest first" if size.smallest else "found, then shrunk"
    return "exhaustive" if size.exhaustive else "by proof" if size.proved else "sampled"


def _outcome(size: Searched) -> str:
    if size.found:
        return "found"
    if size.undecided:
        return f"undecided on {size.undecided:,}"
    return "none exists" if size.exhaustive or size.proved else "none found"
