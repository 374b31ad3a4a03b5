"""``prove``."""

from collections.abc import Iterable
from functools import partial

from verifier.api.check import required
from verifier.engines.planning import Limits
from verifier.inputs import catalogue
from verifier.inputs.catalogue import EncodingLike
from verifier.inputs.request import Request, Sizes, problem_for, require_positive, sizes_of
from verifier.model.errors import NoSolutionError, users_code, warn
from verifier.model.problem import hook
from verifier.parallel import Workers
from verifier.problems import Landscape
from verifier.proofs.prover import TIMEOUT, Prover
from verifier.proofs.results import ProofResult
from verifier.render.report import Report
from verifier.render.wording.prove import proof_document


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
    return Report(
        "prove", tuple(results), status, seed, document, _inputs=files, _options=limits.options
    )
