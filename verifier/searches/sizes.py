"""Looking for a smallest instance of one size on which a property fails."""

import heapq
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from verifier.engines.planning import Limits
from verifier.model.case import Case, Heuristic
from verifier.model.encoding import Definition
from verifier.model.errors import InputError, NoSolutionError
from verifier.model.problem import Instance, hook, instance_to_json, random_instance
from verifier.model.progress import stage
from verifier.model.values import compact
from verifier.parallel import Workers
from verifier.proofs.families import Family, families, simplicity
from verifier.proofs.label_free import verify_label_free
from verifier.properties.definitions import DECIDE
from verifier.properties.verdicts import landscape_of
from verifier.searches.results import Searched

BUDGET = 200
_SHRINK_TRIES = 10  # times the budget


@dataclass(frozen=True)
class Question:
    """Does this property fail on an instance?"""

    definition: Definition
    variant: str | None
    heuristic: Heuristic | None
    name: str
    limits: Limits
    repeats: int = 1

    def case(self, instance: Instance) -> Case:
        return Case(self.definition, instance, self.variant, self.heuristic)

    def __call__(self, instance: Instance) -> bool | None:
        """None for an instance without a solution."""
        case = self.case(instance)
        try:
            engine = self.limits.plan(case, self.repeats)
            return DECIDE[self.name](landscape_of(case, engine, self.repeats > 1)) is not None
        except NoSolutionError:
            return None


def search_size(
    question: Question, problem: type, n: int, seed: int, budget: int, workers: Workers
) -> tuple[Searched, Instance | None]:
    """Finite families are exhausted. Otherwise: the smallest instances, then Hypothesis."""
    # A heuristic may break ties by a node's number, whatever the encoding declares.
    definition = (
        replace(question.definition, label_free=False)
        if question.heuristic
        else question.definition
    )
    every = families(definition, problem, n)
    if every:
        verify_label_free(replace(question, definition=definition).case(every[0].simplest), n)
    finite = bool(every) and not every[0].unknowns
    question = replace(question, repeats=1 if finite else budget)
    ordered = _ascending(every, len(every) if finite else budget)
    answers = []
    for instance, fails in zip(ordered, workers.map(question, ordered, f"searching n = {n}")):
        answers.append(fails)
        if fails:
            return Searched(n, len(answers) - answers.count(None), finite, True, True), instance
    tried = len(answers) - answers.count(None)
    if finite or (ordered and not tried):
        return Searched(n, tried, finite, False, False), None

    known = {compact(instance_to_json(instance)) for instance in ordered}
    found, sampled = sample(question, _strategy(every, problem, n), seed, budget, known)
    smallest = False
    if found is not None and len(every) == 1:  # go on with the ascending order, to prove it least
        more = _ascending(every, budget * _SHRINK_TRIES)
        smaller = [i for i in more[budget:] if simplicity(i) < simplicity(found)]
        answered = zip(smaller, workers.map(question, smaller, "shrinking"))
        least = next((instance for instance, fails in answered if fails), None)
        smallest = least is not None or simplicity(found) <= simplicity(more[-1])
        found = found if least is None else least
    return Searched(n, tried + sampled, False, found is not None, smallest), found


def _ascending(every: list[Family], most: int) -> list[Instance]:
    if len(every) == 1:
        return every[0].first(most)
    return list(
        islice(heapq.merge(*(family.ascending() for family in every), key=simplicity), most)
    )


def _strategy(every: list[Family], problem: type, n: int) -> Any:
    from hypothesis import strategies as st

    def filled(family: Family, top: int) -> Any:
        size = family.unknowns
        return st.lists(st.integers(1, top), min_size=size, max_size=size).map(family.instance)

    ways = []
    if every:  # small numbers make ties, large ones avoid them
        chosen = st.tuples(st.sampled_from(every), st.sampled_from([4, 16, 100, 10_000]))
        ways.append(chosen.flatmap(lambda choice: filled(*choice)))
    if hook(problem, "random") or not every:
        ways.append(
            st.randoms(use_true_random=False).map(lambda rng: random_instance(problem, n, rng))
        )
    return st.one_of(ways)


def sample(
    fails: Callable[[Instance], bool | None], strategy: Any, seed: int, budget: int, known: set[str]
) -> tuple[Instance | None, int]:
    """The smallest failure that Hypothesis meets while it shrinks, and how many were new."""
    import hypothesis

    answers: dict[str, bool | None] = {}
    failures: list[Instance] = []
    errors: list[BaseException] = []

    class Found(Exception):
        pass

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=budget,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
        report_multiple_bugs=False,
    )
    @hypothesis.given(strategy)
    def attempt(instance: Instance) -> None:
        key = compact(instance_to_json(instance))
        if (
            key not in answers
            and key not in known
            and not errors
            and len(answers) < budget * _SHRINK_TRIES
        ):
            progress.done += 1
            try:
                answers[key] = fails(instance)
            except Exception as error:  # not a failure to shrink, but an error to report
                errors.append(error)
            if answers.get(key):
                failures.append(instance)
        if answers.get(key):
            raise Found

    with stage("sampling", budget) as progress, _without_local_constants(), suppress(Found):
        try:
            attempt()
        except hypothesis.errors.HypothesisException as error:
            raise InputError(f"cannot draw instances: {error}") from None
    if errors:
        raise errors[0]
    return min(failures, key=simplicity, default=None), sum(a is not None for a in answers.values())


@contextmanager
def _without_local_constants() -> Iterator[None]:
    """Hypothesis also draws literals from whichever modules are loaded, and caches them on disk.

    A search would then depend on its engine and workers, and litter the user's folder. There is
    no setting for this, so it is switched off from inside, in the versions that have it.
    """
    from unittest import mock

    from hypothesis.internal.conjecture import providers

    inside: Any = providers
    if not hasattr(inside, "_get_local_constants"):
        yield
        return
    inside.CONSTANTS_CACHE.cache.clear()
    try:
        with mock.patch.object(inside, "_get_local_constants", inside.Constants):
            yield
    finally:
        inside.CONSTANTS_CACHE.cache.clear()
