#!/usr/bin/env python3
"""Records what a released program gives, for test_release.py to hold later ones to.

    pin.py PROGRAM PLUGIN_FOLDER > RELEASE/runs.jsonl

Each line is a seeded random scenario with given parameters, and its counts and times.
"""

import json
import random
import sys
import tempfile
from pathlib import Path

from program import PINNED, Program

THRESHOLD = {"type": "geometric", "initial": 1, "ratio": 0.9}
ROUNDS = [
    {"type": "admm", "penalty": 1},
    {"type": "coca", "penalty": 1, "threshold": THRESHOLD},
    {"type": "qc_admm", "penalty": 1, "resolution": 0.25},
    {"type": "cq_admm", "penalty": 1, "threshold": THRESHOLD},
    {"type": "d_admm", "penalty": 1},
    {"type": "lalm", "proximal": 60, "penalty": 1},
    {"type": "et_lalm", "proximal": 60, "penalty": 1, "threshold": 0.03},
    {"type": "dual_decomposition", "step_size": 0.02},
    {"type": "et_zgs", "step_size": 0.02, "threshold": 0.1},
    {"type": "idling_dgd", "step_size": 0.002, "idle_ratio": 0.9},
    {"type": "extra", "step_size": 0.01},
    {"type": "exact_diffusion", "step_size": 0.01},
    {"type": "gradient_tracking", "step_size": 0.005},
    {"type": "dual_averaging", "step_size": 0.01, "resolution": 0.25},
    {"type": "nids", "step_size": 0.01},
]
ANY_SYNC = [
    {"type": "relaxed_admm", "penalty": 1},
    {"type": "dgd", "step_size": 0.01},
    {"type": "et_dgd", "step_size": 0.01, "threshold": 0.02},
    {"type": "walk_admm", "penalty": 20},
    {"type": "walk_incremental", "step_size": 0.01, "walk": "uniform"},
    {"type": "walk_sag", "step_size": 0.001},
    {"type": "gossip_admm", "penalty": 1, "period": "2ms"},
]
SYNCS = ["barrier", "local", "async", {"type": "deadline", "period": "4ms"}]
GRAPHS = [
    {"type": "random", "density": 0.5},
    {"type": "small_world", "rewire": 0.3},
    {"type": "geometric", "radius": 0.7},
    {"type": "scale_free", "degree": 4},
    {"type": "star"},
    {"type": "complete"},
    {"type": "line"},
]
# Constant times are among these because they make events tie, and the order of ties shows.
NETWORK = {
    "latency": [0, "2ms", {"type": "uniform", "min": "1ms", "max": "9ms"}],
    "bandwidth": [None, "256kbps", {"type": "lognormal", "median": "1Mbps", "sigma": 1}],
    "delay": [0, "1ms", {"type": "exponential", "mean": "2ms"},
              {"type": "pareto", "min": "1ms", "shape": 1.2},
              {"type": "gamma", "mean": "1ms", "shape": 0.5},
              {"type": "log_logistic", "median": "2ms"}],
    "header_bits": [0, 64],
    "medium": ["links", "uplink", "radio"],
    "compute": [0, "1ms", {"type": "exponential", "mean": "2ms"}],
    "stragglers": [None, None, {"fraction": 0.3, "slowdown": 5}],
    "loss": [0, 0, 0.2, {"type": "gilbert_elliott", "good_to_bad": 0.1, "bad_to_good": 0.3}],
    "retransmit": [None, "2ms"],
    "outages": [None, None, None, [{"node": 1, "from": "5ms", "until": "30ms"}]],
}


def draw_scenario(seed):
    draw = random.Random(seed)
    network = {key: draw.choice(options) for key, options in NETWORK.items()}
    network["sync"] = sync = SYNCS[seed % len(SYNCS)]
    if sync == "local":
        network["retransmit"] = "2ms"
    data = {"type": "synthetic", "dimension": draw.randint(1, 9), "samples": 4}
    return {
        "seed": seed,
        "topology": draw.choice(GRAPHS) | {"nodes": draw.randint(6, 14)},
        "problem": {"type": draw.choice(["least_squares", "logistic", "huber"]),
                    "l2": 0.5, "data": data},
        "network": {key: value for key, value in network.items() if value is not None},
        "algorithms": draw.sample(ANY_SYNC, 3) + draw.sample(ROUNDS, 0 if sync == "async" else 5),
        "stop": {"error": 1e-3, "iterations": 40} | draw.choice([{}, {}, {"time": "90ms"}]),
    }


def main():
    program = Program(Path(sys.argv[1]), Path(sys.argv[2]))
    for seed in range(200):
        scenario = draw_scenario(seed)
        with tempfile.TemporaryDirectory() as scratch:
            runs = program.runs_of(scenario, Path(scratch))
        expected = [",".join(run[column] for column in PINNED) for run in runs]
        print(json.dumps({"scenario": scenario, "runs": expected}, separators=(",", ":")))


if __name__ == "__main__":
    main()
