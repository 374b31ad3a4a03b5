from itertools import combinations
from math import comb, factorial

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CITIES, EDGES, EVERY_ENCODING, NSM, NUMBERS, PATH, failing, instances, only

from verifier import check, encoded_graph
from verifier.inputs.catalogue import bundled_module, definition
from verifier.problems import Clique, Matching, NumberPartitioning, TravellingSalesman


@pytest.mark.parametrize(
    ("name", "variant", "instance", "counts", "fails"),
    [
        ("npp-prepartition", None, NUMBERS, (16, 3125, 31250, 0, 860, 0), ["Y2", "F0"]),
        ("npp-prepartition", "proper", NUMBERS, (15, 3120, 31150, 0, 860, 0), []),
        ("npp-forest", None, NUMBERS, (16, 291, 930, 0, 54, 0), ["Y2"]),
        ("tsp-prepartition", None, CITIES, (120, 3125, 31250, 19, 1015, 0), ["R3"]),
        ("tsp-subdivision", None, CITIES, (120, 1920, 7200, 19, 530, 0), []),
        ("tsp-subdivision", "cyclic", CITIES, (24, 744, 2340, 19, 154, 0), ["R3"]),
        ("mmp-sparse", None, Matching(5, EDGES), (9, 25, 53, 1, 11, 0), ["Y3", "R3"]),
        ("mcp-string", None, Clique(5, EDGES), (11, 3125, 31250, 2, 490, 0), ["Y3", "R3"]),
        ("square", None, PATH, (3, 9, 12, 0, 5, 0), ["Y3", "R3"]),
        ("direct", None, NUMBERS, (16, 16, 40, 0, 1, 2), ["Y3", "R2", "R3", NSM]),
    ],
)
@pytest.mark.parametrize("engine", ["networkx", "compiled"])
def test_values_of_the_specification(name, variant, instance, counts, fails, engine):
    report = check(name, instance, variant=variant, engine=engine)
    r = only(report)
    assert (r.solutions, r.codes, r.edges, r.optimum, r.optimal_codes, r.strict_minima) == counts
    assert failing(r) == fails
    assert report.exit_status == (name == "direct")


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_closed_forms_of_codes_and_edges(n):
    def counts(name, **options):
        result = only(check(name, n=n, **options))
        return result.codes, result.edges

    for name in ("npp-prepartition", "tsp-prepartition", "mcp-string"):
        assert counts(name) == (n**n, n**n * n * (n - 1) // 2)
    # A code of m intervals has n - 1 cuts and joins, and its reorderings.
    for variant, moves in [
        (None, lambda m: comb(m, 2)),
        ("adjacent", lambda m: m - 1),
        ("any-order", lambda m: factorial(m) - 1),
    ]:
        degrees = sum(
            factorial(n) * comb(n - 1, m - 1) * (n - 1 + moves(m)) for m in range(1, n + 1)
        )
        assert counts("tsp-subdivision", variant=variant) == (
            factorial(n) * 2 ** (n - 1),
            degrees // 2,
        )
    assert counts("identity-max") == (2**n - 1, n * 2 ** (n - 1) - n)
    assert counts("identity-min") == ((n + 1, n) if n > 1 else (1, 0))


def test_forests_are_counted_as_in_oeis_a001858():
    sizes = [
        definition("npp-forest")(NumberPartitioning([1] * n)).space.size.count for n in range(1, 10)
    ]
    assert sizes == [1, 2, 7, 38, 291, 2932, 36961, 561948, 10026505]


@pytest.mark.parametrize(
    ("name", "variant", "problem"), [e for e in EVERY_ENCODING if e[0] != "direct"]
)
@settings(max_examples=20)
@given(data=st.data())
def test_claims_hold_or_fail_exactly_as_their_errata_say(name, variant, problem, data):
    instance = data.draw(instances(problem))
    report = check(name, instance, variant=variant)
    assert report.ok, str(report)
    for claim, verdict in only(report).properties.items():
        if verdict.claimed:
            assert verdict.holds == (definition(name).erratum(claim, instance, variant) is None)


@settings(max_examples=25)
@given(instances(Matching, 5))
def test_a_sparse_set_covers_its_maximum_matchings(graph):
    for edges, cover in encoded_graph("mmp-sparse", graph).nodes(data="cover"):
        size = len(nx.max_weight_matching(nx.Graph(list(edges))))
        chosen = combinations(edges, size)
        assert cover == {
            frozenset(m) for m in chosen if len({v for edge in m for v in edge}) == 2 * size
        }


def test_the_two_clique_rules_differ_where_a_rejected_letter_blocks_a_later_one():
    graph, word = Clique(3, [(0, 2)]), (0, 1, 2)
    assert encoded_graph("mcp-string", graph).nodes[word]["cover"] == {
        frozenset([v]) for v in range(3)
    }
    greedy = encoded_graph("mcp-string", graph, variant="greedy").nodes[word]["cover"]
    assert greedy == {frozenset([0, 2]), frozenset([1])}


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("npp-prepartition", NumberPartitioning),
        ("npp-forest", NumberPartitioning),
        ("tsp-subdivision", TravellingSalesman),
    ],
)
@settings(max_examples=60)
@given(data=st.data(), rng=st.randoms(use_true_random=False))
def test_the_coarse_grained_optimum_is_the_codes_cost(name, problem, data, rng):
    instance = data.draw(instances(problem, 5))
    encoding = definition(name)(instance)
    code = encoding.space.random_code(rng)
    smaller, lift = bundled_module(name).coarse_grain(instance, code)
    best = min(smaller.solutions(), key=smaller.cost)
    assert (
        smaller.cost(best)
        == min(map(instance.cost, encoding.cover(code)))
        == instance.cost(lift(best))
    )
