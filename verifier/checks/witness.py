"""A counterexample for its readers: as JSON, as a sentence, and as things to draw."""

from collections.abc import Iterator, Sequence
from typing import Any

from verifier.checks.properties import Witness
from verifier.checks.results import Exhibit
from verifier.model.case import Case
from verifier.model.problem import hook
from verifier.model.values import Json, counted, plain, some

_DRAWN = 3


def as_json(case: Case, value: Any, key: str = "") -> Json:
    if isinstance(value, dict):
        return {name: as_json(case, item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [as_json(case, item, key) for item in value]
    return case.reported(value) if key in ("cost", "costs_around") else plain(value)


def explain(case: Case, name: str, witness: Witness) -> str:
    code, solution = case.show_code, case.show_solution
    cost_name = "α" if case.heuristic else "F"

    def listed(solutions: Sequence[Any]) -> str:
        return "{" + some(map(solution, solutions), len(solutions), most=4) + "}"

    def phi(covered: Witness) -> str:
        return f"φ({code(covered['code'])}) = {listed(covered['cover'])}"

    def smallest(what: str) -> str:
        found = witness["smallest_cover"]
        return f"the smallest with {what} is {phi(found)}" if found else f"no cover has {what}"

    def plateau(found: Witness) -> str:
        members = some(map(code, found["codes"]), found["size"], most=4)
        return f"{{{members}}} at {cost_name} = {case.reported(found['cost'])}"

    if "trap" in witness:
        costs = witness["costs_around"]
        around = some((str(case.reported(cost)) for cost in costs), len(costs))
        way_out = f"every way out is worse ({around})" if costs else "no move leaves it"
        cheaper = witness["cheaper"]
        return (
            f"The plateau {plateau(witness['trap'])} is a trap: {way_out}, "
            f"yet {cost_name}({code(cheaper['code'])}) = {case.reported(cheaper['cost'])}."
        )
    match name:
        case "Y0":
            return f"φ({code(witness['code'])}) is empty."
        case "Y1":
            return f"No cover contains x = {solution(witness['solution'])}."
        case "Y2":
            return f"No cover is just x = {solution(witness['solution'])}; {smallest('x')}."
        case "Y3":
            lacking = solution(witness["solution"])
            return f"The largest cover, {phi(witness['largest_cover'])}, lacks {lacking}."
        case "F0":
            return f"No cover is one optimum of {listed(witness['optima'])}; {smallest('one')}."
        case "R1":
            return (
                f"The optimal plateau {plateau(witness['plateau'])} "
                f"does not contain the optimal code {code(witness['code'])}."
            )
        case "R2":
            pairs = witness["unreached"]
            cases = (f"{code(p['code'])} cannot reach {code(p['candidate'])}" for p in pairs)
            return f"There is no trap, but no common ŷ either: {some(cases, len(pairs), 4, '; ')}."
    around = witness["neighbours"]
    if not around:
        return f"{phi(witness)} is not X, and the code has no neighbour."
    return (
        f"{phi(witness)} is not X, and no cover of its {counted(len(around), 'neighbour')} is a "
        f"strict superset: {some(map(phi, around), len(around), 3, '; ')}."
    )


def exhibits(case: Case, witness: Witness) -> tuple[Exhibit, ...]:
    draw_code, draw_solution = case.encoding.draw, hook(case.instance, "draw")

    def code(caption: str, value: Any) -> Exhibit:
        return Exhibit(caption, case.show_code(value), draw_code and draw_code(value))

    def solution(caption: str, value: Any) -> Exhibit:
        return Exhibit(caption, case.show_solution(value), draw_solution and draw_solution(value))

    def found() -> Iterator[Exhibit]:
        for key, caption in (("trap", "in the trap"), ("plateau", "in one optimal plateau")):
            if key in witness:
                yield from (code(caption, member) for member in witness[key]["codes"][:_DRAWN])
        if "cheaper" in witness:
            yield code("an optimal code", witness["cheaper"]["code"])
        if "code" in witness:
            yield code(
                "optimal, but outside" if "plateau" in witness else "the code", witness["code"]
            )
        if "solution" in witness:
            yield solution("the solution x", witness["solution"])
        yield from (solution("an optimum", x) for x in witness.get("optima", [])[:1])
        for pair in witness.get("unreached", [])[:2]:
            yield from (
                code("cannot reach →", pair["code"]),
                code("a candidate ŷ", pair["candidate"]),
            )
        covered = witness
        for size in ("smallest", "largest"):
            if witness.get(f"{size}_cover"):
                covered = witness[f"{size}_cover"]
                yield code(f"code of the {size} cover", covered["code"])
        others = [x for x in covered.get("cover", []) if x != witness.get("solution")]
        yield from (solution("in its cover", x) for x in others[: _DRAWN - 1])

    return tuple(found())
