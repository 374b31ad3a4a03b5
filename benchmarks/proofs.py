"""Whole processes that prove or search through decoders, as Markdown.

Usage: python benchmarks/proofs.py. It fails if a command does not give its known answer.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

from tabulate import tabulate

PROGRAMS = Path(__file__).parents[1] / "tests" / "programs"
SIXTEEN = "1806,1593,1089,1073,1063,1000,985,973,957,946,938,918,910,754,750,733"
DISTINCT = str(list(range(16))).replace(" ", "")
# Each with its exit status.
COMMANDS = {
    "prove knapsack.py:perm --n 4": 0,
    "prove knapsack.py:penalty --n 4": 1,
    "prove knapsack.py:death --n 4": 1,
    "prove knapsack.py:repair --n 4": 1,
    "search knapsack.py:perm nsm --up-to 5": 1,
    "prove jobshop.py:N1 --n 3 --require optimum-reachable": 0,
    "prove jobshop.py:N5 --n 3 --require optimum-reachable": 1,
    "prove jobshop.py:active --n 2 --require optimum-encoded": 0,
    "prove jobshop.py:nondelay3 --n 2 --require optimum-encoded": 1,
    "prove npp-prepartition --n 9": 0,
    "prove npp-prepartition --heuristic kk --n 5": 0,
    f"probe npp-prepartition {DISTINCT} --heuristic kk --numbers {SIXTEEN}": 1,
}


def measured(command: str) -> tuple[float, float]:
    """Seconds, and gigabytes."""
    start, words = time.perf_counter(), [sys.executable, "-m", "verifier", *command.split()]
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL, cwd=PROGRAMS)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != COMMANDS[command]:
        raise SystemExit(f"wrong answer: {command}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - start, peak / 1e9


if __name__ == "__main__":
    costs = {command: measured(command) for command in COMMANDS}
    unit = next(iter(costs.values()))[0]
    rows = [
        [f"`{command.replace(SIXTEEN, '...').replace(DISTINCT, '...')}`", s, s / unit, gigabytes]
        for command, (s, gigabytes) in costs.items()
    ]
    headers = ["Command", "Seconds", "Ratio to the first", "GB"]
    print(tabulate(rows, headers, "github", floatfmt=("", ".1f", ".2f", ".2f")))
