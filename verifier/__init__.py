"""Decide exactly whether an encoding of a fitness landscape can trap local search.

The names here, in ``verifier.problems`` and in ``verifier.testing`` are the public API.
"""

from verifier.api.cases import read_instances
from verifier.api.checking import check, encoded_graph
from verifier.api.replaying import replay
from verifier.api.sweeping import prove, search
from verifier.api.walking import walk
from verifier.model.claims import Claim, Erratum
from verifier.model.encoding import Encoding, encoding
from verifier.model.errors import InputError, LimitError
from verifier.model.kernel import kernel
from verifier.model.spaces import Permutations, Product, Space, Subsets, Words
from verifier.render.report import Report

__all__ = [
    "Claim",
    "Encoding",
    "Erratum",
    "InputError",
    "LimitError",
    "Permutations",
    "Product",
    "Report",
    "Space",
    "Subsets",
    "Words",
    "check",
    "encoded_graph",
    "encoding",
    "kernel",
    "prove",
    "read_instances",
    "replay",
    "search",
    "walk",
]
