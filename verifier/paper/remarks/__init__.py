"""What the paper says about particular encodings, beyond the nine properties."""

from verifier.paper.remarks import cliques, matchings, partitions, squares

STATEMENTS = [
    *squares.STATEMENTS,
    *partitions.STATEMENTS,
    *matchings.STATEMENTS,
    *cliques.STATEMENTS,
]
