"""Ordinary programs on which a stand-in for a whole family would give a wrong verdict."""

import json
import shlex

import pytest
from support import NSM, ROOT, only

from verifier import check, prove, search


@pytest.fixture(autouse=True)
def among_the_programs(monkeypatch):
    monkeypatch.chdir(ROOT / "tests" / "programs")


def verdict(report, name=NSM):
    return only(report).properties[name]


def is_trapped(program, instance, **options):
    return only(check(program, instance, engine="networkx", **options)).traps > 0


@pytest.mark.parametrize(("program", "n"), [("maxcut.py", 4), ("spanning.py", 3)])
def test_search_tries_more_than_one_weighting_of_each_graph(program, n):
    report = search(program, NSM, up_to=5, budget=100)
    assert (report.exit_status, only(report).n) == (1, n)
    assert is_trapped(program, only(report).instance)
    assert not any(size["exhaustive"] for size in report.to_json()["searched"][1:])


def test_instances_of_a_sweep_share_no_structure_that_depends_on_their_numbers():
    results = check("missing.py", n=5, instances=3).results
    assert [(result.codes, result.traps) for result in results] == [(32, 2), (32, 6), (32, 4)]


@pytest.mark.parametrize(
    ("program", "n"),
    [
        ("memo.py", 3),
        pytest.param("budget.py", 4, marks=pytest.mark.slow),
        ("flowshop.py", 4),
        ("claimwhen.py", 4),
    ],
)
def test_prove_refutes_what_is_false(program, n):
    report = prove(program, n=n, require=None if program == "claimwhen.py" else NSM)
    assert (report.exit_status, only(report).n, verdict(report).holds) == (1, n, False)
    assert is_trapped(program, verdict(report).instance)


def test_the_counterexample_to_a_conditional_claim_meets_the_condition():
    numbers = verdict(prove("claimwhen.py", n=4)).instance["numbers"]
    assert len(set(numbers)) == 4


def test_the_size_is_the_one_that_was_asked_for():
    report = prove("pairs.py", n=4)
    assert (report.exit_status, only(report).n, verdict(report).holds) == (0, 4, True)


def test_a_false_label_free_is_found_out_or_named():
    assert verdict(prove("label5.py", n=5), "F0").holds is False
    six = prove("label5.py", n=6)
    assert "label_free" in only(six).assumes[0]
    assert "--all-graphs" in str(six).rsplit("\n\n", 1)[1]


def test_a_hint_that_was_only_sampled_is_named():
    report = check("needle.py", {"n": 15})
    assert "cover_keys" in only(report).assumes[0]
    assert "networkx" in str(report).rsplit("\n\n", 1)[1]
    plain = only(check("needle.py", {"n": 15}, engine="networkx"))
    assert (plain.traps, plain.assumes) == (1, ())


def test_a_bundled_encoding_promises_nothing_about_a_users_problem():
    report = prove("direct", problem="rooted.py:MinCut", n=4, require=NSM)
    assert only(report).assumes == ()
    assert is_trapped("direct", verdict(report).instance, problem="rooted.py:MinCut")


def test_a_walk_refuses_a_move_that_leaves_y(cli):
    ran = cli("walk leaky.py --n 3 --runs 2 --steps 50")
    assert (ran.status, ran.err) == (2, cli("check leaky.py --n 3").err)


def test_a_users_own_to_json_is_no_obstacle():
    assert search("tojson.py", NSM, up_to=3, budget=20).ok


def test_a_subclass_is_named_in_the_printed_command_and_replays(cli, tmp_path):
    command = "search subclass.py nsm --problem subclass.py:Balance --up-to 4 --budget 40"
    (printed,) = (line for line in cli(command).out.splitlines() if "$ python" in line)
    assert cli(" ".join(shlex.split(printed)[4:])).status == 1
    cli(command, "--out", tmp_path / "found.json")
    assert cli("replay", tmp_path / "found.json", "subclass.py --all").status == 0


def test_codes_of_different_types_with_equal_fields_replay(cli, tmp_path):
    instance = json.dumps({"costs": [0, 2, 1], "edges": []}, separators=",:")
    cli("check kinds.py --instance", instance, "--out", tmp_path / "kinds.json")
    replayed = cli("replay", tmp_path / "kinds.json", "kinds.py --format json").json["results"]
    assert [result["outcome"] for result in replayed] == ["confirmed"] * 4


@pytest.mark.parametrize(
    ("program", "n", "name", "holds"),
    [
        ("jobshop.py:N1", 2, "optimum-reachable", True),
        ("jobshop.py:active", 2, "optimum-encoded", True),
        ("knapsack.py:perm", 3, NSM, True),
        ("knapsack.py:penalty", 3, NSM, False),
        ("knapsack.py:death", 2, NSM, False),
        ("knapsack.py:repair", 4, NSM, False),
    ],
)
def test_prove_sees_through_decoders_and_moves(program, n, name, holds):
    assert verdict(prove(program, n=n, require=name), name).holds is holds


def test_n5_can_lose_the_optimum():
    flow_shop = {"p": [[2, 1], [5, 4], [5, 3]], "route": [[0, 1]] * 3}
    assert not check("jobshop.py:N5", flow_shop, require="optimum-reachable").ok
    assert check("jobshop.py:N1", flow_shop, require="optimum-reachable").ok


def test_what_is_not_linear_stays_undecided_and_its_line_is_named():
    found = verdict(prove("knapsack.py:repair", n=2, require="Y0"), "Y0")
    assert found.holds is None
    assert "k.values[i] / k.weights[i]" in found.note
