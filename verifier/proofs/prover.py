"""Deciding the properties for all instances of one size, by the cheapest method that applies."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any

from verifier.engines.dispatch import build, build_blind
from verifier.engines.planning import Limits
from verifier.engines.questions import Landscape, Structure
from verifier.model.case import Case
from verifier.model.claims import NO_TRAPS, PROPERTIES, STRUCTURAL
from verifier.model.encoding import Definition
from verifier.model.errors import LimitError, NoSolutionError
from verifier.model.problem import Instance, hook, seeded_instance
from verifier.model.results import Verdict, subject_of
from verifier.model.values import counted
from verifier.parallel import Workers
from verifier.proofs.every_cost import Blocks
from verifier.proofs.families import Family, families
from verifier.proofs.label_free import verify_label_free
from verifier.proofs.results import Proof, ProofResult
from verifier.properties.definitions import DECIDE
from verifier.properties.verdicts import check_case, held_to, landscape_of

TIMEOUT = 60.0
MAX_CODES = 2_000_000  # the proofs go through every code in Python
SAMPLES = 30
METHODS = ("structure", "every cost function", "every graph", "z3", "sampling", "none")


@dataclass(frozen=True)
class Finding:
    """One property on one family."""

    holds: bool | None
    method: str
    instance: Instance = None
    note: str | None = None


@dataclass(frozen=True)
class Prover:
    definition: Definition
    problem: type
    variant: str | None = None
    require: Sequence[str] | None = None
    limits: Limits = Limits()  # noqa: RUF009 - frozen
    timeout: float = TIMEOUT
    seed: int = 0
    names: Sequence[str] = PROPERTIES

    def case(self, instance: Instance) -> Case:
        return Case(self.definition, instance, self.variant)

    def landscape(self, instance: Instance) -> Landscape:
        case = self.case(instance)
        return landscape_of(case, self.limits.plan(case))

    def __call__(self, family: Family) -> dict[str, Finding] | None:
        """None for a family whose instances have no solution."""
        try:
            if family.unknowns:
                return _FamilyProof(self, family).findings()
            land = self.landscape(family.simplest)
        except NoSolutionError:
            return None
        except LimitError as error:
            return dict.fromkeys(self.names, Finding(None, "none", note=str(error)))
        holding = {name: DECIDE[name](land) is None for name in self.names}
        method = "every graph" if hook(self.problem, "on_graph") else "structure"
        return {name: Finding(holds, method, family.simplest) for name, holds in holding.items()}

    def sampled(
        self, instances: Iterable[Instance], names: Sequence[str], why: str
    ) -> dict[str, Finding]:
        """No method applies. A failing instance still refutes; finding none proves nothing."""
        found: dict[str, Finding] = {}
        for instance in instances:
            try:
                land = self.landscape(instance)
            except NoSolutionError:
                continue
            failing = (name for name in names if name not in found and DECIDE[name](land))
            found |= {name: Finding(False, "sampling", instance) for name in failing}
            if len(found) == len(names):
                break
        undecided = Finding(
            None, "none", note=f"{why}; {SAMPLES} sampled instances did not refute it"
        )
        return {name: found.get(name, undecided) for name in names}

    def prove_sizes(self, sizes: Sequence[int], workers: Workers) -> Iterator[ProofResult | None]:
        """None for a size at which no instance has a solution."""
        by_size = [families(self.definition, self.problem, n) for n in sizes]
        for n, every in zip(sizes, by_size):
            if every:
                with suppress(NoSolutionError):
                    self.limits.plan(self.case(every[0].simplest))
                verify_label_free(self.case(every[0].simplest), n)
        findings = workers.map(self, [family for every in by_size for family in every], "proving")
        for n, every in zip(sizes, by_size):
            examples = [family.simplest for family in every]
            found = list(islice(findings, len(every)))
            if not every:
                examples = [seeded_instance(self.problem, n, self.seed, i) for i in range(SAMPLES)]
                found = [self.sampled(examples, self.names, "the problem has no template")]
            solvable = [(self.case(i), one) for i, one in zip(examples, found) if one is not None]
            if not solvable:
                yield None
                continue
            scope, example = self._scope(n, every), solvable[0][0]
            proofs = {
                name: self._joined(name, [(case, one[name]) for case, one in solvable], scope)
                for name in self.names
            }
            yield ProofResult(**subject_of(example), case=example, properties=proofs)

    def _scope(self, n: int, every: list[Family]) -> str:
        if own := hook(self.problem, "scope"):
            return str(own(n))
        if hook(self.problem, "on_graph"):
            kind = "non-isomorphic" if self.definition.label_free else "labelled"
            numbers = ", with any positive numbers" if every[-1].unknowns else ""
            return f"all {counted(len(every), f'{kind} graph')} on {counted(n, 'node')}{numbers}"
        return f"all instances of size {n}" + (" with positive numbers" if every else "")

    def _joined(self, name: str, found: list[tuple[Case, Finding]], scope: str) -> Proof:
        """The verdict over all families. A failure that no erratum excuses is shown first."""
        claimed = any(name in held_to(case, self.require) for case, _ in found)
        failures = [one for _, one in found if one.holds is False]
        unknown = [(case, one) for case, one in found if one.holds is None]
        if failures:
            shown = min(failures, key=lambda one: self._leniency(name, self.case(one.instance)))
            lenient = self._leniency(name, self.case(shown.instance))
            # An excused failure must not hide a family on which the claim is still open.
            if not (lenient and any(name in held_to(case, self.require) for case, _ in unknown)):
                note = (
                    f"fails on {len(failures)} of the {len(found)} graphs"
                    if len(found) > 1
                    else None
                )
                return self._refuted(name, shown, scope, note)
        if unknown:
            return Proof(
                holds=None, claimed=claimed, method="none", scope=scope, note=unknown[0][1].note
            )
        method = max((one.method for _, one in found), key=METHODS.index)
        return Proof(holds=True, claimed=claimed, method=method, scope=scope)

    def _leniency(self, name: str, case: Case) -> int:
        if name not in held_to(case, self.require):
            return 2
        return int(
            self.require is None
            and bool(self.definition.erratum(name, case.instance, self.variant))
        )

    def _refuted(self, name: str, shown: Finding, scope: str, note: str | None) -> Proof:
        case = self.case(shown.instance)
        result = check_case(case, self.limits.plan(case), self.require)
        verdict: Verdict = result.properties[name]
        assert verdict.holds is False
        witness = replace(result, case=case)
        return Proof(
            **vars(verdict),
            method=shown.method,
            scope=scope,
            instance=result.instance,
            note=note,
            witness=witness,
        )


class _FamilyProof:
    """The instances of one template, whose numbers range over the positive reals."""

    def __init__(self, prover: Prover, family: Family) -> None:
        self._prover, self._family = prover, family
        self._case = prover.case(family.simplest)
        self._found: dict[str, Finding] = {}

    def _samples(self) -> Iterable[Instance]:
        rng = Random(self._prover.seed)
        for turn in range(SAMPLES):
            top = (1, 3, 10, 100, 1000)[min(turn, 1 + turn % 4)]
            yield self._family.instance(rng.choices(range(1, top + 1), k=self._family.unknowns))

    def findings(self) -> dict[str, Finding]:
        prover, limits = self._prover, self._prover.limits
        engine = Limits(limits.engine, limits.max_codes or MAX_CODES).plan(self._case)
        engine = "compiled" if engine == "symmetric" else engine
        structure = build_blind(self._case, engine, self._family.template)
        if structure is None or not self._is_the_real_structure(structure, engine):
            return prover.sampled(
                self._samples(), prover.names, "the covers or moves depend on the numbers"
            )
        self._structure, land = structure, structure.landscape(self._case)
        # R2 comes last, to use what is known by then.
        for name in sorted(prover.names, key=lambda name: name == "R2"):
            if name in STRUCTURAL:
                self._found[name] = Finding(
                    DECIDE[name](land) is None, "structure", self._case.instance
                )
            elif name in self._blocks.for_every_cost:
                self._found[name] = Finding(True, "every cost function")
            else:
                self._found[name] = self._by_solver(name)
        return self._found

    def _is_the_real_structure(self, blind: Structure, engine: str) -> bool:
        """Built without seeing a number, and equal to the one built from real numbers."""
        numbers = Random(0).choices(range(1, 1000), k=self._family.unknowns)
        case = self._prover.case(self._family.instance(numbers))
        real = build(case, engine)

        def outline(built: Structure) -> tuple[Any, ...]:
            covers = built.covers
            return built.codes, built.edges, covers.solutions, covers.covers, covers.first_code

        if outline(blind) != outline(real):
            return False
        self._positions = [real.position(code) for code in case.encoding.space]
        return all(
            blind.cover_number(y) == real.cover_number(y)
            and blind.neighbours(y) == real.neighbours(y)
            for y in self._positions
        )

    @cached_property
    def _blocks(self) -> Blocks:
        return Blocks(self._structure, self._positions)

    @cached_property
    def _solver(self) -> Any:
        from verifier.proofs.solver import Solver

        return Solver(self._family, self._blocks, self._prover.timeout)

    def _fails(self, name: str, instance: Instance) -> bool:
        return DECIDE[name](self._prover.landscape(instance)) is not None

    def _by_solver(self, name: str) -> Finding:
        from verifier.proofs.solver import UndecidedError

        if name == "R2":
            known = [self._found.get(other) for other in (NO_TRAPS, "R1")]
            if known[0] and known[0].holds is False and self._fails(name, known[0].instance):
                return known[0]
            if all(one and one.holds for one in known):  # every descent ends in the one plateau
                return Finding(True, "z3", note="no trap and one optimal plateau")
        try:
            unconfirmed = False
            for instance in self._solver.counterexamples(name):
                if self._fails(name, instance):
                    return Finding(False, "z3", self._shrunk(name, instance))
                unconfirmed = True
            if not unconfirmed:
                return Finding(True, "z3")
            why = "check did not confirm z3's model"
        except UndecidedError as error:
            why = str(error)
        return self._prover.sampled(self._samples(), [name], why)[name]

    def _shrunk(self, name: str, instance: Instance) -> Instance:
        """The very smallest if it comes early, so that few reports depend on z3's choice."""
        tries = max(1, min(300, 100_000 // self._structure.codes))
        for smaller in self._family.first(tries):
            if DECIDE[name](self._structure.landscape(self._prover.case(smaller))):
                return smaller
        return instance
