"""The generated instances on which the tuner is measured. Seeds up to 100 are for working on the
tuner, and later ones are held out to judge it."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import Scenario

EXACT = """admm d_admm relaxed_admm dual_decomposition extra exact_diffusion gradient_tracking led
    k_gt push_diging push_pull scaffold"""
INEXACT = "dgd dual_averaging local_sgd fedavg push_sum"
PAIRS = "lalm beer choco opapc"
CENSORED = "coca cq_admm et_lalm et_zgs et_dgd"
BY_CHANCE = "walk_admm walk_incremental prox_skip ad_psgd idling_dgd"

# These stall at a distance from the optimum, so they get a target that they can reach.
ROUGH = {*INEXACT.split(), "choco", "et_dgd", "qc_admm", "walk_incremental", "ad_psgd",
         "idling_dgd"}
KEYS: dict[str, dict[str, Any]] = {
    "qc_admm": {"resolution": 0.001},
    "opapc": {"smoothness": "tune", "convexity": "tune"},
    "choco": {"compressor": {"type": "top_k", "k": 2}},
    "beer": {"compressor": {"type": "top_k", "k": 2}},
}


@dataclass
class Case:
    group: str
    method: str
    seed: int
    scenario: Scenario

    def study(self) -> Scenario:
        stop = {"error": 1e-2 if self.method in ROUGH else 1e-8, "iterations": 20_000}
        return {"seed": self.seed, "trials": 1, "network": {}, "stop": stop,
                "algorithms": [{"type": self.method} | KEYS.get(self.method, {})],
                "record": {"points": 2}} | self.scenario


def synthetic(kind: str, dimension: int, samples: int, noise: float = 0.1, **more: Any) -> Scenario:
    data = {"type": "synthetic", "dimension": dimension, "samples": samples, "noise": noise}
    return {"type": kind, "data": data} | more


def graph(shape: str, nodes: int) -> Scenario:
    return {"type": shape, "nodes": nodes} | ({"edges": 2 * nodes} if shape == "random" else {})


def plain(draw: random.Random) -> Scenario:
    """Least squares of any scale, on any graph."""
    dimension = draw.randint(3, 5)
    return {"topology": graph(draw.choice(["ring", "line", "star", "random", "complete"]),
                              draw.randint(6, 12)),
            "problem": synthetic("least_squares", dimension, dimension + draw.randint(2, 6), 0.5,
                                 weight=round(10 ** draw.uniform(-2, 2), 4))}


def fixed(draw: random.Random, file: Path) -> Scenario:
    """The same graph and data in every trial, so that trials differ only by chance."""
    nodes, truth = draw.randint(6, 10), [draw.gauss(0, 1) for _ in range(3)]
    lines = ["a,b,c,y"]
    for _ in range(8 * nodes):
        row = [draw.gauss(0, 1) for _ in truth]
        row.append(sum(a * b for a, b in zip(row, truth)) + draw.gauss(0, 0.5))
        lines.append(",".join(f"{number:.4f}" for number in row))
    file.write_text("\n".join(lines) + "\n")
    return {"trials": 12, "topology": graph(draw.choice(["ring", "star", "complete"]), nodes),
            "problem": {"type": "least_squares",
                        "data": {"type": "file", "path": str(file), "target": "y"}}}


# Nearly separable logistic problems, on which ADMM's error swings.
ILL_CONDITIONED = [
    ("admm", graph("ring", 10), synthetic("logistic", 8, 15, 0.01, l2=1e-5)),
    ("admm", graph("random", 12), synthetic("logistic", 5, 10, 0.01, l2=1e-4)),
    ("admm", graph("star", 8), synthetic("logistic", 6, 12, 0.05, l2=1e-5)),
    ("d_admm", graph("star", 8), synthetic("logistic", 6, 12, 0.05, l2=1e-5)),
    ("relaxed_admm", graph("line", 6), synthetic("logistic", 4, 20, 0.02, l2=1e-4))]
MEDIAN = {"type": "geometric_median", "l2": 1e-6, "data": {"type": "synthetic", "dimension": 3}}
NOT_SMOOTH = [("admm", graph("ring", 10), MEDIAN),
              ("admm", graph("random", 10), synthetic("lasso", 6, 4, l1=0.3)),
              ("extra", graph("random", 10), synthetic("lasso", 6, 4, l1=0.3))]


def cases(folder: Path, held_out: bool) -> Iterator[Case]:
    """Data files go to the folder."""
    first = 101 if held_out else 1
    for seed in range(first, first + 8):
        for group, methods in (("One parameter", EXACT), ("Inexact", INEXACT + " qc_admm"),
                               ("Two parameters", PAIRS), ("Censored", CENSORED)):
            for method in methods.split():
                yield Case(group, method, seed, plain(random.Random(f"{method} {seed}")))
        for method in [*BY_CHANCE.split(), "relaxed_admm"]:
            scenario = fixed(random.Random(f"{method} {seed}"), folder / f"{method}-{seed}.csv")
            lossy = {"network": {"loss": 0.1}} if method == "relaxed_admm" else {}
            yield Case("Steered by chance", method, seed, scenario | lossy)
        for method, topology, problem in NOT_SMOOTH:
            yield Case("Not smooth", method, seed, {"topology": topology, "problem": problem})
    for seed in range(first, first + 6):
        for method, topology, problem in ILL_CONDITIONED:
            yield Case("Ill-conditioned", method, seed, {"topology": topology, "problem": problem})
