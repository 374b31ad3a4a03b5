"""The results of ``check`` as the rows of a CSV file."""

from collections.abc import Sequence

from verifier.model.results import Verdict
from verifier.properties.results import Result
from verifier.render.document import Table
from verifier.render.wording import selection, terms

_COUNTS = ["solutions", "codes", "edges", "optimum", "least_cost", "optimal_codes"]


def data_table(results: Sequence[Result]) -> Table:
    fields = [
        "encoding",
        "variant",
        "heuristic",
        "problem",
        "n",
        *_COUNTS,
        "strict_minima",
        "traps",
    ]
    (numbers, _), names = terms.instance_numbers(results), selection.decided(results)

    def cell(verdict: Verdict | None) -> str | None:
        return ("erratum" if verdict.erratum else terms.word(verdict).lower()) if verdict else None

    return Table(
        [*fields, *names[:9], "instance", *names[9:], "assumes"],
        [
            [
                *(getattr(r, field) for field in fields),
                *cells[:9],
                index,
                *cells[9:],
                " ".join(r.assumes),
            ]
            for index, r in zip(numbers, results)
            for cells in [[cell(r.properties.get(name)) for name in names]]
        ],
    )
