"""A counterexample to one of the four properties of moves, as a sentence."""

from collections.abc import Sequence

from verifier.model.case import Case
from verifier.model.values import counted, some
from verifier.properties.definitions import Witness


def never_changing(positions: Sequence[int]) -> str:
    if not positions:
        return ""
    *others, last = (f"code[{position}]" for position in positions)
    return f"No move ever changes {', '.join(others) + ' or ' if others else ''}{last}."


def explain_moves(case: Case, name: str, witness: Witness) -> str:
    code = case.show_code

    def closed() -> str:
        found = witness["closed"]
        members = some(map(code, found["codes"]), found["size"], most=4)
        return f"{counted(found['size'], 'code')} {{{members}}}"

    def best() -> str:
        return f"{code(witness['best']['code'])}, with {case.show_cost(witness['best']['cost'])}"

    fixed = never_changing(witness.get("fixed_positions", ()))

    match name:
        case "optimum-encoded":
            optimum = witness["optimum"]
            return (
                f"No code gives the optimum {case.show_cost(optimum['cost'])}, which the solution "
                f"{case.show_solution(optimum['solution'])} has. The best code is {best()}."
            )
        case "optimum-reachable":
            return (
                f"No move leaves the {closed()}, where none is optimal. "
                f"An optimal code is {best()}. {fixed}"
            ).strip()
        case "connected":
            pieces = f"into {witness['pieces']:,} pieces" if witness["pieces"] else "apart"
            return (
                f"The space falls {pieces}. No moves lead from {code(witness['code'])} to "
                f"{code(witness['target'])}: they stay within the {closed()}. {fixed}"
            ).strip()
    return (
        f"A move leads from {code(witness['code'])} to {code(witness['target'])}, "
        "but no single move leads back."
    )
