"""The identity encoding on Y_max (section III.B): φ(y) = y."""

from typing import Any

from verifier import Encoding, Subsets, encoding


@encoding("identity-max", label_free=True, claims="all")
def identity_max(problem: Any) -> Encoding[frozenset[Any], Any]:
    """All non-empty sets of solutions, in their Hasse diagram."""
    show = getattr(problem, "show", str)
    return Encoding(
        space=Subsets(problem.solutions(), nonempty=True),
        cover=iter,
        show=lambda subset: "{" + ", ".join(sorted(map(show, subset))) + "}",
    )
