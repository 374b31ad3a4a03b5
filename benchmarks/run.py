"""Whole-process ratios, measured within one run. See docs/performance.md."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import cache
from itertools import count
from pathlib import Path
from typing import NamedTuple

from tabulate import tabulate

HERE = Path(__file__).parent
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
REACH_FROM = {
    "npp-prepartition": 11,
    "npp-forest": 8,
    "tsp-prepartition": 7,
    "tsp-subdivision": 7,
    "mcp-string": 7,
    "mmp-sparse": 10,
}
# An installed package has its bytecode cached, so the measured ones do too.
ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}

Row = tuple[str, str, str, bool | None]  # work, measured, target, met


class Cost(NamedTuple):
    seconds: float
    gigabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.gigabytes:.2f} GB"


def once(*command: str, **environment: str) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=ENVIRONMENT | environment
    )
    assert process.stdout
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(time.perf_counter() - start, peak / 1e9, output)


@cache
def measure(*command: str) -> Cost:
    """The fastest of up to seven runs, repeated while they total under 12 seconds."""
    costs = [once(*command)]
    while len(costs) < 7 and sum(cost.seconds for cost in costs) < 12:
        costs.append(once(*command))
    print(min(costs), *command[1:], file=sys.stderr)
    return min(costs)


def check(options: str) -> Cost:
    return measure(sys.executable, "-m", "verifier", "check", *options.split())


def numbers(n: int) -> str:
    return ",".join(map(str, NUMBERS[:n]))


def prepartition(n: int, engine: str) -> Cost:
    return check(f"npp-prepartition --numbers {numbers(n)} --engine {engine}")


def against_baseline(script: Path) -> Iterator[Row]:
    def plain(n: int) -> Cost:
        return measure(sys.executable, str(script), numbers(n))

    for n, most in ((5, 2), (6, 1.5)):
        ratio = prepartition(n, "networkx").seconds / plain(n).seconds
        yield (
            f"n = {n}, networkx",
            f"{ratio:.2f} times the plain script",
            f"at most {most}",
            ratio <= most,
        )
    ratio = plain(7).seconds / prepartition(7, "compiled").seconds
    yield (
        "n = 7, compiled",
        f"{ratio:.0f} times faster than the plain script ({plain(7)})",
        "60",
        ratio >= 60,
    )
    own = prepartition(11, "symmetric")
    ratio = plain(7).seconds / own.seconds
    yield (
        "n = 11, symmetric",
        f"{ratio:.1f} times faster than the plain script at n = 7 ({own})",
        "1, under 8 GB",
        ratio > 1 and own.gigabytes < 8,
    )


def against_graphfla(python: str) -> Iterator[Row]:
    building = float(once(python, str(HERE / "graphfla_build.py"), numbers(7)).output.split()[-1])
    ratio = building / prepartition(7, "compiled").seconds
    yield (
        "n = 7, compiled",
        f"{ratio:.1f} times faster than GraphFLA's build ({building:.1f} s)",
        "10",
        ratio >= 10,
    )


def scaling() -> Iterator[Row]:
    seven, eight, nine = (prepartition(n, "compiled") for n in (7, 8, 9))
    ratio = eight.seconds / seven.seconds
    yield (
        "n = 8, compiled",
        f"{ratio:.1f} times n = 7 ({eight})",
        "at most 25, under 1 GB",
        ratio <= 25 and eight.gigabytes < 1,
    )
    yield "n = 9, compiled", str(nine), "under 8 GB", nine.gigabytes < 8
    ratio = (
        check("npp-prepartition --n 6 --instances 100").seconds
        / check("npp-prepartition --n 6").seconds
    )
    yield "100 instances, n = 6", f"{ratio:.1f} times one", "at most 10", ratio <= 10
    with tempfile.TemporaryDirectory() as empty:
        command = f"-m verifier check npp-prepartition --numbers {numbers(7)} --engine compiled"
        cold = once(sys.executable, *command.split(), NUMBA_CACHE_DIR=empty)
    yield (
        "n = 7, compiled, cold cache",
        f"{cold.seconds:.1f} s against {seven.seconds:.2f} s warm",
        "",
        None,
    )


def other_encodings() -> Iterator[Row]:
    for work in LARGEST_FOR_NETWORKX:
        slow, fast = (check(f"{work} --engine {engine}") for engine in ("networkx", "compiled"))
        speed, memory = slow.seconds / fast.seconds, fast.gigabytes / slow.gigabytes
        yield f"{work}, time", f"{speed:.1f} times faster than networkx", "10", speed >= 10
        yield f"{work}, memory", f"{memory:.2f} of networkx's", "at most 0.2", memory <= 0.2


def reach() -> Iterator[Row]:
    """Sizes ascend until one is refused or takes more than a minute."""
    for name, start in REACH_FROM.items():
        largest = "none"
        for n in count(start):
            command = [sys.executable, "-m", "verifier", "check", name, "--n", str(n)]
            begun = time.perf_counter()
            try:
                subprocess.run(
                    command, capture_output=True, env=ENVIRONMENT, timeout=60, check=True
                )
            except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
                break
            largest = f"n = {n} in {time.perf_counter() - begun:.0f} s"
        yield f"{name}, largest within a minute", largest, "", None


def walks() -> Iterator[Row]:
    for line in once(sys.executable, str(HERE / "steps.py")).output.splitlines():
        work, generic, fast = line.split("\t")
        ratio = float(fast) / float(generic)
        yield (
            f"walk, {work}",
            f"{ratio:.0f} times the generic steps ({float(fast):,.0f} a second)",
            "30",
            ratio >= 30,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = HERE.parents[1] / "shared/baselines/plain_networkx.py"
    parser.add_argument("--baseline", type=Path, default=default, help="the plain networkx script")
    parser.add_argument("--graphfla", help="a Python that has graphfla 0.4 installed")
    given = parser.parse_args()
    rows: list[Row] = []
    if given.baseline.is_file():
        rows += against_baseline(given.baseline)
    else:
        rows.append(("plain script", "not measured: give --baseline", "", None))
    if given.graphfla:
        rows += against_graphfla(given.graphfla)
    else:
        rows.append(("GraphFLA", "not measured: give --graphfla", "", None))
    rows += [*scaling(), *other_encodings(), *walks(), *reach()]
    met = {True: "met", False: "MISSED", None: ""}
    print(
        tabulate(
            [(*row[:3], met[row[3]]) for row in rows],
            ["Work", "Measured", "Target", ""],
            "github",
            stralign=None,
        )
    )


if __name__ == "__main__":
    main()
