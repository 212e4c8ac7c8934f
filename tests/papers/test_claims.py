"""Holds the claims that held_claims.csv lists, on the first few trials."""

import math
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from claims import CLAIMS
from estimates import mean, ratio
from reproduce import PAGE
from study import ROOT, lacks_data, read, run
from verdict import Claim, Stated

PROGRAM = Path(os.environ.get("CONSENSIM", ROOT / "build" / "consensim"))
PAPERS = ROOT / "scenarios" / "papers"

# The claims that have been reproduced, with the range that bears each out. No script writes this
# file, so a claim that stops agreeing cannot drop out of the test when the page is rewritten.
HELD = {(row["scenario"], row["figure"], row["quantity"],
         Stated(row["paper"], float(row["low"]), float(row["high"])))
        for row in read(Path(__file__).with_name("held_claims.csv"))}

# These leave out slow runs that no held claim needs.
SHORTER = {
    "censored-admm-1-line": ["trials=2"],
    "censored-admm-7-zgs": ['sweep={"problem.data.samples": [10]}'],
    "censored-admm-8-logistic":
        ['sweep={"algorithms.*.penalty": [{"label": "tuned", "value": 2.4}]}'],
    # Most runs end at a corner of the box with no error, so the mean needs all the trials.
    "quantized-admm-1-box": ["trials=100", "algorithms.dual_averaging.step_size=0.09"],
    "event-triggered-lalm-1-2-thresholds": ["stop.iterations=15000"],
    "walk-admm-3-logistic": ["trials=2"],
}


def widened(stated: Stated) -> Stated:
    """A tenth more room for the mean of a few trials, except for "always" and "never"."""
    room = 0.1 if stated.low < stated.high else 0
    return Stated(stated.text, stated.low * (1 - room), stated.high * (1 + room))


def is_held(name: str, claim: Claim) -> bool:
    return (name, claim.figure, claim.quantity, claim.stated) in HELD


def row_of(claim: Claim) -> str:
    start = f"| {claim.figure} | {claim.quantity} | {claim.stated.text} |"
    (row,) = (line for line in PAGE.read_text("utf-8").splitlines() if line.startswith(start))
    return row


class Scenarios(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.out = Path(scratch.name)

    def test_every_scenario_is_valid(self) -> None:
        files = set((ROOT / "scenarios").rglob("*.json")) - {ROOT / "scenarios" / "schema.json"}
        self.assertGreater(len(files), len(CLAIMS))
        for file in sorted(files):
            with self.subTest(file.name):
                if lacks_data(file) and "CONSENSIM_REQUIRE_DATA" not in os.environ:
                    print(f"\nSKIPPED: {file.name} is valid (needs public data)")
                    continue
                done = subprocess.run([PROGRAM, "check", file], capture_output=True, text=True)
                self.assertEqual(done.returncode, 0, done.stderr)

    def test_every_experiment_has_claims(self) -> None:
        self.assertEqual({file.stem for file in PAPERS.glob("*.json")}, set(CLAIMS))

    def test_what_agrees_is_held_and_nothing_held_differs(self) -> None:
        def with_verdict(*verdicts: str) -> set[tuple[str, str, str, Stated]]:
            return {(name, claim.figure, claim.quantity, claim.stated)
                    for name, claims in CLAIMS.items() for claim in claims
                    if row_of(claim).split("|")[-2].strip() in verdicts}

        self.assertLessEqual(with_verdict("agrees"), HELD)
        self.assertLessEqual(HELD, with_verdict("agrees", "unclear"))

    def test_what_reproduced_still_does(self) -> None:
        checked = 0
        for name, claims in CLAIMS.items():
            held = [claim for claim in claims if is_held(name, claim)]
            if not held:
                continue
            study = run(PROGRAM, PAPERS / f"{name}.json", self.out,
                        ["trials=4", *SHORTER.get(name, [])])
            for claim in held:
                with self.subTest(name, claim=claim.quantity, paper=claim.stated.text):
                    ours = claim.measure(study)
                    self.assertTrue(widened(claim.stated).admits(ours.value), str(ours))
                checked += 1
        self.assertEqual(checked, len(HELD))
        self.assertGreater(checked, 50)

    def test_intervals_are_those_of_the_summary(self) -> None:
        study = run(PROGRAM, PAPERS / "censored-admm-9-median.json", self.out, [
            "trials=5", 'algorithms=[{"type": "admm", "penalty": 0.3}, "d_admm"]'])
        first, second = (study.runs(label).cost("messages") for label in ("admm", "d_admm"))
        summary = read(study.folder / "summary.csv")[1]
        for ours, columns in ((mean(second), ("mean", "low", "high")),
                              (ratio(second, first), ("ratio", "ratio_low", "ratio_high"))):
            for end, column in zip((ours.value, ours.low, ours.high), columns):
                theirs = float(summary[f"messages_{column}"])
                self.assertTrue(math.isclose(end, theirs, rel_tol=1e-6), (column, end, theirs))
