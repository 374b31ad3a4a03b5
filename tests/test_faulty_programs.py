"""Whatever a user's function raises or returns, the run ends with a verdict or one message."""

import os
from itertools import product
from random import Random

import pytest

PROGRAM = """
import sys
from dataclasses import dataclass
from verifier import Claim, Encoding, Space, encoding

def own(name, value):
    return {fault} if name == {hook!r} else value

@dataclass(frozen=True)
class Pick:
    prices: tuple
    def solutions(self): return own("solutions", range(len(self.prices)))
    def cost(self, i): return own("cost", self.prices[i])
    def describe(self): return own("describe", "prices")
    def show(self, i): return own("show solution", str(i))
    def draw(self, i): return own("draw solution", dict(groups=[[str(i)]]))
    def optimum(self): return own("optimum", None)
    def cost_bound(self): return own("cost_bound", 0)
    def to_json(self): return own("to_json", dict(prices=list(self.prices)))
    @classmethod
    def from_json(cls, data): return own("from_json", cls(tuple(data["prices"])))
    @classmethod
    def template(cls, n, number): return own("template", cls(tuple(number() for _ in range(n))))
    @staticmethod
    def scope(n): return own("scope", "all prices")
    @property
    def n(self): return own("n", len(self.prices))
    @property
    def maximize(self): return own("maximize", False)

@encoding("line", problem=Pick, claims=[Claim("nsm", lambda *_: own("claim", True), "always")])
def line(pick):
    n = len(pick.prices)
    space = Space(
        own("codes", range(n)),
        lambda i: own("neighbours", [j for j in (i - 1, i + 1) if 0 <= j < n]),
        random=lambda rng: own("random", rng.randrange(n)),
        size=lambda: own("size", n),
    )
    return own("encoding", Encoding(
        space,
        lambda i: own("cover", [i]),
        show=lambda i: own("show", str(i)),
        draw=lambda i: own("draw", dict(groups=[[str(i)]])),
        start=lambda rng: own("start", 0),
    ))
"""
HOOKS = sorted({part.split('"')[0] for part in PROGRAM.split('own("')[1:]})
FAULTS = [
    "1 / 0",
    "sys.exit(0)",
    "None",
    "'text'",
    "-1",
    "[[]]",
    "object()",
    "float('nan')",
    "{1: 2}",
]
TRAPPED = "--instance {prices:[1,2,0]}"
COMMANDS = [
    f"check FILE {TRAPPED}",
    f"check FILE {TRAPPED} --format json",
    f"check FILE {TRAPPED} --format html",
    "check FILE --n 2..3 --format csv",
    "search FILE nsm --up-to 3 --budget 8",
    "search FILE nsm --from {prices:[1,2,3]} --budget 2",
    "prove FILE --n 3",
    f"probe FILE 0 {TRAPPED}",
    f"measure FILE {TRAPPED}",
    f"walk FILE {TRAPPED} --steps 5 --runs 1",
    f"walk FILE {TRAPPED} --exact",
]
EVERY = list(product(HOOKS, FAULTS, COMMANDS))


@pytest.mark.parametrize(
    ("hook", "fault", "command"),
    EVERY if os.environ.get("PROGRAMS") else Random(0).sample(EVERY, 50),
)
def test_a_fault_ends_in_a_verdict_or_one_message(cli, write, hook, fault, command):
    path = write("faulty.py", PROGRAM.format(hook=hook, fault=fault))
    ran = cli(*(path if word == "FILE" else word for word in command.split()))
    assert "Traceback" not in ran.err
    if ran.status == 2 and fault in FAULTS[:2]:
        assert "faulty.py, line " in ran.err
    errors = [line for line in ran.err.splitlines() if line.startswith("error: ")]
    assert (len(errors), bool(ran.out)) in (
        [(1, False)] if ran.status == 2 else [(0, True), (1, False)]
    )
