#!/usr/bin/env python3
"""Measures the Python package beside the command line and NumPy, for docs/python.md.

Run it with a Python that has the package. NumPy's script runs in that one too, with the same NumPy.
"""

import argparse
import importlib
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bench import ADMM, per_second, updates, work
from harness import Measure, Scenario, medians, print_table, printed_by

consensim: Any = importlib.import_module("consensim")  # the linter's Python does not have it


def python_admm(nodes: Any, penalty: float) -> Iterator[object]:
    degree, dual = nodes.degree, nodes.zeros()
    weight = 2 * penalty * degree
    while True:
        x = nodes.solve(penalty * (dual - degree * nodes.sent() - nodes.neighbour_sum()), weight)
        yield nodes.broadcast(x)
        dual += nodes.disagreement()
        yield x


def updates_in_python(scenario: Scenario) -> Measure:
    """All of `run` counts: the checks, the clock, the result files and the report."""

    def measure() -> float:
        start = time.process_time()
        results = consensim.run(scenario, jobs=1, progress=False)
        cpu = time.process_time() - start
        if set(results.runs.status) != {"iteration_limit"}:
            raise SystemExit(f"a run ended early: {results.runs.reason[0]}")
        return float((results.runs.iterations * results.runs.nodes).sum()) / cpu

    return measure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    command, built_in, own, numpy = medians(
        arguments.repeats,
        updates(work(ADMM, 200_000)),
        updates_in_python(work(ADMM, 200_000)),
        updates_in_python(work(ADMM | {"type": python_admm}, 30_000)),
        printed_by([sys.executable, Path(__file__).parent / "peers" / "numpy_baseline.py"]),
    )
    beside_command = f"{built_in / command:.2f}x the command line"
    beside_numpy = f"{own / numpy:.2f}x vectorised NumPy, which has none"
    print_table(
        [
            ("`admm` through `run`", per_second(built_in), beside_command),
            ("ADMM in Python, with the clock", per_second(own), beside_numpy),
        ]
    )


if __name__ == "__main__":
    main()
