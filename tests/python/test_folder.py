"""No result is lost, whatever else happens in a folder or to a script."""

import pytest

import consensim
from support import ADMM, interrupted, regression, scenario


def refused_study(rows=48):
    return scenario("no_such_method", problem={"type": "least_squares", "data": regression(rows)})


def content(folder):
    return {file: file.is_file() and file.read_bytes() for file in folder.rglob("*")}


def test_a_folder_is_locked_while_the_input_is_checked(tmp_path):
    out = tmp_path / "out"

    def plugins():
        with pytest.raises(consensim.InputError, match="another consensim is writing here"):
            consensim.run(scenario(ADMM), out=out)
        (out / "notes.txt").write_text("mine")
        yield from ()

    with pytest.raises(consensim.InputError, match="no_such_method"):
        consensim.run(refused_study(), out=out, plugins=plugins())
    assert content(out) == {out / "notes.txt": b"mine"}


def test_a_refused_study_leaves_things_as_they_were(tmp_path):
    (tmp_path / "empty").mkdir()
    consensim.run(refused_study() | {"algorithms": [ADMM]}, out=tmp_path / "used")
    before = content(tmp_path)
    for name in ("new", "empty", "used"):
        for rows in (48, 60):
            with pytest.raises(consensim.InputError, match="no_such_method"):
                consensim.run(refused_study(rows), out=tmp_path / name)
    assert content(tmp_path) == before


LONG_STEP = """
import sys, time, consensim

def slow(nodes):
    while True:
        yield nodes.broadcast(nodes.zeros())
        if nodes.iteration == 500:
            print("under way", flush=True)
            end = time.monotonic() + 1.2
            while time.monotonic() < end:
                time.sleep(0.001)
        yield nodes.zeros()

try:
    consensim.run({"topology": {"type": "ring", "nodes": 5}, "algorithms": [slow],
                   "problem": {"type": "average", "data": "synthetic"},
                   "stop": {"iterations": 10 ** 12}}, out=sys.argv[1], jobs=1)
except KeyboardInterrupt:
    sys.exit(7)
"""


def test_a_script_exits_as_usual_after_ctrl_c_in_a_long_step(tmp_path):
    status, _, errors = interrupted(LONG_STEP, tmp_path)
    assert status == 7, errors
