"""A counterexample to one of the four properties of moves, as a sentence."""

from verifier.model.case import Case
from verifier.model.values import counted, some
from verifier.properties.definitions import Witness


def explain_moves(case: Case, name: str, witness: Witness) -> str:
    code = case.show_code

    def closed() -> str:
        found = witness["closed"]
        members = some(map(code, found["codes"]), found["size"], most=4)
        return f"{counted(found['size'], 'code')} {{{members}}}"

    def best() -> str:
        return f"{code(witness['best']['code'])}, with {case.show_cost(witness['best']['cost'])}"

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
                f"An optimal code is {best()}."
            )
        case "connected":
            return (
                f"The space falls into {witness['pieces']:,} pieces. No moves lead from "
                f"{code(witness['code'])} to {code(witness['target'])}: they stay within the "
                f"{closed()}."
            )
    return (
        f"A move leads from {code(witness['code'])} to {code(witness['target'])}, "
        "but no single move leads back."
    )
