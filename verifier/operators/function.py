"""A user's random function: its exact outcomes, or one sample of it."""

import inspect
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import cycle, islice
from random import Random
from typing import Any, NoReturn

import numpy as np

from verifier.model.by_value import frozen, thawed
from verifier.model.errors import InputError, users_code, users_line, warn
from verifier.model.paths import UnrepeatableError
from verifier.model.values import some
from verifier.operators.exploring import Outcomes, explore
from verifier.operators.numpy_draws import GeneratorDraws, RandomStateDraws
from verifier.operators.python_draws import PythonDraws
from verifier.operators.run import SPARE, Cut, Run
from verifier.operators.scripted import Script, shown
from verifier.operators.stand_ins import running
from verifier.operators.survey import Survey
from verifier.operators.two_way import TwoWayRandom
from verifier.operators.watch import watched

_FIRST_REPEATS = 50  # runs that are made twice at first, to catch randomness from elsewhere
_WATCHED_SAMPLES = 50  # watching costs more than most operators do
_SPARE_BITS = np.random.PCG64(0)
_SPARE_GENERATOR, _SPARE_STATE = (
    np.random.Generator(_SPARE_BITS),
    np.random.RandomState(_SPARE_BITS),
)
_RANDINT = (
    "rng.randint(a, b) includes b, as Python's does. If numpy's is meant, which does not, "
    "write rng.integers(a, b) or annotate the argument as rng: np.random.RandomState"
)


class _FailedRunError(Exception):
    """Holds the function's error and the answers that led to it."""


class RandomFunction:
    """``function(*codes, rng)``. The codes and the results are frozen values."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._survey, self._script = function, Survey(function), Script()
        self._rng = self._sampler = TwoWayRandom(PythonDraws(self._script, SPARE))
        self._rng.generator = GeneratorDraws(self._script, _SPARE_GENERATOR)
        self._rng.random_state = RandomStateDraws(self._script, _SPARE_STATE)
        self._rng.excludes_high = _asks_for_random_state(function)
        self._repeats, self._samples, self._loops = _FIRST_REPEATS, 0, False
        self.ways = 0  # that the last call of ``outcomes`` followed
        self._answers: dict[Any, list[int]] = {}

    def outcomes(self, *codes: Any, effort: int | None = None) -> Outcomes:
        """With ``effort``, a number of draws, a loop is left once it gives nothing new."""
        found = watched(partial(self._explore, codes, effort), self._survey, [_SPARE_BITS])
        self._repeats, self._loops = 1, self._loops or bool(found.unexplored)
        if self._rng.included_high and self._rng.answered_as_numpy:
            warn(f"the operator uses rng as numpy's RandomState, but {_RANDINT}")
        return found

    def draws_giving(self, result: Any, *codes: Any) -> str:
        """In words, for a result of the last call of ``outcomes``."""
        with self._survey.installed():
            return self._draws(codes, self._answers[result])

    def sample(self, rng: Random, *codes: Any) -> Any:
        """One result, with all draws taken from ``rng``."""
        if (own := self._sampler).python is not rng:
            own = self._sampler = TwoWayRandom(rng)
            own.excludes_high = self._rng.excludes_high
            own.random_state  # noqa: B018 - no generator can be made while the operator runs
        self._samples += 1
        if self._samples > _WATCHED_SAMPLES:
            with self._survey.installed():
                return self._call(codes, own, _refuse)
        bits = own.generator.bit_generator
        states = own.getstate(), bits.state

        def attempt() -> Any:
            own.setstate(states[0])
            bits.state = states[1]
            return self._call(codes, own, _refuse)

        return watched(attempt, self._survey, [rng, bits])

    def prepared(self) -> AbstractContextManager[None]:
        """Makes many samples in a row faster."""
        return self._survey.installed()

    def _call(self, codes: tuple[Any, ...], rng: TwoWayRandom, refuse: Any) -> Any:
        outer, running.now = running.now, (rng, refuse)
        try:
            hash(result := frozen(self._function(*map(thawed, codes), rng)))
            return result
        finally:
            running.now = outer

    def _perform(self, codes: tuple[Any, ...], run: Run) -> Any:
        self._script.current, result = run, None
        try:
            result = self._call(codes, self._rng, run.refuse)
        except Cut:
            pass
        except (Exception, SystemExit) as error:
            run.error = run.error or error
        finally:
            self._script.current = None
        if run.error and not run.is_cut and run.log is None:
            raise _FailedRunError(run.error, run.answers)
        return result

    def _explore(self, codes: tuple[Any, ...], effort: int | None) -> Outcomes:
        perform = partial(self._perform, codes)
        try:
            tally = explore(perform, effort, self._loops)
            self._answers, self.ways = tally.answers, tally.paths
            for result, answers in islice(cycle(reversed(tally.answers.items())), self._repeats):
                if perform(Run.repeating(answers)) != result:
                    raise UnrepeatableError
            return tally.outcomes()
        except UnrepeatableError:
            raise InputError(
                "the operator behaves differently although its draws fall the same way. It keeps "
                "state between calls, has randomness that cannot be scripted, such as the clock's, "
                "or returns objects that are not compared by value"
            ) from None
        except _FailedRunError as failure:
            error, answers = failure.args
        if isinstance(error, InputError) and (place := users_line(error)):
            raise InputError(f"{place}: {error}")
        on = "".join(f" on the code {shown(thawed(code))}" for code in codes)
        advice = ". Begin with code = list(code), to change a copy" * _changes_a_tuple(error)
        with users_code(lambda: f"running the operator{on}, {self._draws(codes, answers)}{advice}"):
            raise error

    def _draws(self, codes: tuple[Any, ...], answers: Sequence[int]) -> str:
        run = Run.repeating(answers)
        run.log, self._rng.included_high = [], False
        self._perform(codes, run)
        draws = [f"{call} gave {shown(gave)}" for call, gave in run.log]
        note = f" (note that {_RANDINT})" * self._rng.included_high
        return f"after {some(draws, len(draws), 12)}{note}" if draws else "before any draw"


def _refuse(cause: str) -> NoReturn:
    raise InputError(cause)


def _changes_a_tuple(error: BaseException) -> bool:
    return isinstance(error, TypeError | AttributeError) and "'tuple' object" in str(error)


def _asks_for_random_state(function: Callable[..., Any]) -> bool:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # a built-in may have no signature
        return False
    return any("RandomState" in str(parameter.annotation) for parameter in parameters)
