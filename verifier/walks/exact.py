"""The adaptive walk as a Markov chain: whether and when it reaches an optimal code.

With d the degree of a code y and z ranging over its neighbours that are no dearer,

    Σ (t(y) - t(z)) = d    for the expected steps t,
    Σ (h(y) - h(z)) = 0    for the probability h of ending at an optimal code.

A walk never rises, so these are solved one cost level at a time, from below. Each level's matrix
is symmetric and positive definite. Whether h is 1 and t is finite is decided exactly, by the
traps; only the values are floating point.
"""

from itertools import pairwise
from typing import Any

from verifier.engines.questions import Landscape
from verifier.model.case import Case
from verifier.model.errors import LimitError
from verifier.model.problem import instance_to_json
from verifier.model.results import subject_of
from verifier.properties.verdicts import landscape_of
from verifier.walks.results import ExactWalkResult

_DIRECT_UP_TO = 500
_DIGITS = 10


def exact_walk(case: Case, shared: bool = False) -> ExactWalkResult:
    land = landscape_of(case, "networkx", shared)
    mean = float(f"{_solve(land).mean():.{_DIGITS}g}")
    levels = land.ranking.levels
    return ExactWalkResult(
        **subject_of(case),
        instance=instance_to_json(case.instance),
        maximize=case.maximize,
        optimum=case.reported(levels[min(land.ranking.of_solution)]),
        least_cost=case.reported(levels[land.least]),
        codes=land.structure.codes,
        traps=land.traps,
        hit_probability=mean if land.traps else 1.0,
        expected_steps=None if land.traps else mean,
    )


def _solve(land: Landscape) -> Any:
    """h for each code if there are traps, else t."""
    import numpy as np
    from scipy import sparse
    from scipy.sparse.linalg import cg, spsolve

    codes = range(land.structure.codes)
    rank = np.array([land.rank(y) for y in codes])
    rows = [land.structure.neighbours(y) for y in codes]
    degree = np.array([len(row) for row in rows])
    source, target = np.repeat(codes, degree), np.array([z for row in rows for z in row], np.int64)
    accepted = rank[target] <= rank[source]
    entries = np.ones(accepted.sum()), (source[accepted], target[accepted])
    moves: Any = sparse.csr_array(entries, shape=(len(codes), len(codes)))

    value = (rank == land.least) * float(bool(land.traps))
    free = rank != land.least
    free[[y for trap in land.trap_plateaus() for y in land.plateau(trap)]] = False
    order = np.flatnonzero(free)[np.argsort(rank[free], kind="stable")]
    cuts = [0, *np.flatnonzero(np.diff(rank[order])) + 1, len(order)] if len(order) else []
    for level in (order[a:b] for a, b in pairwise(cuts)):
        out = moves[level]
        matrix = (sparse.diags_array(out.sum(axis=1)) - out[:, level]).tocsc()
        known = out @ value + (0 if land.traps else degree[level])
        if len(level) <= _DIRECT_UP_TO:
            value[level] = spsolve(matrix, known)
        else:  # elimination would fill these matrices in
            value[level], unfinished = cg(matrix, known, rtol=1e-13)
            if unfinished:
                raise LimitError("the linear system of the walk did not converge")
    return value
