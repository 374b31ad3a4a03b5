import pytest
from distributed import LocalCluster
from support import EXAMPLES

COMMANDS = [
    "check npp-forest direct --problem npp --n 3..4 --instances 3",
    f"check {EXAMPLES / 'two_opt.py'} --n 5 --instances 4",
    f"search {EXAMPLES / 'two_opt.py'} nsm --up-to 5 --budget 30",
    "prove mcp-string --n 3",
    "walk tsp-subdivision --n 5 --runs 4 --steps 40",
]
DYING = """
    import os
    from pathlib import Path
    from helper import COVER
    from verifier import Encoding, encoding

    @encoding("dying")
    def dying(problem):
        def cover(x):
            flag = Path({flag!r})
            if os.getpid() != {parent} and not flag.exists():
                if {once}:
                    flag.touch()
                os._exit(9)
            return COVER(x)
        return Encoding(problem.solutions(), cover)
"""


@pytest.fixture(scope="module")
def scheduler():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "silence_logs": 50}
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0", "allowed_failures": 1}
    with LocalCluster(
        **options, dashboard_address="127.0.0.1:0", scheduler_kwargs=quiet
    ) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def dying(write, tmp_path):
    import os

    write("helper.py", "COVER = lambda x: [x]")
    return lambda once: write(
        "dying.py", DYING.format(flag=str(tmp_path / "flag"), parent=os.getpid(), once=once)
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_output_is_identical_whatever_the_workers(cli, scheduler, command):
    alone = cli(command, "--format json")
    assert alone.json["results"] or "search" in command
    assert cli(command, "--format json --jobs 2")[:2] == alone[:2]
    assert cli(command, "--format json --scheduler", scheduler)[:2] == alone[:2]


def test_a_killed_worker_is_retried(cli, dying):
    path = dying(once=True)
    ran = cli("check --n 2..3 --jobs 2", path)
    assert ran[:2] == cli("check --n 2..3", path)[:2]
    assert "a worker was lost" in ran.err


def test_a_worker_that_keeps_dying_is_never_a_pass(cli, dying, scheduler):
    for workers in ("--n 2..3 --jobs 2", f"--n 2 --scheduler {scheduler}"):
        ran = cli("check", workers, dying(once=False))
        assert (ran.status, ran.out) == (3, "")
        assert "unfinished" in ran.err
