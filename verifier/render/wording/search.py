"""What ``search`` says."""

from collections.abc import Sequence

from verifier.model.values import counted
from verifier.properties.results import Result
from verifier.render.document import Block, Document, Table, Text
from verifier.render.wording import check as verdicts
from verifier.searches.results import Searched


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
