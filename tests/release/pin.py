#!/usr/bin/env python3
"""Records what the newest release gives, for test_release.py to hold later ones to.

    pin.py PROGRAM PLUGIN... > RELEASE/runs.jsonl

Each line is a seeded random scenario with given parameters, and its counts and times. The tables
here favour what that release added, since the earlier ones' scenarios stay in their folders.
"""

import itertools
import json
import random
import sys
import tempfile
from pathlib import Path

from program import PINNED, Program

SCENARIOS = 280
STEP = {"step_size": 0.01}
THRESHOLD = {"type": "geometric", "initial": 1, "ratio": 0.9}
ROUNDS = [
    {"type": "admm", "penalty": 1},
    {"type": "coca", "penalty": 1, "threshold": THRESHOLD},
    {"type": "cq_admm", "penalty": 1, "threshold": THRESHOLD},
    {"type": "d_admm", "penalty": 1},
    {"type": "dual_decomposition", "step_size": 0.02},
    {"type": "idling_dgd", "step_size": 0.002, "idle_ratio": 0.9},
    {"type": "gradient_tracking", "gradient": {"type": "saga", "size": 2}} | STEP,
    {"type": "exact_diffusion", "gradient": {"type": "svrg", "size": 2}} | STEP,
    {"type": "led", "steps": 3} | STEP,
    {"type": "k_gt", "steps": 2, "mixing": "lazy"} | STEP,
    {"type": "prox_skip", "probability": 0.4, "mixing": "max_degree"} | STEP,
    {"type": "choco", "gossip_step": 0.3, "compressor": {"type": "top_k", "k": 2}} | STEP,
    {"type": "choco", "gossip_step": 0.3, "compressor": {"type": "qsgd", "levels": 4}} | STEP,
    {"type": "beer", "gossip_step": 0.3, "compressor": {"type": "random_k", "share": 0.5}} | STEP,
    {"type": "beer", "gossip_step": 0.3, "compressor": "sign"} | STEP,
    {"type": "beer", "gossip_step": 0.3, "compressor": "exponents"} | STEP,
    {"type": "opapc"},
    {"type": "push_diging"} | STEP,
    {"type": "push_pull"} | STEP,
    {"type": "near_dgd"} | STEP,
]
ANY_SYNC = [
    {"type": "relaxed_admm", "penalty": 1},
    {"type": "dgd", "mixing": "best_constant"} | STEP,
    {"type": "et_dgd", "threshold": 0.02} | STEP,
    {"type": "local_sgd", "steps": 3, "gradient": {"type": "minibatch", "size": 2}} | STEP,
    {"type": "push_sum"} | STEP,
]
TOKENS = [
    {"type": "walk_admm", "penalty": 20},
    {"type": "walk_incremental", "walk": "uniform"} | STEP,
    {"type": "walk_sag", "step_size": 0.001},
]
EVENTS = [{"type": "ad_psgd"} | STEP, {"type": "gossip_admm", "penalty": 1, "period": "2ms"}]
TREES = [{"type": "fedavg", "steps": 2, "server": 1} | STEP]
# Each shape of method, and how many of it a scenario gets.
SHAPES = [(ROUNDS, 4), (ANY_SYNC, 2), (TOKENS, 1), (EVENTS, 2), (TREES, 1)]

DEADLINE = {"type": "deadline", "period": "4ms"}
SYNCS = ["barrier", "local", "async", DEADLINE]
MEDIA = ["shared", "links", "shared", "uplink", "shared", "radio", "shared"]
# Constant times are among these because they make events tie, and the order of ties shows.
NETWORK = {
    "latency": [0, "2ms", {"type": "uniform", "min": "1ms", "max": "9ms"}],
    "bandwidth": [None, "256kbps", {"type": "lognormal", "median": "1Mbps", "sigma": 1}],
    "delay": [0, "1ms", {"type": "exponential", "mean": "2ms"},
              {"type": "log_logistic", "median": "2ms"}],
    "header_bits": [0, 64],
    "real_bits": [None, None, 16],
    "compute": [0, "1ms", {"type": "exponential", "mean": "2ms"}],
    "work": [None, None, {"row": "100us", "solve": "1ms"},
             {"speed": {"type": "uniform", "min": "0.1MFLOPS", "max": "1MFLOPS"}}],
    "stragglers": [None, None, {"fraction": 0.3, "slowdown": 5}],
    "loss": [None, None, None, 0.2,
             {"type": "gilbert_elliott", "good_to_bad": 0.1, "bad_to_good": 0.3}],
    "retransmit": [None, "2ms"],
    "outages": [None] * 5 + [[{"node": 1, "from": "5ms", "until": "30ms"}]],
}
CAPACITY = {
    "upload": [None, "500kbps", {"type": "uniform", "min": "200kbps", "max": "2Mbps"}],
    "download": [None, "500kbps", {"type": "lognormal", "median": "1Mbps", "sigma": 1}],
}
LIMITS = [{}] * 4 + [{"time": "90ms"}, {"messages": 400}, {"gradient_rows": 600}, {"every": 3}]


