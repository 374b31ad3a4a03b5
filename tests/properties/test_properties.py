from fractions import Fraction

import naive
import networkx as nx
import pytest
from hypothesis import example, given, settings
from support import NINE, NSM, PATH, failing, only, tables

from verifier import check, encoded_graph
from verifier.problems import Landscape, Table

LEMMA_1 = Table([0, 1], [[0], [0, 1], [1], [0, 1]], [(0, 1), (2, 3)])


def test_agrees_with_the_naive_checker_and_sees_each_property_hold_and_fail():
    seen = set()

    @settings(max_examples=600)
    @given(tables())
    @example(LEMMA_1)
    @example(Table([5, 5], [[], []], []))
    def compare(table):
        result, expected = only(check("table", table)), naive.decide_table(table)
        assert {name: result.properties[name].holds for name in NINE} == {
            n: expected[n] for n in NINE
        }
        for count in ("optimal_codes", "strict_minima", "traps"):
            assert getattr(result, count) == expected[count]
        assert {trap.code: float(trap.depth) for trap in result.trap_list} == expected["depths"]
        assert all((v.counterexample is None) == v.holds for v in result.properties.values())
        seen.update((name, expected[name]) for name in NINE)

    compare()
    assert seen == {(name, holds) for name in NINE for holds in (True, False)}


def test_r2_fails_without_a_trap_where_descents_end_apart():
    result = only(check("table", LEMMA_1))
    assert failing(result) == ["R1", "R2"]
    assert result.properties["R2"].counterexample == {"unreached": [{"candidate": 0, "code": 2}]}


def test_a_trap_is_shown_with_the_costs_around_it_and_a_cheaper_code():
    assert only(check("direct", PATH)).properties[NSM].counterexample == {
        "trap": {"cost": 1, "size": 1, "codes": [0]},
        "costs_around": [2],
        "cheaper": {"code": 2, "cost": 0},
    }


@pytest.mark.parametrize("engine", ["networkx", "compiled"])
@pytest.mark.parametrize(
    ("low", "high"), [(2**53, 2**53 + 1), (Fraction(1, 10), Fraction(0.1)), (10**400, 10**400 + 1)]
)
def test_costs_that_floats_confuse_stay_apart(engine, low, high):
    assert only(check("direct", Landscape([low, high, 0], PATH.edges), engine=engine)).traps == 1


def test_decimal_text_is_exact(cli):
    result = cli("check direct --numbers 0.1,0.2,0.3 --format json").json["results"][0]
    assert result["optimum"] == 0
    assert result["instance"] == {"numbers": ["0.1", "0.2", "0.3"]}


def test_maximising_keeps_the_users_sign():
    result = only(check("direct", Landscape([3, 1, "7/3"], PATH.edges), maximize=True))
    assert (result.optimum, result.least_cost) == (3, 3)
    assert [(trap.cost, trap.depth) for trap in result.trap_list] == [("7/3", "4/3")]


def test_the_graph_can_be_taken_and_queried():
    graph = encoded_graph("square", PATH)
    assert nx.utils.edges_equal(graph.edges, nx.grid_2d_graph(3, 3).edges)
    assert graph.nodes[0, 1] == {"cover": {0, 1}, "cost": 1}


def test_path_from_gives_a_shortest_descent_or_the_traps():
    path = only(check("square", PATH, path_from="(1, 1)")).descent.path
    assert [step.cost for step in path] == [1, 1, 0]
    stuck = only(
        check("direct", Landscape([1, 3, 2, 4, 0], nx.path_graph(5).edges), path_from="2")
    ).descent
    assert stuck.path is None
    assert [trap.code for trap in stuck.traps] == [0, 2]
