"""``prove``, ``search`` and sweeps against plain ``check``, on programs written at random.

PROGRAMS=1000 runs it long. ONE_WAY=0 leaves out ``moves=``, so that older releases can be tried.
"""

import os
from itertools import combinations, product

import pytest
from generated import NODES, NUMBERS, Writer
from support import NSM, only

from verifier import InputError, check, prove, search

PAIRS = list(combinations(range(NODES), 2))
GRAPHS = [edges for size in range(len(PAIRS) + 1) for edges in combinations(PAIRS, size)]
SEEDS = range(int(os.environ.get("PROGRAMS", 8)))


class Program:
    def __init__(self, seed):
        writer = Writer(seed, os.environ.get("ONE_WAY") != "0")
        self.text, self.problem = writer.program()
        self.code = compile(self.text, f"<program {seed}>", "exec")
        self.graphs = GRAPHS if writer.on_graphs else [()]

    def loaded(self):
        """Anew each time, as in a process of its own."""
        names = {"__name__": __name__}
        exec(self.code, names)
        return names["generated"], names[self.problem]

    def run(self, job, *arguments, **options):
        definition, problem = self.loaded()
        try:
            return job(definition, *arguments, problem=problem, **options)
        except InputError as error:
            if "solution" not in str(error):
                raise
        return None

    def checked(self, instance):
        return self.run(check, instance, engine="networkx")

    def grid(self):
        values = (1, 2, 5) if self.graphs[1:] else (1, 2, 3, 7)
        points = product(self.graphs, product(values, repeat=NUMBERS))
        reports = (self.checked({"n": NODES, "edges": [*e], "a": [*a]}) for e, a in points)
        return [report for report in reports if report is not None]


def holds(report, name):
    return only(report).properties[name].holds


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_is_said_of_a_family_that_plain_checks_contradict(seed):
    program = Program(seed)
    grid, proved = program.grid(), program.run(prove, n=NODES)
    if proved is None:
        assert not grid, program.text
        return
    for name, proof in only(proved).properties.items():
        if proof.holds:
            assert all(holds(report, name) for report in grid), (name, program.text)
        elif proof.holds is False:
            assert holds(program.checked(proof.instance), name) is False, (name, program.text)
        else:  # only a set of numbers or a test of their type is beyond a proof
            assert "set(a)" in program.text or "isinstance" in program.text, (name, program.text)
    if proved.exit_status == 0:
        assert all(report.ok for report in grid), program.text
    elif proved.exit_status == 1:
        assert not program.checked(only(proved).properties[NSM].instance).ok, program.text

    if (found := program.run(search, NSM, up_to=NODES, budget=10)) and found.ok:
        sizes = {size["n"]: size for size in found.to_json()["searched"]}
        is_settled = any(sizes.get(NODES, {}).get(way) for way in ("exhaustive", "proved"))
        assert not is_settled or all(holds(report, NSM) for report in grid), program.text
    elif found is not None:
        assert holds(program.checked(only(found).instance), NSM) is False, program.text

    swept = program.run(check, n=NODES, instances=4, engine="networkx")
    for result in swept.to_json()["results"] if swept is not None else ():
        assert [result] == program.checked(result["instance"]).to_json()["results"], program.text