def draw_keys(draw, table):
    drawn = {key: draw.choice(options) for key, options in table.items()}
    return {key: value for key, value in drawn.items() if value is not None}


def draw_graph(draw):
    nodes = draw.randint(5, 10)
    ring = [[node, (node + 1) % nodes] for node in range(nodes)]
    plain = [{"type": "random", "density": 0.6}, {"type": "geometric", "radius": 0.7},
             {"type": "star"}, {"type": "complete"}, {"type": "line"}]
    added = [{"type": "ring", "directed": True},
             {"type": "random", "density": 0.6, "directed": True},
             {"type": "exponential"},
             {"type": "one_peer_exponential"},
             {"type": "sequence", "graphs": [ring[::2], ring[1::2]]},
             {"type": "complete", "activation": "matching"},
             {"type": "ring", "activation": {"type": "links", "probability": 0.6}}]
    if draw.random() < 0.1:
        edges = [[*edge, {"latency": f"{draw.randint(1, 9)}ms", "bandwidth": "1Mbps"}]
                 for edge in ring]
        return {"type": "overlay", "over": {"type": "edges", "nodes": nodes, "edges": edges},
                "shape": draw.choice(["complete", "star", "tree", "ring", "nearest"])}
    return draw.choice(plain * 3 + added) | {"nodes": nodes}


def draw_crashes(draw):
    def crash(node):
        start = draw.randint(0, 30)
        until = {"until": f"{start + draw.randint(1, 30)}ms"} if draw.random() < 0.85 else {}
        return {"node": node, "from": f"{start}ms", "state": draw.choice(["kept", "lost"])} | until

    if draw.random() < 0.5:
        return [crash(node) for node in draw.sample(range(5), draw.randint(1, 3))]
    return {"up": {"type": "exponential", "mean": "60ms"}, "state": draw.choice(["kept", "lost"]),
            "down": draw.choice(["5ms", {"type": "exponential", "mean": "10ms"}])}


def draw_network(draw, seed):
    network = draw_keys(draw, NETWORK)
    network |= {"sync": SYNCS[seed % len(SYNCS)], "medium": MEDIA[seed % len(MEDIA)]}
    if network["medium"] == "shared":
        network |= draw_keys(draw, CAPACITY)
    if network["sync"] == "local" and network.keys() & {"loss", "outages"}:
        network["retransmit"] = "2ms"
    if draw.random() < 0.5:
        network["crashes"] = draw_crashes(draw)
    return network


def draw_problem(draw):
    data = {"type": "synthetic", "dimension": draw.randint(1, 9), "samples": 4}
    return {"type": draw.choice(["least_squares", "logistic", "huber"]), "l2": 0.5, "data": data}


def draw_scenario(seed, accepts):
    draw = random.Random(seed)
    network = draw_network(draw, seed)
    # Two things are not promised where nodes or messages go missing: that a run goes on towards a
    # target that it cannot reach, and what fedavg averages.
    faulty = network.keys() & {"loss", "outages", "crashes"}
    incomplete = faulty or network["sync"] == DEADLINE
    scenario = {
        "seed": seed,
        "topology": draw_graph(draw),
        "problem": draw_problem(draw),
        "network": network,
        "stop": {"error": 0 if faulty else 1e-2, "iterations": 30} | draw.choice(LIMITS),
    }
    methods = []
    for shape, count in SHAPES:
        if shape is TREES and incomplete:
            continue
        fitting = (method for method in draw.sample(shape, len(shape))
                   if accepts(scenario | {"algorithms": [method]}))
        methods += itertools.islice(fitting, count)
    labelled = [method | {"label": f"m{place}"} for place, method in enumerate(methods)]
    return scenario | {"algorithms": labelled}


def main():
    program = Program(Path(sys.argv[1]), sys.argv[2:])
    for seed in range(SCENARIOS):
        with tempfile.TemporaryDirectory() as folder:
            scratch = Path(folder)
            scenario = draw_scenario(seed, lambda trial: program.accepts(trial, scratch))
            if not scenario["algorithms"]:  # as on a changing graph under async
                continue
            runs = program.runs_of(scenario, scratch)
        expected = [",".join(run[column] for column in PINNED) for run in runs]
        print(json.dumps({"scenario": scenario, "runs": expected}, separators=(",", ":")))


if __name__ == "__main__":
    main()
