"""The command that reproduces a counterexample."""

import shlex
from collections.abc import Sequence

from verifier.model.addresses import address_of
from verifier.model.case import Case
from verifier.model.problem import instance_to_json
from verifier.model.values import compact
from verifier.problems import BY_NAME, Landscape, NumberPartitioning

_LONGEST_INLINE = 600


def check_command(case: Case, names: Sequence[str]) -> str:
    """It holds the instance itself, unless that is long and the case knows where it came from."""
    words = ["python", "-m", "verifier", "check", case.definition.address]
    problem = type(case.instance)
    if problem is not (case.definition.problem or Landscape):
        words += ["--problem", case.problem if problem in BY_NAME.values() else address_of(problem)]
    if case.variant:
        words += ["--variant", case.variant]
    if case.heuristic:
        words += ["--heuristic", case.heuristic.name]
    data, feed = instance_to_json(case.instance), ""
    if len(compact(data)) > _LONGEST_INLINE and case.origin:
        words += case.origin
    elif problem is NumberPartitioning:
        numbers = ",".join(map(str, data["numbers"]))
        words += [f"--numbers={numbers}"] if numbers[0] == "-" else ["--numbers", numbers]
    else:
        # Some shells' echo interprets backslashes.
        feed = "printf %s" if "\\" in compact(data) else "echo"
        feed += f" {shlex.quote(compact(data))} | "
        words += ["--instance", "-"]
    return feed + shlex.join([*words, "--require", ",".join(names)])
