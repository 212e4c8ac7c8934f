#!/usr/bin/python3
"""Times rounds of messages on this kernel's TCP (CUBIC), for random networks.

    measure_tcp.py SEED COUNT > measured_tcp.json

It needs root and a quiet machine. Each case is a scenario and the seconds that it really took,
several times over. See tcp_testbed.cpp.
"""
import json
import pathlib
import platform
import random
import subprocess
import sys
import tempfile
from typing import Any

Case = dict[str, Any]

HERE = pathlib.Path(__file__).parent
SHAPES = {
    "pair": [(0, 1)],
    "ring": [(i, (i + 1) % 6) for i in range(6)],
    "tree": [((i - 1) // 2, i) for i in range(1, 7)],
    "complete": [(j, i) for i in range(5) for j in range(i)],
    "server": [(0, i) for i in range(1, 7)],
}


def draw(rng: random.Random, shape: str) -> Case:
    """A network on which a round takes under about two seconds."""
    while True:
        latency = rng.choice([2, 10, 25, 50, 100])
        edges = [(a, b, round(latency * rng.uniform(0.6, 1.4), 1)) for a, b in SHAPES[shape]]
        nodes = 1 + max(max(a, b) for a, b, _ in edges)
        rate = rng.choice([100, 400] if shape == "pair" else [10, 30, 80])
        case: Case = dict(
            shape=shape, edges=edges, mbps=[rate * rng.choice([1, 1, 0.5]) for _ in range(nodes)],
            bytes=int(10 ** rng.uniform(3.3, 7)), compute_ms=rng.choice([0, 0, 50, 600]),
            loss=rng.choice([0, 0, 0, 0, 0.001, 0.01]), queue_ms=rng.choice([30, 100]))
        busiest = max(sum(i in edge[:2] for edge in edges) / case["mbps"][i] for i in range(nodes))
        sending = max(8e-6 * case["bytes"] * busiest,
                      case["bytes"] / 1448 * latency / 500 * case["loss"] ** 0.5)
        lap = (sending + latency / 400) * (1 + (shape == "server")) + case["compute_ms"] / 1000
        if lap < 1.5:
            return dict(case, rounds=max(5, min(40, int(3 / lap))))


def scenario(case: Case) -> Case:
    """The message's size is made up by its header."""
    rates = [f"{mbps}Mbps" for mbps in case["mbps"]]
    return {
        "topology": {"type": "edges", "nodes": len(rates),
                     "edges": [[a, b, {"latency": f"{ms}ms"}] for a, b, ms in case["edges"]]},
        "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 1}},
        "network": {"medium": "shared", "upload": rates, "download": rates, "sync": "local",
                    "transport": {"type": "tcp", "queue": f"{case['queue_ms']}ms"},
                    "loss": case["loss"], "header_bits": 8 * case["bytes"] - 64,
                    "compute": f"{case['compute_ms']}ms"},
        "algorithms": [{"type": "fedavg" if case["shape"] == "server" else "local_sgd",
                        "step_size": 0.01}],
        "stop": {"error": 0, "iterations": case["rounds"]},
    }


def measure(case: Case, testbed: pathlib.Path) -> list[float]:
    """When each round ended. A run in which the forwarder fell behind is made again."""
    hub = 0 if case["shape"] == "server" else -1
    lines = [f"{len(case['mbps'])} {case['rounds']} {case['bytes']} {case['compute_ms'] / 1000} "
             f"{case['loss']} {case['queue_ms'] / 1000} cubic {hub} 60"]
    lines += [f"{mbps * 1e6} {mbps * 1e6}" for mbps in case["mbps"]]
    lines += [f"{a} {b} {ms / 1000}" for a, b, ms in case["edges"]]
    for _ in range(4):
        printed = subprocess.check_output([testbed], input="\n".join(lines), text=True)
        *ends, _, late = printed.split()
        if float(late) < 0.03 * min(ms for _, _, ms in case["edges"]) / 1000 + 0.0001:
            return [float(end) for end in ends]
    raise RuntimeError("the machine is too busy")


def main() -> None:
    rng, cases = random.Random(int(sys.argv[1])), []
    with tempfile.TemporaryDirectory() as folder:
        testbed = pathlib.Path(folder) / "testbed"
        subprocess.run(["g++", "-std=c++20", "-O2", "-pthread", HERE / "tcp_testbed.cpp",
                        "-o", testbed], check=True)
        for number in range(int(sys.argv[2])):
            case = draw(rng, list(SHAPES)[number % len(SHAPES)])
            try:
                runs = [measure(case, testbed) for _ in range(5 if case["loss"] else 3)]
            except RuntimeError as error:
                print(f"case {number} left out: {error}", file=sys.stderr)
                continue
            cases.append({"name": f"{case['shape']}-{number}", "scenario": scenario(case),
                          "computing_s": case["rounds"] * case["compute_ms"] / 1000,
                          "seconds": [run[-1] for run in runs], "rounds_of_first_run": runs[0]})
    kernel = platform.release().split("-")[0]
    print(f'{{"linux": "{kernel}", "cases": [\n' + ",\n".join(map(json.dumps, cases)) + "\n]}")


if __name__ == "__main__":
    main()
