#!/usr/bin/env python3
"""Runs scenarios/questions, and rewrites the tables and charts of docs/questions.md."""

import math
import shutil
import subprocess
from collections.abc import Callable

from estimates import Estimate, crossing, ratio
from page import fill, table
from study import ROOT, Study, options, run_all

# A chart's file, then its scenario, its name in the report, and the report's menus.
CHARTS = {
    "censoring-barrier": ("censoring-time", "sweep-time_s", "network.sync=barrier"),
    "censoring-local": ("censoring-time", "sweep-time_s", "network.sync=local"),
    "walk-tail": ("walk-tail", "sweep-time_s", "network.sync=barrier"),
    "walk-bandwidth": ("walk-bandwidth", "sweep-time_s", "network.medium=uplink"),
    "fewer-bits": ("fewer-bits", "sweep-bits", "algorithms.qc_admm.resolution=3e-05"),
}


def over_admm(study: Study, label: str, cost: str, *point: str) -> Estimate:
    return ratio(study.runs(label, *point).cost(cost), study.runs("admm", *point).cost(cost))


def censoring(study: Study) -> str:
    return table(
        ("Network", "`sync`", "Tuned for time: time", "messages", "Tuned for messages: time",
         "messages"),
        [(network, f"`{sync}`", *(over_admm(study, "coca", cost, network, sync, objective)
                                  for objective in ("time", "messages")
                                  for cost in ("time_s", "messages")))
         for network in study.values("network") for sync in study.values("network.sync")])


def overtaking(study: Study, heading: str, place: Callable[[str], float],
               amount: Callable[[float], float], last_row: str) -> str:
    """The walk's time over ADMM's, down the first swept key and across the second.

    The two are level somewhere between rows. `place` puts a row on the scale that is interpolated,
    and `amount` takes it back.
    """
    values, cases = map(study.values, study.swept)
    columns = [[over_admm(study, "walk_admm", "time_s", value, case) for value in values]
               for case in cases]

    def level(column: list[Estimate]) -> str:
        places = crossing([place(value) for value in values], column)
        value, *ends = (None if found is None else amount(found) for found in places)
        known = sorted(end for end in ends if end is not None)
        if value is None or len(known) < 2:
            return "unclear" if known else "none of these"
        return str(Estimate(value, known[0], known[1]))

    return table((heading, *(f"`{case}`" for case in cases)),
                 [*zip(values, *columns), (last_row, *map(level, columns))])


def slowness(bandwidth: str) -> float:
    """The logarithm of the milliseconds that a bit takes."""
    return -math.log(float(bandwidth[:-4]) * {"kbps": 1, "Mbps": 1000}[bandwidth[-4:]])


def bits(study: Study) -> str:
    resolutions = study.values("algorithms.qc_admm.resolution")

    def least(label: str, header: str) -> list[float]:
        """In each trial, at whichever resolution reaches the target for the fewest bits."""
        trials = zip(*(study.runs(label, header, one).rows for one in resolutions))
        return [min(float(row["bits"]) for row in rows if row["status"] == "converged")
                for rows in trials]

    rivals = ("admm", "coca", "qc_admm")
    return table(("Header bits", *(f"`{label}`" for label in rivals)),
                 [(header, *(ratio(least(label, header), least("cq_admm", header))
                             for label in rivals))
                  for header in study.values("network.header_bits")])


def draw(studies: dict[str, Study]) -> None:
    if shutil.which("node") is None:
        raise SystemExit("The charts need Node.js and Chromium; they are left as they were")
    for file, (scenario, chart, menu) in CHARTS.items():
        done = subprocess.run(["node", ROOT / "tools/report/dev/snapshot.mjs",
                               studies[scenario].folder, "--choose", menu,
                               f"{chart}={ROOT}/docs/images/{file}.svg"])
        if done.returncode != 0:
            raise SystemExit(f"The chart {file} could not be drawn")


def main() -> None:
    studies = run_all("questions", options(__doc__, "questions"))
    fill(ROOT / "docs" / "questions.md", {
        "censoring": censoring(studies["censoring-time"]),
        "tail": overtaking(studies["walk-tail"], "Sigma", float, float, "Level at"),
        "bandwidth": overtaking(studies["walk-bandwidth"], "Bandwidth", slowness,
                                lambda place: math.exp(-place), "Level at, in kbps"),
        "bits": bits(studies["fewer-bits"]),
    })
    draw(studies)


if __name__ == "__main__":
    main()
