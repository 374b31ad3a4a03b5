"""Walks of mcp-string on DIMACS graphs, against their published clique numbers, as Markdown.

Usage: python benchmarks/dimacs.py FOLDER > reports/dimacs.md
"""

import sys
from pathlib import Path
from statistics import median_high

from tabulate import tabulate

import verifier

RUNS, STEPS = 5, 5_000_000
# From the files' own comments and the tables of the Second DIMACS Challenge.
PUBLISHED = {
    "myciel3.col": 2,
    "queen5_5.col": None,
    "johnson8-2-4.clq": 4,
    "hamming6-4.clq": 4,
    "C125.9.clq": 34,
    "keller4.clq": 11,
}
INTRODUCTION = f"""
The table gives the largest clique that each of {RUNS} walks finds within {STEPS:,} steps
from the string (1, ..., 1):
`python -m verifier walk mcp-string --instance FILE --runs {RUNS} --steps {STEPS}`, as printed in
the paper and with `--variant greedy`. "Exact" is networkx's clique number, where that is within
the budget. The steps are the median, over the walks, at which a walk found its own largest clique.
"""
CREDIT = """
The graphs are from the DIMACS colouring set (myciel3 by Michael Trick, queen5_5 by Donald Knuth)
and the Second DIMACS Challenge (johnson8-2-4 and hamming6-4 by Panos Pardalos, C125.9 by Michael
Trick and Craig Morgenstern, keller4 by Peter Shor). They are not included here. With the six files
in FOLDER, `python benchmarks/dimacs.py FOLDER` prints this page."""


def row(path: Path, variant: str | None) -> list[object]:
    report = verifier.walk("mcp-string", path, variant=variant, runs=RUNS, steps=STEPS, jobs=2)
    (result,) = report.results
    return [
        path.stem,
        result.n,
        PUBLISHED[path.name] or "none",
        "unknown" if result.optimum is None else result.n - result.optimum,
        variant or "printed",
        " ".join(str(result.n - run.cost) for run in result.runs),
        f"{median_high(run.steps_to_best for run in result.runs):,}",
    ]


def headline(rows: list[list[object]]) -> str:
    def arrived(rule: str) -> int:
        return sum(str(row[5]).split().count(str(row[3])) for row in rows if row[4] == rule)

    return (
        f"# Clique walks on DIMACS graphs\n\n**On {len(PUBLISHED)} standard benchmark graphs, "
        f"{arrived('printed')} of {RUNS * len(PUBLISHED)} adaptive walks over the paper's string "
        f"encoding find a maximum clique. If a node need only be adjacent to the clique so far, "
        f"{arrived('greedy')} do.**"
    )


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    rows = [row(Path(sys.argv[1], name), rule) for name in PUBLISHED for rule in (None, "greedy")]
    headers = ["Graph", "Nodes", "Published", "Exact", "Rule", "Cliques found", "Steps"]
    table = tabulate(rows, headers, "github", disable_numparse=True)
    print(headline(rows), INTRODUCTION, table, CREDIT, sep="\n")


if __name__ == "__main__":
    main()
