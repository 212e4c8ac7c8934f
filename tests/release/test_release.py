"""Holds this build to what a release promised: its plug-ins, counts, times and result folders.

Nothing in a release's folder may change. RELEASE names that folder, and EXAMPLES lists its
examples as compiled against today's headers. python_package.py does so for Python.
"""

import json
import math
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from program import PINNED, Program, read

RELEASE = Path(os.environ["RELEASE"])
EXAMPLES = [Path(file) for file in os.environ["EXAMPLES"].split(os.pathsep)]
PROGRAM = Program(os.environ["CONSENSIM"], [file for file in EXAMPLES if file.suffix == ".so"])
FOLDERS = sorted(file.parent for file in RELEASE.glob("*/format.json"))

# Sentences may be reworded, and these reals may differ in their last bits.
PROSE = {"reason", "notes"}


def is_real(column):
    return column.startswith(("error", "x", "consensus")) or column.endswith(("_low", "_high"))


class Release(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def test_scenarios_keep_their_counts_and_times(self):
        cases = [json.loads(line) for line in (RELEASE / "runs.jsonl").read_text().splitlines()]
        self.assertGreaterEqual(len(cases), 200)
        columns = PINNED[:len(cases[0]["runs"][0].split(","))]
        for case in cases:
            for engine in "auto", "events":
                with self.subTest(engine=engine, scenario=json.dumps(case["scenario"])):
                    runs = PROGRAM.runs_of(case["scenario"], self.scratch, "--engine", engine)
                    self.assertEqual([",".join(run[column] for column in columns)
                                      for run in runs], case["runs"])

    def test_the_example_study_converges(self):
        runs = PROGRAM.run(RELEASE / "examples" / "study.json", self.scratch / "out")
        self.assertEqual([run["status"] for run in runs], ["converged"] * 12)

    @unittest.skipUnless((RELEASE / "examples" / "network.json").exists(), "not in this release")
    def test_the_example_network_learns(self):
        # Its own data come with scikit-learn. No line parts these classes.
        rows = [f"{x},{y},{int(x * y > 0)}" for x in range(-15, 16, 2) for y in range(-15, 16, 2)]
        data = self.scratch / "quadrants.csv"
        data.write_text("\n".join(rows))
        runs = PROGRAM.run(RELEASE / "examples" / "network.json", self.scratch / "out",
                           "--set", f"problem.data.path={data}", "--set", "trials=1",
                           "--set", "algorithms.*.step_size=0.5")
        self.assertEqual([run["status"] for run in runs], ["converged"] * 3)

    def test_the_library_program_converges(self):
        (compare,) = (file for file in EXAMPLES if file.name.startswith("compare"))
        printed = subprocess.run([compare], capture_output=True, text=True, check=True)
        self.assertEqual(printed.stdout.count("converged after"), 2)

    def test_result_folders_open(self):
        self.assertEqual(len(FOLDERS), 2)
        for stored in FOLDERS:
            with self.subTest(stored.name):
                folder = shutil.copytree(stored, self.scratch / stored.name)
                PROGRAM("report", folder)
                page = (folder / "report.html").read_text("utf-8")
                for run in read(stored / "runs.csv"):
                    self.assertIn(run["algorithm"], page)

    def test_result_folders_are_repeated_with_every_column_in_its_place(self):
        for stored in FOLDERS:
            folder = shutil.copytree(stored, self.scratch / stored.name)
            PROGRAM.run(stored / "scenario.json", folder)
            # A better tuner may choose other parameters.
            is_tuned = any(run.get("tuned_for") for run in read(stored / "runs.csv"))
            for file in sorted(stored.glob("*.csv")):
                with self.subTest(f"{stored.name}/{file.name}"):
                    old, new = read(file), read(folder / file.name)
                    self.assertEqual(list(old[0]), list(new[0])[:len(old[0])])
                    if is_tuned:
                        continue
                    for old_row, new_row in zip(old, new, strict=True):
                        self.check_row(old_row, new_row)

    def check_row(self, old, new):
        for column in old.keys() - PROSE:
            if column == "parameters":  # a method may gain keys
                self.assertLessEqual(json.loads(old[column]).items(),
                                     json.loads(new[column]).items())
            elif is_real(column) and old[column]:
                self.assertTrue(math.isclose(float(old[column]), float(new[column]), rel_tol=1e-6),
                                (column, old[column], new[column]))
            else:
                self.assertEqual(old[column], new[column], column)
