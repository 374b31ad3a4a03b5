"""The paper's encodings: engines against each other and against other programs, and walks."""

import sys
import tempfile
from pathlib import Path

from processes import HERE, Command, Table, once, side_by_side, verifier

NUMBERS = (91, 57, 43, 38, 29, 17, 11, 7, 5, 3, 2)
# The largest n that the networkx engine does in about a minute. Graphs of one n differ in size, so
# mmp-sparse also gets the largest of its first four seeds.
LARGEST_FOR_NETWORKX = (
    "npp-forest --n 8",
    "tsp-prepartition --n 7",
    "tsp-subdivision --n 7",
    "mcp-string --n 7",
    "mmp-sparse --n 10",
    "mmp-sparse --n 10 --seed 3",
)
LARGE = {
    "npp-forest": 9,
    "tsp-prepartition": 8,
    "tsp-subdivision": 8,
    "mcp-string": 8,
    "mmp-sparse": 11,
}


def _numbers(n: int) -> str:
    return ",".join(map(str, NUMBERS[:n]))


def _check(n: int, engine: str) -> Command:
    return verifier(f"check npp-prepartition --numbers {_numbers(n)} --engine {engine}")


def prepartition(baseline: Path | None, graphfla: str | None) -> Table:
    rows = [["`npp-prepartition`", "Measured", "Compared"]]
    for n, engine in ((5, "networkx"), (6, "networkx"), (7, "compiled")):
        plain = [[sys.executable, baseline, _numbers(n)]] if baseline else []
        own, *others = side_by_side(_check(n, engine), *plain)
        compared = [f"{o.seconds / own.seconds:.1f} times the plain script's speed" for o in others]
        if graphfla and n == 7:
            building = once([graphfla, HERE / "graphfla_build.py", _numbers(n)]).output.split()[-1]
            compared.append(f"{float(building) / own.seconds:.0f} times GraphFLA's speed")
        rows.append([f"n = {n}, {engine}", str(own), "; ".join(compared)])
    with tempfile.TemporaryDirectory() as empty:
        larger = {"n = 7, compiled, cold cache": once(_check(7, "compiled"), NUMBA_CACHE_DIR=empty)}
    for n, engine in ((8, "compiled"), (9, "compiled"), (11, "symmetric")):
        (larger[f"n = {n}, {engine}"],) = side_by_side(_check(n, engine))
    for work, cost in larger.items():
        rows.append([work, str(cost), f"{cost.seconds / own.seconds:.1f} times n = 7"])
    one, many = side_by_side(
        *(verifier("check npp-prepartition --n 6 --instances", k) for k in (1, 100))
    )
    ratio = f"{many.seconds / one.seconds:.1f} times one instance"
    return [*rows, ["100 instances at n = 6", str(many), ratio]]


def engines() -> Table:
    rows = [["Encoding", "networkx", "compiled", "Times its speed", "Share of its memory"]]
    for work in LARGEST_FOR_NETWORKX:
        both = (verifier(f"check {work} --engine", engine) for engine in ("networkx", "compiled"))
        slow, fast = side_by_side(*both)
        speed, memory = slow.seconds / fast.seconds, fast.gigabytes / slow.gigabytes
        rows.append([f"`{work}`", str(slow), str(fast), f"{speed:.1f}", f"{memory:.2f}"])
    return rows


def reach() -> Table:
    rows = [[f"`{e}`", str(n), str(once(verifier(f"check {e} --n", n)))] for e, n in LARGE.items()]
    return [["Encoding", "n", "Measured"], *rows]


def walks() -> Table:
    rows = [["Walk", "Steps a second", "Times the generic walk"]]
    for line in once([sys.executable, HERE / "steps.py"]).output.splitlines():
        work, generic, fast = line.split("\t")
        rows.append(
            [work, f"{round(float(fast), -4):,.0f}", f"{float(fast) / float(generic):,.0f}"]
        )
    return rows
