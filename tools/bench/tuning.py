#!/usr/bin/python3
"""Compares the tuner with a dense grid, and prints the table of docs/tuning.md.

The work is the censored ADMM paper's: least squares on 50 nodes with 3x3 data uniform on [0, 10].
"""

import argparse
import json
import statistics
from typing import Any

from harness import Scenario, simulate

UNIFORM = {"type": "uniform", "min": 0, "max": 10}
PROBLEM = {
    "type": "least_squares",
    "data": {
        "type": "synthetic",
        "dimension": 3,
        "samples": 3,
        "features": UNIFORM,
        "targets": UNIFORM,
    },
}
GRAPHS: dict[str, dict[str, Any]] = {
    "line": {"type": "line"},
    "star": {"type": "star"},
    "random": {"type": "random", "density": 0.1},
    "complete": {"type": "complete"},
}
# The middle of each graph's grid of penalties, as found by coarse searches.
PENALTIES = {"line": 500, "star": 50, "random": 32, "complete": 1.5}


def spaced(low: float, high: float, count: int) -> list[float]:
    return [float(f"{low * (high / low) ** (i / (count - 1)):.4g}") for i in range(count)]


def grid(method: str, graph: str) -> dict[str, list[float]]:
    penalty = PENALTIES[graph]
    if method == "admm":
        return {"penalty": spaced(penalty / 10, penalty * 10, 300)}
    if method == "extra":
        return {"step_size": spaced(2e-5, 2e-2, 600)}
    return {
        "penalty": spaced(penalty / 5, penalty * 5, 20),
        "threshold.initial": spaced(0.01, 30, 12),
        "threshold.ratio": [round(1 - gap, 6) for gap in spaced(0.001, 0.2, 24)],
    }


def study(method: str, graph: str, seed: int) -> Scenario:
    return {
        "seed": seed,
        "topology": GRAPHS[graph] | {"nodes": 50},
        "problem": PROBLEM,
        "network": {},
        "algorithms": [method],
        "record": {"points": 2},
    }


def excess(method: str, graph: str, seed: int) -> float:
    """How many times the grid's fewest messages the tuned method needs."""
    tuned = simulate([study(method, graph, seed)], "--no-report").runs[0]
    if tuned["status"] != "converged":
        raise SystemExit(f"{method} was not tuned to converge: {json.dumps(tuned)}")
    # Without censoring, more iterations are more messages. With it, allow three times as many.
    limit = int(tuned["iterations"]) * (3 if method == "coca" else 2)
    sweep = {f"algorithms.{method}.{key}": values for key, values in grid(method, graph).items()}
    scenario = study(method, graph, seed) | {"sweep": sweep, "stop": {"iterations": limit}}
    if method == "coca":
        scenario["algorithms"] = [{"type": "coca", "threshold": {"type": "geometric"}}]
    runs = simulate([scenario], "--jobs", "2", "--no-report").runs
    return int(tuned["messages"]) / min(
        int(run["messages"]) for run in runs if run["status"] == "converged"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=int, default=10)
    parser.add_argument("--graphs", nargs="+", choices=list(GRAPHS), default=list(GRAPHS))
    arguments = parser.parse_args()
    seeds = range(1, arguments.instances + 1)
    methods = ("admm", "coca", "extra")
    print("| Graph | " + " | ".join(f"`{method}`" for method in methods) + " |\n|---|---|---|---|")
    for graph in arguments.graphs:
        ratios = [[excess(method, graph, seed) for seed in seeds] for method in methods]
        cells = [f"{statistics.median(each):.3f} (worst {max(each):.3f})" for each in ratios]
        print(f"| {graph} | " + " | ".join(cells) + " |", flush=True)
    times = [simulate([study("coca", "random", seed)]).cpu for seed in seeds]
    print(
        "\nTuning and running coca on the random graph: "
        f"median {statistics.median(times):.2f} s, worst {max(times):.2f} s"
    )


if __name__ == "__main__":
    main()
