#!/usr/bin/python3
"""Checks the clock against ns-3's point-to-point devices. Needs libns3-dev and libgsl-dev."""

import random
from collections.abc import Sequence
from decimal import Decimal

from harness import Scenario, printed_number, required_peer, simulate

NODES, ROUNDS, DIMENSION = 20, 200, 40
PPP_HEADER_BITS = 16


def main() -> None:
    program = required_peer("ns3_links", "clock", "libns3-dev and libgsl-dev")
    draw = random.Random(1)
    pairs = sorted(
        {tuple(sorted((i, (i + step) % NODES))) for i in range(NODES) for step in (1, 7)}
    )
    links = [
        (i, j, draw.randrange(10**5, 10**7), draw.randrange(10**5, 10**6)) for i, j in pairs
    ]
    compute = [draw.randrange(5 * 10**6) for _ in range(NODES)]
    scenario: Scenario = {
        "topology": {
            "type": "edges",
            "nodes": NODES,
            "edges": [
                [i, j, {"latency": f"{ns}ns", "bandwidth": f"{bps}bps"}] for i, j, ns, bps in links
            ],
        },
        "problem": {"type": "average", "data": {"type": "synthetic", "dimension": DIMENSION}},
        "network": {
            "sync": "local",
            "header_bits": PPP_HEADER_BITS,
            "compute": [f"{ns}ns" for ns in compute],
        },
        "algorithms": [{"type": "admm", "penalty": 1}],
        "stop": {"error": 0, "iterations": ROUNDS},
    }
    lines: list[Sequence[int]] = [(NODES, ROUNDS, 8 * DIMENSION), compute, *links]
    theirs = int(printed_number([program], "\n".join(" ".join(map(str, line)) for line in lines)))
    print(f"ns-3:                      {theirs} ns")
    for engine in ("auto", "events"):
        ours = int(Decimal(simulate([scenario], "--engine", engine).runs[0]["time_s"]) * 10**9)
        print(f"consensim --engine {engine + ':':7} {ours} ns")
        if ours != theirs:
            raise SystemExit("the finishing times differ")


if __name__ == "__main__":
    main()
