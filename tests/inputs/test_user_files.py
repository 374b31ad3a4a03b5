import importlib
import sys

import pytest
from support import only, user_folder

from verifier import check

SIZED = """
    from verifier import Encoding, Words, encoding
    {top}

    @encoding("sized")
    def sized(problem):
        {lazy}
        return Encoding(Words(range(SIZE), 1), lambda code: problem.solutions())
"""
IMPORTS = [
    ("helper.py", "from helper import SIZE"),
    ("parts/deep/helper.py", "from parts.deep.helper import SIZE"),
    ("helper.py", "import importlib; SIZE = importlib.import_module('helper').SIZE"),
]


def sized(folder, size, helper="helper.py", top="", lazy=""):
    files = {"sized.py": SIZED.format(top=top, lazy=lazy), helper: f"SIZE = {size}"}
    return user_folder(folder, files) / "sized.py"


@pytest.mark.parametrize("when", ["top", "lazy"])
@pytest.mark.parametrize(("helper", "line"), IMPORTS)
def test_helpers_of_the_same_name_stay_apart(tmp_path, when, helper, line):
    files = [sized(tmp_path / str(size), size, helper, **{when: line}) for size in (2, 3)]
    assert [result.codes for result in check(files * 2, n=2).results] == [2, 3, 2, 3]


def test_an_edited_helper_is_read_again(tmp_path):
    for size in (2, 3):
        assert only(check(sized(tmp_path, size, top=IMPORTS[0][1]), n=2)).codes == size


def test_the_callers_own_module_is_shared_only_with_files_beside_it(tmp_path, monkeypatch):
    near, far = (sized(tmp_path / n, 2, "callers.py", "from callers import SIZE") for n in "ab")
    monkeypatch.syspath_prepend(near.parent)
    callers = importlib.import_module("callers")
    callers.SIZE = 5
    assert [result.codes for result in check([near, far], n=2).results] == [5, 2]
    assert sys.modules.pop("callers") is callers


def test_a_file_that_is_named_and_imported_runs_once(tmp_path):
    files = {
        "sums.py": """
            from verifier.problems import NumberPartitioning
            class Base(NumberPartitioning): pass
            class Doubled(Base):
                def cost(self, signs): return 2 * super().cost(signs)
        """,
        "own.py": """
            from sums import Base
            from verifier import Encoding, encoding
            @encoding("own", problem=Base)
            def own(npp): return Encoding(npp.solutions(), decode=lambda signs: signs)
        """,
    }
    folder = user_folder(tmp_path, files)
    report = check(folder / "own.py", {"numbers": [5, 2]}, problem=f"{folder}/sums.py:Doubled")
    assert only(report).optimum == 6


def test_a_file_named_like_a_library_does_not_hide_it(tmp_path):
    source = SIZED.format(top="import networkx; SIZE = len(networkx.path_graph(3))", lazy="")
    assert only(check(user_folder(tmp_path, {"networkx.py": source}) / "networkx.py")).codes == 3
