"""``search`` and ``prove``: the jobs that range over all instances of a size."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from verifier.api import catalogue
from verifier.api.cases import Request, Sizes, problem_for, require_positive, sizes_of
from verifier.api.catalogue import EncodingLike
from verifier.api.checking import required
from verifier.checks.check import check_case
from verifier.checks.prove import TIMEOUT, Prover
from verifier.checks.results import ProofResult, Result, Searched
from verifier.checks.search import BUDGET, Question, search_size
from verifier.checks.workers import Workers
from verifier.engines.planning import Limits
from verifier.model.case import titled
from verifier.model.claims import property_names
from verifier.model.errors import InputError, LimitError, NoSolutionError, users_code, warn
from verifier.model.problem import hook
from verifier.problems import Landscape
from verifier.render.jobs import proof_document, search_document
from verifier.render.report import Report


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
    return Report("search", tuple(results), int(bool(results)), seed, document, details, files)


def prove(
    encoding: EncodingLike,
    *,
    n: Sizes = None,
    seed: int = 0,
    problem: str | type | None = None,
    variant: str | None = None,
    require: str | Iterable[str] | None = None,
    timeout: float = TIMEOUT,
    engine: str = "auto",
    max_codes: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Report[ProofResult]:
    """Decide the nine properties for all instances of each size. ``timeout`` is per z3 query."""
    require_positive(timeout=timeout, max_codes=max_codes)
    definition, limits = catalogue.definition(encoding), Limits(engine, max_codes)
    names = required(require)
    kind = problem_for(definition, catalogue.problem(problem)) or Landscape
    request = Request(definition, None, n, seed, 1, kind, variant, None, None)
    if hook(kind, "template"):  # refuse before any work; graphs are admitted one by one
        sizes = [case.n for case, _ in request.cases(limits.plan, limits)]
    else:
        sizes = list(sizes_of(n))
    prover, results = Prover(definition, kind, variant, names, limits, timeout, seed), []
    with Workers(jobs, scheduler) as workers, users_code(lambda: "proving"):
        for size, proved in zip(sizes, prover.prove_sizes(sizes, workers)):
            if proved is None:
                warn(f"skipped n = {size}: no instance has a solution")
            else:
                results.append(proved)
    if not results:
        raise NoSolutionError("no instance of that size has a solution")
    proofs = [proof for result in results for proof in result.properties.values()]
    undecided = any(proof.claimed and proof.holds is None for proof in proofs)
    status = 1 if any(proof.unexpected for proof in proofs) else 3 * undecided
    document = partial(proof_document, results, seed, names is not None)
    files = catalogue.files_in(encoding, problem)
    return Report("prove", tuple(results), status, seed, document, _inputs=files)
