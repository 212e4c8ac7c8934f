#!/usr/bin/python3
"""Measures the tuner against dense grids and against one run, for the tables of docs/tuning.md.

It needs the public data sets in ../shared/data.
"""

import argparse
import json
import math
import statistics
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from harness import Scenario, simulate
from tuning_cases import ALL_METHODS, DATA, LARGE, QUALITY, SPEED, UNDER_LOSS, Case, Grid, spaced

Run = dict[str, str]


def run(scenario: Scenario) -> list[Run]:
    return simulate([scenario], "--no-report").runs


def mean_messages(runs: list[Run]) -> float:
    converged = all(row["status"] == "converged" for row in runs)
    return statistics.mean(int(row["messages"]) for row in runs) if converged else math.inf


def best_on(grid: Grid, case: Case, seed: int, tuned: list[Run]) -> tuple[float, dict[str, float]]:
    """The fewest messages on the grid, and where. Runs that have clearly lost are cut off."""
    scenario = case.study(seed)
    room = 1.3 if case.trials == 1 else 1.8
    scenario["stop"] = scenario.get("stop", {}) | {
        "messages": round(room * mean_messages(tuned)),
        "iterations": 4 * max(int(row["iterations"]) for row in tuned)}
    if "threshold.ratio" in grid:
        scenario["algorithms"] = [{"type": case.method, "threshold": {"type": "geometric"}}]
    scenario["sweep"] = {f"algorithms.{case.method}.{key}": values for key, values in grid.items()}
    points = defaultdict(list)
    for row in run(scenario):
        points[tuple(float(row[path]) for path in scenario["sweep"])].append(row)
    best = min(points, key=lambda point: mean_messages(points[point]))
    return mean_messages(points[best]), dict(zip(grid, best))


def fewest_messages(case: Case, seed: int, tuned: list[Run]) -> float:
    if case.grid:
        return best_on(case.grid, case, seed, tuned)[0]
    chosen = json.loads(tuned[0]["parameters"])
    centre = {key: chosen[key] for key in ("penalty", "step_size", "proximal") if key in chosen}
    wide, fine = (41, 25) if len(centre) > 1 or case.trials > 1 else (81, 121)
    fewest = math.inf
    for factor, count in (100 if len(centre) == 1 else 10, wide), (1.6, fine):
        grid = {key: spaced(value / factor, value * factor, count) for key, value in centre.items()}
        found, where = best_on(grid, case, seed, tuned)
        if found < fewest:
            fewest, centre = found, where
    return fewest


def excess(case: Case, seed: int) -> float:
    """How many times the grid's fewest messages the tuned method needs."""
    tuned = run(case.study(seed))
    if math.isinf(mean_messages(tuned)):
        return math.inf
    return mean_messages(tuned) / fewest_messages(case, seed, tuned)


def quality() -> Iterator[str]:
    yield "| Instances | Count | Median | Worst |\n|---|---|---|---|"
    for group, cases in QUALITY.items():
        ratios = [excess(case, seed) for case in cases for seed in range(1, case.seeds + 1)]
        yield f"| {group} | {len(ratios)} | {statistics.median(ratios):.3f} | {max(ratios):.3f} |"


def seconds_of(scenario: Scenario, repeats: int = 3) -> float:
    return min(simulate([scenario], "--no-report").cpu for _ in range(repeats))


def with_parameters(scenario: Scenario, tuned: Run) -> Scenario:
    method: dict[str, Any] = {"type": tuned["type"]} | json.loads(tuned["parameters"])
    return scenario | {"algorithms": [method]}


def setting_up(given: Scenario) -> float:
    """Starting the program, reading the data and finding the optimum."""
    return seconds_of(given | {"stop": {"iterations": 1}, "algorithms": [
        {"type": "walk_incremental", "step_size": 1e-9}]})


def speed() -> Iterator[str]:
    yield "| Case | Method | One run | Tuning and running, in runs | Aim |\n|---|---|---|---|---|"
    for case, aim in SPEED:
        tuned = simulate([case.study(1)], "--no-report")
        given = with_parameters(case.study(1), tuned.runs[0])
        setup = setting_up(given)
        one = seconds_of(given) - setup
        yield (f"| {case.name} | `{case.method}` | {one:.2g} s | {(tuned.cpu - setup) / one:.1f} "
               f"| {aim} |")
    yield f"\n18 methods on wdbc: {seconds_of(ALL_METHODS, 1):.0f} s; the aim is 60 s"


def under_loss() -> Iterator[str]:
    given = LARGE | {"algorithms": [{"type": "relaxed_admm", "penalty": 1}],
                     "stop": {"error": 0, "iterations": 2000}}
    setup = setting_up(given)
    reliable, lossy = (seconds_of(given | {"network": {"latency": "5ms", "loss": loss}}) - setup
                       for loss in (0, 0.05))
    yield f"5% loss under barrier: {lossy / reliable:.1f} times a reliable run; the aim is 4"
    yield f"Tuning and running 5 methods in 5 trials under it: {seconds_of(UNDER_LOSS, 1):.0f} s"


def main() -> None:
    parts = {"quality": quality, "speed": speed, "loss": under_loss}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    arguments = parser.parse_args()
    if not DATA.is_dir():
        parser.error(f"{DATA} is absent")
    # All at the end, or the runs' warnings would come between the rows.
    print("\n\n".join("\n".join(parts[part]()) for part in arguments.only))


if __name__ == "__main__":
    main()
