"""What the paper says about particular encodings, beyond the nine properties."""

from verifier.paper.remarks import cliques, matchings, partitions, squares
from verifier.paper.remarks.examples import STATEMENTS

__all__ = ["STATEMENTS", "cliques", "matchings", "partitions", "squares"]
