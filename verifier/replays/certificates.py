"""Confirming counterexamples from the definitions alone.

This module calls the encoding's cover and neighbour functions and the problem's cost, and uses no
engine and no speed hint. A claim about all codes is confirmed by going through all codes.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from itertools import islice
from typing import Any

from verifier.model.case import Case
from verifier.model.claims import NO_TRAPS
from verifier.model.costs import Cost
from verifier.model.errors import LimitError, users_code
from verifier.model.spaces.space import Space
from verifier.model.spaces.words import Words
from verifier.model.values import Json, compact, plain

MAX_CODES = 1_000_000


class RejectedError(Exception):
    """A step of a certificate does not stand."""


def _require(condition: object, broken: str) -> None:
    if not condition:
        raise RejectedError(broken)


def _part(data: Json, key: str, kind: type = object) -> Json:
    _require(isinstance(data, dict) and key in data, f"the counterexample lacks {key!r}")
    _require(isinstance(data[key], kind), f"{key!r} is not a {kind.__name__}")
    return data[key]


class Replay:
    def __init__(self, case: Case, limit: int = MAX_CODES) -> None:
        self._case, self._space, self._limit = case, case.encoding.space, limit
        self._show = case.show_code
        self._f = cache(case.f)
        self._cost = cache(self._cost_of)

    def confirm(self, name: str, witness: Json) -> None:
        """Raises RejectedError with the step that broke, or LimitError."""
        steps: dict[str, Callable[[Json], object]] = {
            "Y0": self._y0,
            "Y1": self._y1,
            "Y2": self._y2,
            "Y3": self._y3,
            "F0": self._f0,
            "R1": self._r1,
            "R2": self._r2,
            "R3": self._r3,
            NO_TRAPS: self._trap,
            # Facts that refute a remark of the paper rather than one of the nine properties.
            "cover": self._stated_cover,
            "optimal-cover": self._optimal_cover,
            "no-path": self._no_path,
            "no-smaller-neighbour": self._no_smaller_neighbour,
        }
        _require(name in steps, "there is no such property")
        with users_code(lambda: f"replaying {name}"):
            try:
                steps[name](witness)
                return
            except RejectedError as error:
                rejection = error
        raise rejection

    def _listed(self, space: Space[Any], noun: str) -> list[Any]:
        members = [] if space.size.count > self._limit else list(islice(space, self._limit + 1))
        if max(space.size.count, len(members)) > self._limit:
            raise LimitError(f"needs all the {noun}, more than {self._limit:,} (see --max-codes)")
        return members

    @cached_property
    def _codes(self) -> list[Any]:
        return self._listed(self._space, "codes")

    @cached_property
    def _solutions(self) -> dict[str, Any]:
        return {compact(plain(x)): x for x in self._listed(self._case.solutions, "solutions")}

    @cached_property
    def _code_named(self) -> dict[str, Any]:
        return {compact(plain(code)): code for code in self._codes}

    @cached_property
    def _covers(self) -> set[frozenset[Any]]:
        return set(map(self._cover, self._codes))

    @cached_property
    def _optimum(self) -> Cost:
        return min(map(self._f, self._solutions.values()))

    def _code(self, data: Json) -> Any:
        space = self._space
        if isinstance(space, Words):  # a word can be read without listing the others
            letters = {compact(plain(letter)): letter for letter in space.alphabet}
            spelt = list(map(compact, data)) if isinstance(data, list) else ["?"]
            _require(
                len(spelt) == space.length and {*spelt} <= {*letters}, f"{compact(data)} is no code"
            )
            word = tuple(letters[letter] for letter in spelt)
            _require(not space.where or space.where(word), f"{compact(data)} is no code")
            return word
        _require(compact(data) in self._code_named, f"{compact(data)} is no code")
        return self._code_named[compact(data)]

    def _solution(self, data: Json) -> Any:
        _require(compact(data) in self._solutions, f"{compact(data)} is no solution")
        return self._solutions[compact(data)]

    def _cover(self, code: Any) -> frozenset[Any]:
        return frozenset(self._case.cover(code))

    def _cost_of(self, code: Any) -> Cost:
        cover: Iterable[Any] = self._cover(code)
        if cover and self._case.choose:
            chosen = self._case.choose(code)
            _require(chosen in cover, f"the heuristic leaves the cover of {self._show(code)}")
            cover = [chosen]
        return min(map(self._f, cover), default=math.inf)

    def _is_optimal(self, code: Any) -> bool:
        """No code can be cheaper than the optimum of f, which usually saves listing them."""
        return self._cost(code) == self._optimum or self._cost(code) == self._least

    @cached_property
    def _least(self) -> Cost:
        return min(map(self._cost, self._codes))

    def _closure(self, start: Any, allowed: Callable[[Cost, Cost], bool]) -> set[Any]:
        """Everything that moves of the allowed kind lead to."""
        closed, layer = {start}, {start}
        while layer:
            moves = ((y, z) for y in layer for z in self._space.neighbours(y) if z not in closed)
            layer = set()
            for y, z in moves:
                if allowed(self._cost(y), self._cost(z)):
                    layer.add(z)
                    closed.add(z)
                    if len(closed) > self._limit:
                        raise LimitError(f"needs more than {self._limit:,} codes (see --max-codes)")
        return closed

    def _stated_cost(self, code: Any, stated: Json) -> None:
        actual = self._case.reported(self._cost(code))
        _require(actual == stated, f"{self._show(code)} costs {actual}, not {stated}")

    def _stated_cover(self, covered: Json) -> frozenset[Any]:
        code = self._code(_part(covered, "code"))
        stated = frozenset(map(self._solution, _part(covered, "cover", list)))
        _require(stated == self._cover(code), f"the cover of {self._show(code)} is not as stated")
        return stated

    def _stated_plateau(self, stated: Json) -> tuple[Any, set[Any]]:
        codes = list(map(self._code, _part(stated, "codes", list)))
        _require(codes, "the plateau lists no code")
        self._stated_cost(codes[0], _part(stated, "cost"))
        if (size := _part(stated, "size", int)) > self._limit:
            self._listed(self._space, "codes")
        plateau = self._closure(codes[0], lambda here, there: here == there)
        _require(plateau.issuperset(codes), "the listed codes do not lie in one plateau")
        _require(len(plateau) == size, f"the plateau has {len(plateau)} codes, not {size}")
        return codes[0], plateau

    def _none_alone(self, solutions: set[Any], witness: Json) -> None:
        meeting = [cover for cover in self._covers if not cover.isdisjoint(solutions)]
        _require(all(len(cover) > 1 for cover in meeting), "a code does cover that solution alone")
        stated = _part(witness, "smallest_cover")
        _require((stated is None) == (not meeting), "the smallest cover is not as stated")
        if stated is not None:
            cover = self._stated_cover(stated)
            smallest = cover in meeting and len(cover) == min(map(len, meeting))
            _require(smallest, "that is not the smallest cover with the solution")

    def _y0(self, witness: Json) -> None:
        code = self._code(_part(witness, "code"))
        _require(not self._cover(code), f"the cover of {self._show(code)} is not empty")

    def _y1(self, witness: Json) -> None:
        solution = self._solution(_part(witness, "solution"))
        _require(all(solution not in cover for cover in self._covers), "a code covers the solution")

    def _y2(self, witness: Json) -> None:
        self._none_alone({self._solution(_part(witness, "solution"))}, witness)

    def _y3(self, witness: Json) -> None:
        cover = self._stated_cover(_part(witness, "largest_cover"))
        _require(
            self._solution(_part(witness, "solution")) not in cover, "the cover has the solution"
        )
        _require(len(cover) == max(map(len, self._covers)), "another cover is larger")

    def _optima(self) -> set[Any]:
        return {x for x in self._solutions.values() if self._f(x) == self._optimum}

    def _f0(self, witness: Json) -> None:
        stated = set(map(self._solution, _part(witness, "optima", list)))
        _require(stated == self._optima(), "the optima of f are not as stated")
        self._none_alone(stated, witness)

    def _r1(self, witness: Json) -> None:
        inside, plateau = self._stated_plateau(_part(witness, "plateau"))
        outside = self._code(_part(witness, "code"))
        for code in (inside, outside):
            _require(self._is_optimal(code), f"{self._show(code)} is not optimal")
        _require(outside not in plateau, f"{self._show(outside)} is in the plateau")

    def _r2(self, witness: Json) -> None:
        if isinstance(witness, dict) and "trap" in witness:
            self._trap(witness)
            return
        optima = self._optima()
        optimal = [code for code in self._codes if self._cost(code) == self._least]
        exact = [y for y in optimal if len(cover := self._cover(y)) == 1 and cover <= optima]
        candidates, refuted = set(exact or optimal), set[Any]()
        for pair in _part(witness, "unreached", list):
            target, code = self._code(_part(pair, "candidate")), self._code(_part(pair, "code"))
            _require(target in candidates, f"{self._show(target)} is no candidate for ŷ")
            _require(self._cost(code) != self._least, f"{self._show(code)} is optimal")
            below = self._closure(code, lambda here, there: there <= here)
            _require(target not in below, f"{self._show(code)} does reach {self._show(target)}")
            refuted |= self._closure(target, lambda here, there: here == there)
        _require(candidates <= refuted, "a plateau with a candidate for ŷ is not refuted")

    def _r3(self, witness: Json) -> None:
        cover, code = self._stated_cover(witness), self._code(witness["code"])
        _require(len(cover) < len(self._solutions), f"the cover of {self._show(code)} is X")
        around, stated = self._space.neighbours(code), _part(witness, "neighbours", list)
        for z in around:
            _require(not cover < self._cover(z), f"the neighbour {self._show(z)} covers more")
        for neighbour in stated:
            self._stated_cover(neighbour)
        listed = {self._code(neighbour["code"]) for neighbour in stated}
        _require(listed == set(around), "the neighbours are not as stated")

    def _trap(self, witness: Json) -> None:
        inside, trap = self._stated_plateau(_part(witness, "trap"))
        level, stated = self._cost(inside), _part(witness, "cheaper")
        around = sorted({self._cost(z) for y in trap for z in self._space.neighbours(y)} - {level})
        _require(not around or around[0] > level, "the plateau has a cheaper neighbour")
        as_stated = list(map(self._case.reported, around)) == _part(witness, "costs_around")
        _require(as_stated, "the costs around the trap are not as stated")
        cheaper = self._code(_part(stated, "code"))
        _require(self._cost(cheaper) < level, f"{self._show(cheaper)} is not cheaper than the trap")
        self._stated_cost(cheaper, _part(stated, "cost"))

    def _optimal_cover(self, witness: Json) -> None:
        self._stated_cover(witness)
        _require(self._is_optimal(self._code(witness["code"])), "the code is not optimal")

    def _no_path(self, witness: Json) -> None:
        code, target = self._code(_part(witness, "code")), self._code(_part(witness, "target"))
        _require(self._cost(target) <= self._cost(code), "the target is dearer")
        below = self._closure(code, lambda here, there: there <= here)
        _require(target not in below, f"{self._show(code)} does reach {self._show(target)}")

    def _no_smaller_neighbour(self, witness: Json) -> None:
        cover = self._stated_cover(witness)
        _require(any(other < cover for other in self._covers), "no smaller cover exists")
        for z in self._space.neighbours(self._code(witness["code"])):
            _require(not self._cover(z) < cover, f"the neighbour {self._show(z)} covers less")
