"""Which of the decided properties a text shows, and which failures it explains."""

from collections.abc import Iterator, Sequence

from verifier.model.bare import is_bare, lacks_cost
from verifier.model.claims import MEANINGS, MOVE_PROPERTIES, NO_TRAPS
from verifier.properties.results import Result
from verifier.render.document import Block, Finding
from verifier.render.wording.findings import findings, trap_table


def decided(results: Sequence[Result]) -> list[str]:
    return [name for name in MEANINGS if any(name in result.properties for result in results)]


def has_cost(result: Result) -> bool:
    return not (result.case and lacks_cost(type(result.case.instance)))


def main_question(result: Result) -> str:
    return NO_TRAPS if has_cost(result) else "connected"


def _is_about_moves(result: Result) -> bool:
    """Whether an operator or a decoder is under test, rather than the paper's covers."""
    assert result.case
    is_plain = result.diagnostics or is_bare(type(result.case.instance))
    return bool(is_plain) and not result.case.encoding.cover


def shown(result: Result) -> list[str]:
    """Where each code has one solution, most of the paper's nine would only distract."""
    verdicts = result.properties
    if not _is_about_moves(result):
        return list(verdicts)
    telling = {
        "Y0": verdicts["Y0"].holds is False,
        "Y1": not result.solutions_from_codes,
        NO_TRAPS: has_cost(result),
        "optimum-encoded": has_cost(result) and not result.solutions_from_codes,
        "optimum-reachable": has_cost(result),
        "connected": True,
        "reversible": True,
    }
    return [name for name, verdict in verdicts.items() if verdict.claimed or telling.get(name)]


def explained(result: Result, asked: Sequence[str]) -> list[str]:
    """The properties that do not hold and deserve a word: the binding ones come first."""
    verdicts, also = result.properties, (NO_TRAPS, *MOVE_PROPERTIES)
    names = asked or [
        name
        for name in shown(result)
        if verdicts[name].claimed or name in also or _is_about_moves(result)
    ]
    wanted = (name for name in verdicts if name in names and not verdicts[name].holds)
    return sorted(wanted, key=lambda name: not verdicts[name].claimed)


def failures(result: Result, asked: Sequence[str], prefix: str = "") -> Iterator[Block]:
    verdicts, names = result.properties, explained(result, asked)
    yield from findings(result, [name for name in names if verdicts[name].holds is False], prefix)
    for name in names:
        if verdicts[name].holds is None:
            yield Finding(f"{prefix}{name} is undecided.", [verdicts[name].told])
    if NO_TRAPS in names:
        yield from trap_table(result)
