"""The instances on which the tuner is measured."""

from dataclasses import dataclass, field
from typing import Any

from harness import ROOT, Scenario

DATA = ROOT.parent / "shared" / "data"

Grid = dict[str, list[float]]


@dataclass
class Case:
    name: str
    method: str
    scenario: Scenario
    seeds: int = 1
    # Above 1 where chance steers the run. The graph and the data must then be fixed.
    trials: int = 1
    # By default two grids are laid around the tuned values: a wide one, then a fine one.
    grid: Grid = field(default_factory=dict)

    def study(self, seed: int) -> Scenario:
        return {"seed": seed, "trials": self.trials, "network": {}, "algorithms": [self.method],
                "record": {"points": 2}} | self.scenario


def spaced(low: float, high: float, count: int) -> list[float]:
    return [float(f"{low * (high / low) ** (i / (count - 1)):.4g}") for i in range(count)]


def synthetic(kind: str, dimension: int, samples: int, **more: Any) -> Scenario:
    return {"type": kind, "data": {"type": "synthetic", "dimension": dimension,
                                   "samples": samples}} | more


def separable(dimension: int, samples: int, l2: float, noise: float) -> Scenario:
    problem = synthetic("logistic", dimension, samples, l2=l2)
    problem["data"]["noise"] = noise
    return problem


def real(kind: str, file: str, l2: float, **reading: Any) -> Scenario:
    return {"type": kind, "l2": l2,
            "data": {"type": "file", "path": str(DATA / "datasets" / file)} | reading}


def on(shape: str, nodes: int, problem: Scenario, **more: Any) -> Scenario:
    sparse = {"density": 0.1 if nodes >= 50 else 0.25} if shape == "random" else {}
    return {"topology": {"type": shape, "nodes": nodes} | sparse, "problem": problem} | more


UNIFORM = {"type": "uniform", "min": 0, "max": 10}
# The censored ADMM paper's, whose local costs are often nearly singular.
PAPER = synthetic("least_squares", 3, 3)
PAPER["data"] |= {"features": UNIFORM, "targets": UNIFORM}
# The middle of each graph's grid of penalties, as found by coarse searches.
PENALTIES = {"line": 500, "star": 50, "random": 32, "complete": 1.5}

PLAIN = synthetic("least_squares", 5, 8)
MEDIAN = {"type": "geometric_median", "l2": 1e-6, "data": {"type": "synthetic", "dimension": 3}}
LASSO = synthetic("lasso", 10, 4, l1=0.3)
HEART = real("logistic", "heart_scale", 0.1)
HEART_SQUARES = real("least_squares", "heart_scale", 0.1)
HOUSING = real("least_squares", "housing_scale", 0)
WDBC = real("logistic", "wdbc.csv", 0.1, target="Diagnosis", ignore=["ID"], standardize=True)
LOSSY = {"loss": 0.1}


def censored(shape: str) -> Case:
    penalty = PENALTIES[shape]
    return Case(f"paper, {shape}", "coca", on(shape, 50, PAPER), 1 if shape == "line" else 3, grid={
        "penalty": spaced(penalty / 5, penalty * 5, 20),
        "threshold.initial": spaced(0.01, 30, 12),
        "threshold.ratio": [round(1 - gap, 6) for gap in spaced(0.001, 0.2, 24)]})


def each(name: str, methods: str, scenario: Scenario, **more: Any) -> list[Case]:
    return [Case(name, method, scenario, **more) for method in methods.split()]


QUALITY: dict[str, list[Case]] = {
    "One parameter": [
        *(case for shape in PENALTIES
          for case in each(f"paper, {shape}", "admm extra", on(shape, 50, PAPER), seeds=3)),
        *each("plain", "d_admm relaxed_admm exact_diffusion gradient_tracking dual_decomposition",
              on("random", 20, PLAIN), seeds=2)],
    "Real data": [
        *each("heart_scale", "admm extra", on("ring", 10, HEART)),
        *each("housing_scale", "admm exact_diffusion", on("random", 20, HOUSING)),
        *each("wdbc", "admm", on("ring", 8, WDBC))],
    "Ill-conditioned": each("separable", "admm", on("ring", 10, separable(8, 15, 1e-5, 0.01)),
                            seeds=3),
    "Ill-conditioned, other graphs": [
        *each("random", "admm", on("random", 12, separable(5, 10, 1e-4, 0.01)), seeds=4),
        *each("star", "admm d_admm", on("star", 8, separable(6, 12, 1e-5, 0.05)), seeds=4),
        *each("line", "relaxed_admm", on("line", 6, separable(4, 20, 1e-4, 0.02)), seeds=4)],
    "Not smooth": [*each("median", "admm", on("ring", 10, MEDIAN), seeds=5),
                   *each("lasso", "admm extra", on("random", 20, LASSO), seeds=3)],
    "Inexact methods": each("to 1e-3", "dgd", on("random", 20, PLAIN, stop={"error": 1e-3}),
                            seeds=3),
    "10% loss": each("heart_scale", "relaxed_admm", on("ring", 10, HEART_SQUARES, network=LOSSY),
                     trials=8),
    "Walks": [*each("heart_scale, ring", "walk_admm", on("ring", 10, HEART_SQUARES), trials=8),
              *each("housing_scale", "walk_admm", on("complete", 10, HOUSING), trials=8)],
    "Two parameters": each("plain", "lalm", on("random", 20, PLAIN), seeds=3),
    "Three parameters": [censored(shape) for shape in PENALTIES],
}

GEANT = {"type": "file", "path": str(DATA / "topologies" / "Geant2012.graphml"),
         "latency": "distance"}
ON_GEANT = {"topology": GEANT, "problem": WDBC, "network": {"latency": "5ms"}}
ALL_METHODS = ON_GEANT | {"algorithms": """
    admm coca cq_admm relaxed_admm d_admm lalm et_lalm dual_decomposition et_zgs dgd et_dgd
    idling_dgd extra exact_diffusion gradient_tracking dual_averaging walk_admm
    walk_incremental""".split()}
LARGE = {"topology": {"type": "random", "nodes": 200, "density": 0.03},
         "problem": synthetic("least_squares", 20, 20)}
# Loss keeps all but one of these from the target, or nearly so.
UNDER_LOSS = {
    "trials": 5, "topology": {"type": "geometric", "nodes": 20, "radius": 0.5},
    "problem": synthetic("least_squares", 5, 5),
    "network": {"latency": "5ms", "bandwidth": "1Mbps", "loss": 0.05},
    "algorithms": ["admm", "relaxed_admm", "extra", "gradient_tracking", "walk_admm"]}

# With the most runs that tuning and running may take.
SPEED: list[tuple[Case, int]] = [
    (Case("mushrooms", "admm", on("ring", 10, real("logistic", "mushrooms", 1))), 20),
    (Case("a9a", "admm", on("random", 20, real("logistic", "a9a", 1))), 20),
    *((case, 20) for case in each("wdbc", "extra walk_admm", ON_GEANT)),
    *((case, 150) for case in each("200 nodes", "lalm coca", LARGE)),
    (Case("wdbc", "coca", ON_GEANT), 150),
    *((case, 5) for case in each("wdbc, out of reach", "dgd et_dgd", ON_GEANT)),
]
