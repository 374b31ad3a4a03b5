"""A user's program, written against the release 6fd9873. It must run unchanged for good."""

import tempfile
from pathlib import Path

from hypothesis import strategies as st
from shelf import PickTwo, slide, swap

import verifier
from verifier import Encoding, Permutations, Product, Subsets, Words, encoding, kernel
from verifier.encodings import npp_forest, npp_prepartition, tsp_subdivision
from verifier.problems import (
    Clique,
    Landscape,
    Matching,
    NumberPartitioning,
    Table,
    TravellingSalesman,
)
from verifier.testing import assert_holds, assert_holds_for_all

NSM = "no-strict-minima"
path = Landscape([1, 2, 0], [(0, 1), (1, 2)], names=["r", "s", "t"], maximize=False)
numbers = NumberPartitioning([8, 7, 6])
cities = TravellingSalesman([[0, 1, 2], [3, 0, 4], [5, 6, 0]])

report = verifier.check("npp-prepartition", [19, 17, 13, 9, 6], engine="networkx", jobs=1)
(result,) = report.results
assert report and report.ok and (report.command, report.exit_status) == ("check", 0)
assert (result.solutions, result.codes, result.edges) == (16, 3125, 31250)
assert result.properties["Y2"].holds is False and result.properties["Y2"].erratum
assert report.to_json()["schema"] == 1 and "Y2" in report.render("markdown")

trapped = verifier.check(["direct", "square"], path, require="nsm")
assert [(trap.name, trap.cost, trap.depth) for trap in trapped.results[0].trap_list] == [
    ("r", 1, 1)
]
assert verifier.check("mmp-sparse", Matching(3, [(0, 1)])).ok
assert verifier.check("mcp-string", Clique(3, [(0, 1)]), variant="greedy").ok
assert verifier.check("table", Table([0, 1], [[0], [1]], [])).exit_status == 1
assert verifier.check("tsp-subdivision", cities, heuristic="nearest").results[0].heuristic_quality
assert len(verifier.check("npp-forest", n=[2, 3], instances=2, seed=1).results) == 4
assert verifier.encoded_graph("npp-forest", numbers).nodes[frozenset()]["cost"] == 5

found = verifier.search(slide, "nsm", up_to=4, budget=50)
assert found.results[0].instance["prices"] == [2, 1, 3]
assert verifier.replay(found, slide).ok
proved = verifier.prove(swap, n=4, timeout=60)
assert proved.ok and proved.results[0].properties[NSM].holds is True
assert abs(verifier.walk("square", path, exact=True).results[0].expected_steps - 16 / 9) < 1e-8
assert verifier.walk("square", path, runs=2, steps=200).results[0].runs[0].gap == 0

with tempfile.TemporaryDirectory() as folder:
    trapped.save(Path(folder, "report.json"))
    assert verifier.replay(Path(folder, "report.json")).ok
    Path(folder, "numbers.txt").write_text("8 7 6")
    assert verifier.read_instances(Path(folder, "numbers.txt"), "npp") == [numbers]

assert npp_prepartition.coarse_grain(numbers, (0, 1, 0))[0].numbers == (14, 7)
assert npp_forest.coarse_grain(numbers, frozenset([(0, 1)]))[0].numbers == (1, 6)
assert tsp_subdivision.coarse_grain(cities, ((0, 1), (2,)))[1]((1, 0)) == (2, 0, 1)


@kernel
def first_letters(words):
    return words[:, 0].copy()


@encoding("spaces", variants={"words": "with a speed hint"})
def spaces(problem, variant):
    if variant:
        return Encoding(Words(range(3), 2), lambda word: word[:1], cover_keys=first_letters)
    space = Product(Permutations(range(3), moves="adjacent"), Subsets("ab", nonempty=True))
    return Encoding(space, decode=lambda code: code[0][0], show=str)


assert verifier.check(spaces, path).results[0].codes == 18
assert verifier.check(spaces, path, variant="words", engine="compiled").results[0].traps == 0

assert_holds(swap, PickTwo((3, 1, 2)), "nsm")
assert_holds_for_all(swap, st.tuples(*[st.integers(1, 9)] * 3).map(PickTwo), budget=5)
for error, options in [(verifier.InputError, {"n": 0}), (verifier.LimitError, {"n": 40})]:
    try:
        verifier.check("npp-prepartition", **options)
    except error:
        continue
    raise AssertionError(options)
