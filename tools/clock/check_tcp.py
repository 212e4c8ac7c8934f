#!/usr/bin/python3
"""Compares the predicted time of communication with what Linux's TCP took."""

import argparse
import json
import statistics
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, Scenario, simulate

MEASURED = ROOT / "tests" / "measured_tcp.json"


@dataclass
class Case:
    """Mean seconds, less those of computing."""

    name: str
    measured: float
    error: float  # the standard error of that
    tcp: float
    ideal: float


def without_packets(scenario: Scenario) -> Scenario:
    return scenario | {"network": scenario["network"] | {"transport": "ideal", "loss": 0}}


def compare(file: Path = MEASURED) -> list[Case]:
    cases = []
    for case in json.loads(file.read_text())["cases"]:
        scenario, seconds, computing = case["scenario"], case["seconds"], case["computing_s"]
        cases.append(Case(
            case["name"],
            statistics.mean(seconds) - computing,
            statistics.stdev(seconds) / len(seconds) ** 0.5,
            simulate([scenario | {"trials": 10}]).total("time_s") / 10 - computing,
            simulate([without_packets(scenario)]).total("time_s") - computing,
        ))
    return cases


def summary(pairs: list[tuple[float, float]]) -> str:
    factors = sorted(max(pair) / min(pair) for pair in pairs)
    nine_in_ten = factors[(9 * len(factors) - 1) // 10]
    return f"{statistics.median(factors):.2f} | {nine_in_ten:.2f} | {factors[-1]:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=MEASURED,
                        help="what measure_tcp.py printed")
    cases = compare(parser.parse_args().file)
    print("| Case | Linux, s | `tcp` | `ideal` |\n|---|---|---|---|")
    for case in cases:
        print(f"| {case.name} | {case.measured:.3f} +- {case.error:.3f} | {case.tcp:.3f} "
              f"| {case.ideal:.3f} |")
    print("\n| `transport` | Median | Nine in ten | Worst |\n|---|---|---|---|")
    print(f"| `ideal` | {summary([(case.ideal, case.measured) for case in cases])} |")
    print(f"| `tcp` | {summary([(case.tcp, case.measured) for case in cases])} |")


if __name__ == "__main__":
    main()
