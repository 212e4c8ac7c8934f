#!/usr/bin/python3
"""Measures the tuner against dense grids, for the table of docs/tuning.md.

Each grid is computed once, and its result is kept in the folder that --grids names. Work on the
tuner with the half called `seen`, and run `held-out` only to judge the result.
"""

import argparse
import hashlib
import json
import math
import statistics
from collections import defaultdict
from pathlib import Path
from typing import Any

from harness import BUILD, simulate
from tuning_cases import KEYS, Case, cases

Run = dict[str, str]
Point = dict[str, float]

TUNED = {"penalty", "step_size", "proximal", "gossip_step", "idle_ratio", "initial", "ratio"}
FRACTIONS = ("ratio", "gossip_step")
# By the number of parameters: the factor to either side and the points on each axis, for a wide
# grid and then for finer ones around its best point.
GRIDS = {1: [(30, 81), (1.6, 121)], 2: [(10, 21), (1.6, 15)], 3: [(8, 11), (1.8, 9)],
         4: [(6, 6), (2, 5), (1.4, 4)]}
GRIDS_UNDER_CHANCE = {1: [(10, 25), (1.5, 21)], 2: [(8, 9), (1.7, 7)]}


def mean_messages(runs: list[Run]) -> float:
    converged = all(row["status"] == "converged" for row in runs)
    return statistics.mean(int(row["messages"]) for row in runs) if converged else math.inf


def tuned_values(case: Case, parameters: dict[str, Any], path: str = "") -> Point:
    point: Point = {}
    for key, value in parameters.items():
        if isinstance(value, dict):
            point |= tuned_values(case, value, f"{key}.")
        elif key in TUNED or KEYS.get(case.method, {}).get(key) == "tune":
            point[path + key] = value
    return point


def axis(key: str, centre: float, factor: float, count: int) -> list[float]:
    """Even steps in the logarithm of the value, or of its odds if it is a fraction."""
    factors = [factor ** (2 * i / (count - 1) - 1) for i in range(count)]
    if not key.endswith(FRACTIONS):
        return sorted({float(f"{centre * each:.4g}") for each in factors})
    odds = min(centre / max(1 - centre, 1e-9), 1e5 if key.endswith("ratio") else 10)
    return sorted({float(f"{1 - 1 / (1 + odds * each):.7g}") for each in factors})


def best_on(grid: dict[str, list[float]], case: Case, most: float,
            longest: int) -> tuple[float, Point]:
    """The fewest messages on the grid, and where. Runs that pass either limit are cut off."""
    scenario = case.study()
    scenario["stop"] |= {"messages": round(most), "iterations": longest}
    if "threshold.ratio" in grid:
        scenario["algorithms"][0]["threshold"] = {"type": "geometric"}
    scenario["sweep"] = {f"algorithms.{case.method}.{key}": values for key, values in grid.items()}
    points = defaultdict(list)
    for row in simulate([scenario], "--no-report").runs:
        points[tuple(float(row[path]) for path in scenario["sweep"])].append(row)
    best = min(points, key=lambda point: mean_messages(points[point]))
    return mean_messages(points[best]), dict(zip(grid, best))


def fewest_messages(case: Case, tuned: list[Run]) -> float:
    """The first grid lies around the tuned values, and each further one around the best so far."""
    centre = tuned_values(case, json.loads(tuned[0]["parameters"]))
    most = (1.2 if len(tuned) == 1 else 1.6) * max(int(row["messages"]) for row in tuned)
    longest = min(3 * max(int(row["iterations"]) for row in tuned), 20_000)
    fewest = math.inf
    for factor, count in (GRIDS if len(tuned) == 1 else GRIDS_UNDER_CHANCE)[len(centre)]:
        grid = {key: axis(key, value, factor, count) for key, value in centre.items()}
        found, where = best_on(grid, case, most, longest)
        if found < fewest:
            fewest, centre = found, where
    return min(fewest, most)


def kept_fewest(case: Case, tuned: list[Run], folder: Path) -> float:
    file = folder / hashlib.sha256(json.dumps(case.study()).encode()).hexdigest()[:16]
    if not file.exists():
        file.write_text(str(fewest_messages(case, tuned)))
    return float(file.read_text())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("half", choices=["seen", "held-out"])
    parser.add_argument("--grids", type=Path, default=BUILD / "tuning-grids")
    parser.add_argument("--only", default="", help="a part of the name of a group or method")
    parser.add_argument("--above", type=float, default=math.inf, help="list cases above this ratio")
    parser.add_argument("--effort", type=float, default=1, help="below 1, as if runs were dear")
    arguments = parser.parse_args()
    arguments.grids.mkdir(parents=True, exist_ok=True)
    ratios: dict[str, list[float]] = defaultdict(list)
    seconds: dict[str, float] = defaultdict(float)
    for case in cases(arguments.grids.resolve(), arguments.half == "held-out"):
        if arguments.only not in f"{case.group} {case.method}":
            continue
        tuned = simulate([case.study() | {"tune": {"effort": arguments.effort}}], "--no-report")
        ratio = mean_messages(tuned.runs) / kept_fewest(case, tuned.runs, arguments.grids)
        if ratio > arguments.above:
            print(f"{ratio:.3f} {case.group}, seed {case.seed}: {case.method}",
                  tuned.runs[0]["parameters"], flush=True)
        for group in case.group, "All":
            ratios[group].append(ratio)
            seconds[group] += tuned.cpu
    print("| Instances | Count | Median | Worst | CPU time |\n|---|---|---|---|---|")
    for group in sorted(ratios, key=lambda name: name == "All"):
        own = ratios[group]
        print(f"| {group} | {len(own)} | {statistics.median(own):.3f} | {max(own):.3f} "
              f"| {seconds[group]:.1f} s |")


if __name__ == "__main__":
    main()
