"""Holds the Python package to what each release promised. tests/python/run runs this."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import consensim

RELEASES = sorted(folder.parent for folder in Path(__file__).parent.glob("*/python"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def printed_by(script, folder):
    done = subprocess.run([sys.executable, script], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_its_names_are_there(release):
    for owner, names in json.loads((release / "python/names.json").read_text()).items():
        assert set(names) <= set(dir(getattr(consensim, owner) if owner else consensim))


def test_its_script_prints_the_same(release, tmp_path):
    expected = (release / "python/printed.txt").read_text()
    assert printed_by(release / "python/script.py", tmp_path) == expected


def test_its_example_method_is_exact_diffusion(release):
    runs = consensim.run({
        "topology": {"type": "ring", "nodes": 6},
        "problem": {"type": "least_squares", "l2": 1, "data": "synthetic"},
        "algorithms": [{"type": name, "step_size": 0.01} for name in ("nids", "exact_diffusion")],
    }, plugins=[release / "examples/nids.py"]).runs
    assert list(runs.status) == ["converged"] * 2
    assert runs.iterations[0] == runs.iterations[1]
