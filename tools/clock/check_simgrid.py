#!/usr/bin/python3
"""Checks the medium `shared` against SimGrid, and compares their speed. Needs libsimgrid-dev."""

import json
import random
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from harness import BUILD, Scenario, required_peer, simulate


class Flow(NamedTuple):
    start: float
    sender: int
    receiver: int
    bits: int
    end: float


def study(nodes: int, rounds: int, algorithm: dict[str, Any], seed: int) -> Scenario:
    """Nodes of degree 8 with unequal capacities, which send at random times under `local`."""
    draw = random.Random(seed)

    def rates(least: int, most: int) -> list[str]:
        return [f"{draw.randrange(least, most)}bps" for _ in range(nodes)]

    return {
        "seed": seed,
        "topology": {"type": "regular", "nodes": nodes, "degree": 8},
        "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 10}},
        "network": {
            "medium": "shared",
            "sync": "local",
            "upload": rates(10_000, 100_000),
            "download": rates(10_000, 100_000),
            "bandwidth": "20000bps",
            "compute": {"type": "exponential", "mean": "50ms"},
        },
        "algorithms": [algorithm],
        "stop": {"error": 0, "iterations": rounds},
    }


def our_flows(scenario: Scenario) -> list[Flow]:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "s.json"
        file.write_text(json.dumps(scenario | {"record": {"events": 1_000_000}}))
        out = Path(scratch) / "out"
        subprocess.run([BUILD / "consensim", "run", file, "--out", out, "--quiet"], check=True)
        spans = json.loads(next((out / "events").iterdir()).read_text())["traceEvents"]
    return sorted(
        Flow(span["ts"] / 1e6, span["pid"] - 1, span["args"]["to"], span["args"]["bits"],
             (span["ts"] + span["dur"]) / 1e6)
        for span in spans if span.get("cat") == "message"
    )


def replay(program: Path, scenario: Scenario) -> tuple[int, float, float]:
    """The flows, SimGrid's CPU seconds for them, and the largest relative difference of an end."""
    network, flows = scenario["network"], our_flows(scenario)
    links = sorted({(flow.sender, flow.receiver) for flow in flows})
    lines = [f"{len(network['upload'])} {len(links)} {len(flows)}"]
    lines += [f"{up[:-3]} {down[:-3]}" for up, down in zip(network["upload"], network["download"])]
    lines += [f"{sender} {receiver} {network['bandwidth'][:-3]}" for sender, receiver in links]
    lines += [f"{flow.start:.9f} {flow.sender} {flow.receiver} {flow.bits}" for flow in flows]
    done = subprocess.run([str(program), "--log=root.thres:error"], input="\n".join(lines),
                          check=True, capture_output=True, text=True)
    seconds, *ends = map(float, done.stdout.split())
    return len(flows), seconds, max(abs(flow.end / end - 1) for flow, end in zip(flows, ends))


def main() -> None:
    program = required_peer("simgrid_flows", "clock", "libsimgrid-dev")
    # Quantised messages differ in size.
    uneven = {"type": "qc_admm", "penalty": 0.1, "resolution": 1e-6}
    checks = [replay(program, study(40, 6, uneven, seed)) for seed in range(1, 6)]
    admm = {"type": "admm", "penalty": 0.1}
    count, seconds, difference = replay(program, study(1000, 2, admm, 1))
    worst = max(difference, *(check[2] for check in checks))
    flows = count + sum(check[0] for check in checks)
    print(f"{flows:,} flows end within {worst:.2g} of SimGrid's")

    outcome = simulate([study(1000, 50, admm, 1)])
    ours, theirs = outcome.total("messages") / outcome.cpu, count / seconds
    print(f"1,000 nodes: {ours:,.0f} messages/s, {ours / theirs:.0f}x SimGrid's {theirs:,.0f}")
    if worst > 1e-6:
        raise SystemExit("the finishing times differ")


if __name__ == "__main__":
    main()
