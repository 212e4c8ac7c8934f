#!/usr/bin/python3
"""The processor time of csma beside that of ns-3 on the same rounds, and as the nodes grow."""

import json
import math
from collections.abc import Iterator
from pathlib import Path

from harness import Row, Scenario, children_seconds, medians, print_table, seconds
from radio_rounds import MEASURED, measure, ns3_radio, rounds_of_admm, traffic_of

# A graph of 23 to 29 nodes for each kind of traffic.
CASES = ("geometric-0", "geometric-7", "geometric-17")
# consensim makes this many times as many rounds, or its start would be all that is measured.
LONGER = 50


def lasting(scenario: Scenario, rounds: int) -> Scenario:
    return scenario | {"stop": {"error": 0, "iterations": rounds}}


def ns3_seconds(program: Path, scenario: Scenario) -> float:
    before = children_seconds()
    measure(program, scenario, 1)
    return children_seconds() - before


def beside_ns3(program: Path, scenario: Scenario) -> Row:
    """Each side's time for one round is taken off."""
    rounds = scenario["stop"]["iterations"]
    ours, our_start, theirs, their_start = medians(
        3, seconds(lasting(scenario, LONGER * rounds + 1)), seconds(lasting(scenario, 1)),
        lambda: ns3_seconds(program, lasting(scenario, rounds + 1)),
        lambda: ns3_seconds(program, lasting(scenario, 1)))
    each = (ours - our_start) / (LONGER * rounds)
    return (f"{traffic_of(scenario)}, {scenario['topology']['nodes']} nodes",
            f"{1e6 * each:.0f} us a round",
            f"{(theirs - their_start) / rounds / each:.0f}x ns-3's speed")


def growth() -> Iterator[Row]:
    """Grids, whose density is the same at every size."""
    before = 0.0
    for nodes in (100, 1_000, 10_000):
        rows = max(side for side in range(1, math.isqrt(nodes) + 1) if nodes % side == 0)
        grid = {"type": "grid", "rows": rows, "columns": nodes // rows}
        scenario, rounds = rounds_of_admm(grid, "802.15.4", True, 5), 500_000 // nodes
        whole, start = medians(3, seconds(lasting(scenario, rounds + 1)),
                               seconds(lasting(scenario, 1)))
        each = (whole - start) / rounds
        yield (f"802.15.4, broadcast, a grid of {nodes:,} nodes", f"{1e6 * each:,.0f} us a round",
               f"{each / before:.1f}x the time of the row above" if before else "")
        before = each


def main() -> None:
    program = ns3_radio()
    cases = json.loads(MEASURED.read_text())["cases"]
    rows = [beside_ns3(program, case["scenario"]) for case in cases if case["name"] in CASES]
    print_table([*rows, *growth()])


if __name__ == "__main__":
    main()
