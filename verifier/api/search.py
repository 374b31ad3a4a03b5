"""``search``."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from verifier.engines.planning import Limits
from verifier.inputs import catalogue
from verifier.inputs.catalogue import EncodingLike
from verifier.inputs.request import checker_for, require_positive
from verifier.model.case import titled
from verifier.model.claims import property_names
from verifier.model.errors import InputError, LimitError, users_code
from verifier.parallel import Workers
from verifier.proofs.checker import Checker
from verifier.proofs.scope import scope_of
from verifier.properties.results import Result
from verifier.render.report import Report
from verifier.render.wording.search import search_document
from verifier.searches.candidates import Candidate
from verifier.searches.results import Searched, Skipped
from verifier.searches.sizes import BUDGET, SizeSearch


def search(
    encoding: EncodingLike,
    property: str,
    *,
    up_to: int,
    seed: int = 0,
    budget: int = BUDGET,
    problem: str | type | None = None,
    variant: str | None = None,
    heuristic: str | Callable[[Any, Any], Any] | None = None,
    engine: str = "auto",
    max_codes: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    all_graphs: bool = False,
) -> Report[Result]:
    """Find a smallest instance on which the property fails. ``results`` holds it, or is empty."""
    require_positive(up_to=up_to, budget=budget, max_codes=max_codes)
    if len(names := property_names(property)) != 1:
        raise InputError(f"search takes one property, not {property!r}")
    checker = checker_for(encoding, problem, variant, heuristic, Limits(engine, max_codes), names)
    searched, skipped, results = list[Searched](), list[Skipped](), list[Result]()
    may_prove, assumes = True, dict[str, None]()
    with checker.state, Workers(jobs, scheduler) as workers, users_code(lambda: "searching"):
        for n in range(1, up_to + 1):
            try:
                scope = scope_of(checker, n, all_graphs)
                job = SizeSearch(checker, names[0], scope, seed, budget, workers, may_prove)
                size, found = job.run()
            except LimitError as error:
                tried = sum(size.instances for size in searched)
                raise LimitError(
                    f"search stopped at n = {n}, after {tried:,} instances without a failure: "
                    f"{error}"
                ) from None
            may_prove, assumes = job.may_prove, assumes | job.assumes
            if size.instances or (size.proved and not job.unsolvable):
                searched.append(size)
            else:
                among = "" if size.exhaustive or job.unsolvable else " that was sampled"
                skipped.append(Skipped(n, f"no instance{among} has a solution", not among))
            if found:
                results.append(_failure(checker, found, names[0]))
                break
    if not searched:
        raise InputError(f"no instance that was tried, up to n = {up_to}, has a solution")
    used = checker.heuristic.name if checker.heuristic else None
    title = titled(checker.definition.name, variant, used)
    details = {
        "property": names[0],
        "searched": searched,
        "skipped": skipped,
        "assumes": [*assumes],
    }
    document = partial(
        search_document, title, seed, results, names[0], searched, skipped, [*assumes]
    )
    status = 1 if results else 3 * any(size.undecided for size in searched)
    files = catalogue.files_in(encoding, problem, heuristic)
    return Report(
        "search", tuple(results), status, seed, document, details, files, checker.limits.options
    )


def _failure(checker: Checker, found: Candidate, name: str) -> Result:
    """The result of a plain check, in which the property counts as claimed."""
    result = replace(checker, require=None).failure(found.make, found.recipe.n, name)
    verdict = replace(result.properties[name], claimed=True)
    return replace(result, properties={**result.properties, name: verdict})
