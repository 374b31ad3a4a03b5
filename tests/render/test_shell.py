import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import HOSTILE, NSM, user_folder

from verifier import check, prove, search
from verifier.render.wording.shell import from_inline, joined, to_inline

SUMS = """
    from dataclasses import dataclass
    from verifier import Encoding, Words, encoding

    @dataclass(frozen=True)
    class Sum:
        weights: tuple
        def solutions(self): return Words((0, 1), len(self.weights))
        def cost(self, bits): return sum(w * b for w, b in zip(self.weights, bits))
        @classmethod
        def template(cls, n, number): return cls(tuple(number() for _ in range(n)))

    class Balance(Sum):
        def cost(self, bits): return abs(sum(self.weights) - 2 * super().cost(bits))

    @encoding("flip", problem=Sum)
    def flip(problem): return Encoding(problem.solutions(), decode=lambda bits: bits)

    same = lambda problem, bits: bits
"""
SCRIPT = """
    import verifier
    from sums import Balance, flip, same
    print(verifier.check(flip, Balance((4, 3, 3, 2, 2)), heuristic=same, max_codes=99))
"""
# Outside double quotes, marks that no shell reads; inside, none that any of the three expands.
PORTABLE = re.compile(r"""(?:(?:[\w+=:,./-]+|"(?:[^"$`%!\\]|\\[a-z])*")(?: |$))+""")


def command_in(text):
    command = re.search(r"^  \$ (.*)$", str(text), re.MULTILINE)[1]
    assert PORTABLE.fullmatch(command)
    return command


def pasted(cli, text):
    return cli(*map(Word, shlex.split(command_in(text))[3:]), "--format json")


class Word:
    """An argument that the fixture does not split."""

    def __init__(self, text):
        self.text = text

    def __str__(self):
        return self.text


def in_shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": folder, "env": {**os.environ, "PATH": path}, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, capture_output=True, **options)


@pytest.mark.parametrize(
    "options",
    [
        "direct --problem npp --numbers=-19,17,13,9,6",
        "tsp-subdivision --variant cyclic --n 3",
        "direct --problem tsp --n 5",
        "direct --n 90 --maximize --engine networkx --max-codes 90",
    ],
)
def test_the_printed_command_gives_the_same_case(cli, options):
    again = pasted(cli, cli("check", options).out)
    (before,), (after,) = cli("check --format json", options).json["results"], again.json["results"]
    assert again.status == 1
    assert all(before[key] == after[key] for key in ("instance", "variant", "engine", "traps"))


def test_any_names_survive_a_real_shell(tmp_path):
    ran = in_shell(command_in(check("direct", HOSTILE)) + " --format json", tmp_path)
    assert ran.returncode == 1
    assert json.loads(ran.stdout)["results"][0]["instance"]["names"] == list(HOSTILE.names)


def test_a_subclass_and_a_limit_are_carried_from_every_job(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(user_folder(tmp_path, {"my sums.py": SUMS}))
    options = {"problem": "my sums.py:Balance", "max_codes": 77}
    for report in (
        check("my sums.py", {"weights": [4, 3, 3, 2, 2]}, **options),
        search("my sums.py", NSM, up_to=4, **options),
        prove("my sums.py", n=4, **options),
    ):
        assert "--max-codes 77" in command_in(report)
        assert pasted(cli, report).status == 1


def test_python_objects_are_named_by_their_files(tmp_path):
    user_folder(tmp_path, {"sums.py": SUMS, "script.py": SCRIPT})
    command = command_in(in_shell("python script.py", tmp_path).stdout)
    assert "--problem sums.py:Balance --heuristic sums.py:same" in command
    assert in_shell(command, tmp_path).returncode == 1


@given(
    st.recursive(
        st.none() | st.booleans() | st.integers() | st.text(),
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
        max_leaves=6,
    )
)
def test_any_json_can_stand_in_a_command(data):
    assert json.loads(from_inline(to_inline(data))) == data
    assert json.loads(from_inline(json.dumps(data))) == data
    assert PORTABLE.fullmatch(joined([to_inline(data)]))


@pytest.mark.parametrize("name", ["a b.py", "$HOME.py", "it's.py", 'a"b.py', "a\\b.py", "a;b.py"])
def test_a_files_name_survives_a_real_shell(name, tmp_path):
    assert in_shell("printf %s " + joined([name]), tmp_path).stdout == name
