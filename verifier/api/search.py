"""``search``."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from verifier.engines.planning import Limits
from verifier.inputs import catalogue
from verifier.inputs.catalogue import EncodingLike
from verifier.inputs.request import problem_for, require_positive
from verifier.model.case import titled
from verifier.model.claims import property_names
from verifier.model.errors import InputError, LimitError, users_code
from verifier.parallel import Workers
from verifier.problems import Landscape
from verifier.properties.results import Result
from verifier.properties.verdicts import check_case
from verifier.render.report import Report
from verifier.render.wording.search import search_document
from verifier.searches.results import Searched
from verifier.searches.sizes import BUDGET, Question, search_size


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
) -> Report[Result]:
    """Find a smallest instance on which the property fails. ``results`` holds it, or is empty."""
    require_positive(up_to=up_to, budget=budget, max_codes=max_codes)
    if len(names := property_names(property)) != 1:
        raise InputError(f"search takes one property, not {property!r}")
    definition, limits = catalogue.definition(encoding), Limits(engine, max_codes)
    definition.require_variant(variant)
    kind = problem_for(definition, catalogue.problem(problem)) or Landscape
    question = Question(definition, variant, catalogue.heuristic(heuristic), names[0], limits)
    searched, results = list[Searched](), list[Result]()
    with Workers(jobs, scheduler) as workers, users_code(lambda: "searching"):
        for n in range(1, up_to + 1):
            try:
                size, found = search_size(question, kind, n, seed, budget, workers)
            except LimitError as error:
                tried = sum(size.instances for size in searched)
                raise LimitError(
                    f"search stopped at n = {n}, after {tried:,} instances without a failure: "
                    f"{error}"
                ) from None
            searched += [size] if size.instances else []
            if found is not None:
                case = question.case(found)
                result = check_case(case, limits.plan(case), None)
                failure = replace(result.properties[names[0]], claimed=True)
                results.append(
                    replace(result, case=case, properties={**result.properties, names[0]: failure})
                )
                break
    if not searched:
        raise InputError(f"no instance up to n = {up_to} has a solution")
    title = titled(
        definition.name, variant, question.heuristic.name if question.heuristic else None
    )
    document = partial(search_document, title, names[0], seed, searched, results)
    details = {"property": names[0], "searched": searched}
    files = catalogue.files_in(encoding, problem, heuristic)
    return Report(
        "search", tuple(results), int(bool(results)), seed, document, details, files, limits.options
    )
