#!/usr/bin/python3
"""Holds the medium csma against ns-3's radios: predicted and measured seconds for each case.

The cases are those of tests/measured_radio.json, or of another file from measure_radio.py.
"""

import argparse
import json
import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import simulate
from radio_rounds import MEASURED, traffic_of


@dataclass
class Comparison:
    """Means over as many trials as ns-3 has seeds."""

    name: str
    radio: str
    predicted: float
    measured: float
    predicted_loss: float
    measured_loss: float

    @property
    def error(self) -> float:
        return self.predicted / self.measured - 1


def compare(case: dict[str, Any]) -> Comparison:
    trials = len(case["seconds"])
    outcome = simulate([case["scenario"] | {"trials": trials}])
    return Comparison(
        case["name"],
        traffic_of(case["scenario"]),
        outcome.total("time_s") / trials,
        statistics.fmean(case["seconds"]),
        outcome.total("lost") / outcome.total("messages"),
        statistics.fmean(case["lost"]),
    )


def comparisons(path: Path = MEASURED) -> list[Comparison]:
    return [compare(case) for case in json.loads(path.read_text())["cases"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="?", default=MEASURED)
    rows = comparisons(parser.parse_args().cases)
    print("| Case | Radio | Predicted s | Measured s | Error | Predicted loss | Measured loss |")
    print("|---" * 7 + "|")
    for row in rows:
        print(f"| {row.name} | {row.radio} | {row.predicted:.4f} | {row.measured:.4f} | "
              f"{row.error:+.1%} | {row.predicted_loss:.3f} | {row.measured_loss:.3f} |")
    print()
    for radio in [*sorted({row.radio for row in rows}), "all"]:
        own = [row for row in rows if radio in (row.radio, "all")]
        errors = [abs(row.error) for row in own]
        gap = max(abs(row.predicted_loss - row.measured_loss) for row in own)
        print(f"{radio}: {len(own)} cases, time within {statistics.median(errors):.1%} in the "
              f"median and {max(errors):.1%} at worst, share lost within {gap:.3f}")


if __name__ == "__main__":
    main()
