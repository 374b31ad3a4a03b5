"""Building a structure, once for all instances of a size where the costs do not enter it."""

from collections.abc import Callable
from typing import Any

from verifier.engines.questions import Structure
from verifier.model.case import Case
from verifier.model.errors import InputError
from verifier.model.opaque import Inspected, Opaque, fits_template
from verifier.model.problem import hook, instance_to_json

_SPOT_CHECKS = 10
_shared: dict[Any, tuple[Any, Structure] | None] = {}


def build(case: Case, engine: str) -> Structure:
    """The engines are imported here, so that a run loads only the libraries that it uses."""
    if engine == "networkx":
        from verifier.engines.explicit import GraphStructure

        return GraphStructure(case)
    if engine == "compiled":
        from verifier.engines.compiled.layouts import compiled_structure

        return compiled_structure(case)
    from verifier.engines.symmetric.landscape import SymmetricStructure

    return SymmetricStructure(case)


def build_blind(case: Case, engine: str, template: Callable[[Any], Any]) -> Structure | None:
    """The structure of ``template(number)`` for all positive numbers; None if it reads them."""
    try:
        return build(Case(case.definition, template(Opaque), case.variant), engine)
    except (Inspected, InputError):  # a real error shows again when the case itself is built
        return None


def build_shared(case: Case, engine: str) -> Structure:
    """Like ``build``, but reusing the last structure for another instance of the same template."""
    template = hook(type(case.instance), "template")
    if not template:
        return build(case, engine)
    key = case.definition.token, type(case.instance).__qualname__, case.variant, case.n, engine
    if key not in _shared:
        _shared.clear()
        structure = build_blind(case, engine, lambda number: template(case.n, number))
        pattern = instance_to_json(template(case.n, Opaque)) if structure else None
        _shared[key] = (pattern, structure) if structure else None
    if shared := _shared[key]:
        pattern, structure = shared
        if fits_template(pattern, instance_to_json(case.instance)) and _agrees(structure, case):
            return structure
    return build(case, engine)


def forget_shared() -> None:
    _shared.clear()


def _agrees(structure: Structure, case: Case) -> bool:
    """A spot check, against code that tells opaque numbers from real ones by their type."""
    firsts = structure.covers.first_code
    return structure.first_disagreement(case, firsts[:: len(firsts) // _SPOT_CHECKS + 1]) is None
