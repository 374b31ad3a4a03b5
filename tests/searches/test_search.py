from support import EXAMPLES, NSM, only

from verifier import search


def test_the_smallest_trap_of_number_partitioning():
    report = search("direct", NSM, up_to=5, problem="npp", budget=80)
    assert only(report).instance == {"numbers": [2, 2, 3, 3]}
    assert report.exit_status == 1


def test_hypothesis_finds_what_the_ascending_budget_misses():
    assert only(search("direct", NSM, up_to=4, problem="npp", budget=40, seed=1)).n == 4


def test_tsp_prepartition_loses_r3_at_four_cities():
    assert only(search("tsp-prepartition", "R3", up_to=5, budget=10)).n == 4


def test_an_empty_search_says_how_much_it_covered():
    graphs = search("mmp-sparse", NSM, up_to=5)
    assert graphs.ok
    assert [size["instances"] for size in graphs.to_json()["searched"]] == [
        1,
        2,
        4,
        11,
        34,
    ]  # OEIS A000088
    assert "No trap exists up to n = 5." in str(graphs)
    assert "No trap exists up to n = 3." in str(search("npp-forest", NSM, up_to=3, budget=10))
    sampled = search(EXAMPLES / "scheduling.py", NSM, up_to=2, budget=10)
    assert "No trap was found up to n = 2. At n = 1 and 2 that is no proof." in str(sampled)


def test_sizes_without_a_solution_are_skipped():
    assert only(search("npp-prepartition", "R1", up_to=3, variant="proper", budget=5)).n == 2
