"""What is said of an operator's behaviour, and of what a bare encoding leaves out."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial

from verifier.model.bare import Decoded, is_bare
from verifier.model.case import Case
from verifier.model.results import Reported, Subject
from verifier.properties.move_explanations import never_changing
from verifier.properties.results import Result
from verifier.render.document import Block, Table, Text

_LARGEST_DENOMINATOR = 10_000


def is_unsure(result: Result) -> bool:
    """Whether more moves may exist than were found."""
    return bool(result.diagnostics and result.diagnostics.unexplored)


def fixed_positions(result: Result) -> str:
    seen = result.diagnostics
    return never_changing(seen.fixed_positions, not seen.unexplored) if seen else ""


def about_solutions(case: Case) -> str:
    """Where X comes from, if nobody gave it."""
    if not is_bare(case.definition.problem) or not isinstance(case.solutions, Decoded):
        return ""
    if not (case.encoding.decode or case.encoding.cover):
        return "Each code is its own solution."
    return (
        "The solutions are taken to be those that the codes stand for. To find out whether the "
        "encoding misses any, give it solutions=."
    )


def notes_on_solutions(results: Iterable[Subject]) -> list[Block]:
    """Each note once, with the encodings that it is about unless those are all."""
    notes = {r.title: about_solutions(r.case) for r in results if r.case}
    if len(set(notes.values())) == 1:
        return [Text(note) for note in set(notes.values()) if note]
    return [Text(f"{title}: {note}") for title, note in notes.items() if note]


def _chance(reported: Reported, unexplored: Fraction) -> str:
    chance = Fraction(reported)
    if chance.denominator == 1 and not unexplored:
        return str(chance)
    if not chance:
        return f"at most {float(unexplored):.2g}"
    if chance.denominator > _LARGEST_DENOMINATOR or unexplored:
        return f"about {float(chance):.3g}"
    return f"{chance} ({float(chance):.1%})"


def diagnostics(result: Result, prefix: str = "") -> Iterator[Block]:
    if not (seen := result.diagnostics) or seen.does_nothing is None:
        return
    changes, unexplored = seen.position_changes or (), Fraction(seen.unexplored or 0)
    chance = partial(_chance, unexplored=unexplored)
    nothing = f"does nothing with probability {chance(seen.does_nothing)}"
    said = f"{prefix}On a uniformly drawn code, the operator "
    followed = " in the draws that were followed" * bool(unexplored)
    said += nothing if seen.does_nothing else f"always makes a change{followed}"
    if not changes:
        yield Text(f"{said}.")
    elif max(map(Fraction, changes)) - min(map(Fraction, changes)) > unexplored:
        yield Text(f"{said}. It does not treat all positions alike:")
        rows = [[f"code[{at}]", chance(change)] for at, change in enumerate(changes)]
        yield Table(["Position", "Changes with probability"], rows)
    else:
        yield Text(f"{said}. Each position changes with probability {chance(changes[0])}.")
    if unexplored:
        yield Text(
            "The operator draws again and again, and draws with a total probability of "
            f"{float(unexplored):.2g} were not followed. So these figures may be off by that much, "
            "more moves may exist than were found, and one of those draws may give an invalid "
            "code, as after the last of a fixed number of tries. Every verdict is decided if it "
            "draws without a loop, as rng.sample(range(n), 2) does for two distinct positions."
        )
