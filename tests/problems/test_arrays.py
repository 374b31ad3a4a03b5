"""A landscape in arrays equals the one in tuples."""

import pickle
from dataclasses import replace
from itertools import combinations
from random import Random

import numpy as np
import pytest

from verifier import LimitError, Subsets, check, read_instances
from verifier.problems import Clique, Landscape, genotypes

pytestmark = pytest.mark.filterwarnings("ignore::verifier.model.errors.VerifierWarning")

# Ties, other spellings of one number, and numbers that doubles cannot tell apart or hold.
VALUES = ["1", "1.0", "0.1", "0.10000000000000000001", "-2e0", "1/3", "1e400", "2e400", "1e-400"]


@pytest.mark.parametrize(
    ("sites", "letters"), [(1, "AC"), (4, "01"), (3, "ACGÜ"), (9, "ACG"), (90, "AC")]
)
@pytest.mark.parametrize("seed", range(4))
def test_arrays_stand_for_the_tuples(tmp_path, monkeypatch, sites, letters, seed):
    monkeypatch.setattr(genotypes, "SMALL", 0)
    rng, words = Random(seed), [letters[0] * sites, letters[1] * sites]
    for _ in range(60):
        word, site = rng.choice(words), rng.randrange(sites)
        words.append(word[:site] + rng.choice(letters) + word[site + 1 :])
    words = list(dict.fromkeys(words))
    values = rng.choices(VALUES, k=len(words))
    path = tmp_path / "table.csv"
    path.write_text("seq,fitness\n" + "".join(map("{},{}\n".format, words, values)), "utf-8")
    pairs = combinations(range(len(words)), 2)
    edges = [(i, j) for i, j in pairs if sum(map(str.__ne__, words[i], words[j])) == 1]
    right, (found,) = Landscape(values, edges, words, True), read_instances(path)

    assert found.solutions() is found.genotypes is not None
    assert found == right == pickle.loads(pickle.dumps(found))
    assert (hash(found), repr(found), found.to_json()) == (
        hash(right),
        repr(right),
        right.to_json(),
    )
    assert (found.edges[-1], found.costs[::-2]) == (right.edges[-1], right.costs[::-2])
    assert found.first(2) == right.first(2)
    assert found.optimum() == max(right.costs)
    assert replace(found, maximize=False).optimum() == min(right.costs)
    for point in range(right.n):
        assert found.solutions().neighbours(point) == right.solutions().neighbours(point)
    assert (
        check("direct", found).results[0].trap_list == check("direct", right).results[0].trap_list
    )


def test_too_many_neighbours_are_over_a_limit():
    with pytest.raises(LimitError, match="pairs of neighbours"):
        len(genotypes.Genotypes(np.arange(30_000).reshape(1, -1)).edges)


def test_the_cliques_of_a_large_graph_are_those_of_the_definition():
    rng = Random(0)
    graph = Clique(70, [pair for pair in combinations(range(70), 2) if rng.random() < 0.15])
    found = graph.solutions()
    plain = Subsets(range(70), can_add=lambda c: lambda v: c <= graph.adjacent[v], nonempty=True)
    assert list(found) == list(plain)
    assert all(found.neighbours(clique) == plain.neighbours(clique) for clique in plain)
