"""The bundled problems. An object of one of these classes is an instance."""

from verifier.problems.clique import Clique
from verifier.problems.landscape import Landscape
from verifier.problems.matching import Matching
from verifier.problems.npp import NumberPartitioning
from verifier.problems.table import Table
from verifier.problems.tsp import TravellingSalesman

__all__ = ["Clique", "Landscape", "Matching", "NumberPartitioning", "Table", "TravellingSalesman"]

BY_NAME: dict[str, type] = {
    problem.problem_name: problem
    for problem in (NumberPartitioning, TravellingSalesman, Matching, Clique, Landscape, Table)
}
