"""The statistics, the verdicts and the writing of tables."""

import contextlib
import io
import tempfile
import unittest
from pathlib import Path

from estimates import Estimate, crossing, saving, share, student
from page import fill, table
from study import Runs, Unfinished
from verdict import Stated, about


class Rules(unittest.TestCase):
    def test_quantiles_match_the_printed_tables(self) -> None:
        for freedom, printed in (1, 12.706), (2, 4.303), (19, 2.093), (99, 1.984):
            self.assertAlmostEqual(student(freedom), printed, places=3)

    def test_shares_have_wilsons_interval(self) -> None:
        self.assertEqual(str(share([True] * 5 + [False] * 15)), "25% (11% to 47%)")
        for count in range(2, 400):
            self.assertEqual(Stated("always", 1, 1).verdict(share([True] * count)), "agrees")
            self.assertEqual(Stated("never", 0, 0).verdict(share([False] * count)), "agrees")

    def test_savings_pair_the_trials(self) -> None:
        self.assertEqual(str(saving([1, 10, 100], [4, 40, 400])), "75% (75% to 75%)")

    def test_a_number_is_judged_by_our_mean(self) -> None:
        half = about("half", 0.5)
        self.assertEqual(half.verdict(Estimate(0.58, 0.5, 0.66)), "agrees")
        self.assertEqual(half.verdict(Estimate(0.62, 0.58, 0.66)), "unclear")
        self.assertEqual(half.verdict(Estimate(0.63, 0.61, 0.65)), "differs")

    def test_an_order_is_judged_by_our_whole_interval(self) -> None:
        more = Stated("more", low=1)
        self.assertEqual(more.verdict(Estimate(1.2, 1.1, 1.3)), "agrees")
        self.assertEqual(more.verdict(Estimate(1.2, 0.9, 1.5)), "unclear")
        self.assertEqual(more.verdict(Estimate(0.8, 0.7, 0.9)), "differs")

    def test_an_unfinished_run_has_no_cost(self) -> None:
        runs = Runs([{"type": "admm", "status": status, "bits": "1"}
                     for status in ("converged", "diverged")])
        self.assertRaisesRegex(Unfinished, "1 `diverged`", runs.cost, "bits")

    def test_crossings_are_interpolated(self) -> None:
        value, low, high = crossing([0, 2], [Estimate(4, 2, 8), Estimate(0.25, 0.125, 2)])
        self.assertAlmostEqual(value or 0, 1)
        self.assertAlmostEqual(low or 0, 0.5)
        self.assertIsNone(high)

    def test_only_the_named_table_is_rewritten(self) -> None:
        with tempfile.TemporaryDirectory() as scratch, contextlib.redirect_stdout(io.StringIO()):
            page = Path(scratch) / "page.md"
            page.write_text("A\n<!-- table: t -->\n\n| old |\n\nB\n| kept |\n")
            fill(page, {"t": table(["x"], [[1]])})
            self.assertEqual(page.read_text(),
                             "A\n<!-- table: t -->\n\n| x |\n|---|\n| 1 |\n\nB\n| kept |\n")
            self.assertRaises(SystemExit, fill, page, {"absent": ""})
