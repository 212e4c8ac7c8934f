"""The rows of the benchmark that are about data sets of real size."""

import random
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from harness import (
    Measure,
    Row,
    Scenario,
    peak_bytes,
    printed_by,
    python_peer,
    seconds,
    simulate,
    to_the_limit,
)

EXTRA = {"type": "extra", "step_size": 1e-4}
ADMM = {"type": "admm", "penalty": 3}
IMAGES, LABELS = "t10k-images-idx3-ubyte.gz", "t10k-labels-idx1-ubyte.gz"


def on_a_ring(kind: str, algorithm: dict[str, Any], **data: Any) -> Scenario:
    return {
        "topology": {"type": "ring", "nodes": 20},
        "problem": {"type": kind, "l2": 1, "data": {"type": "file"} | data},
        "algorithms": [algorithm],
    }


def lasting(scenario: Scenario, iterations: int, **stop: Any) -> Scenario:
    return scenario | {"stop": {"error": 1e-300, "iterations": iterations} | stop}


def write_random_rows(path: Path, rows: int, columns: int) -> Path:
    """Thirty normal values a row, with labels from a planted vector and noise."""
    draw = random.Random(1)
    truth = [draw.gauss(0, 0.3) for _ in range(columns)]
    with open(path, "w") as file:
        for _ in range(rows):
            row = {j: draw.gauss(0, 1) for j in sorted(draw.sample(range(columns), 30))}
            score = sum(value * truth[j] for j, value in row.items()) + draw.gauss(0, 1)
            entries = " ".join(f"{j + 1}:{value:.6g}" for j, value in row.items())
            print(1 if score > 0 else -1, entries, file=file)
    return path


def duration(time: float) -> str:
    return f"{time * 1e3:.3g} ms" if time >= 1e-4 else f"{time * 1e6:.3g} µs"


def on_two_threads(
    medians: Callable[..., list[float]], name: str, scenario: Scenario, count: int, **stop: Any
) -> Row:
    """The wall time of one run with `--jobs 2` beside `--jobs 1`, with its set-up and without.

    Two such runs on one thread each, side by side, show what the machine itself allows.
    """

    def wall(iterations: int, jobs: str) -> Measure:
        return lambda: to_the_limit(lasting(scenario, iterations, **stop), "--jobs", jobs).wall

    start_one, one, start_two, two, pair = medians(
        *[wall(iterations, jobs) for jobs in "12" for iterations in (1, 1 + count)],
        lambda: simulate(2 * [lasting(scenario, 1 + count, **stop)]).wall,
    )
    return (
        f"{name}, {count:,} rounds on two threads",
        f"{(one - start_one) / (two - start_two):.2f}x one thread",
        f"{one / two:.2f}x with the set-up; two processes {2 * one / pair:.2f}x",
    )


class RealData:
    """Peers time only their loop, so our time for one iteration is taken from that for many."""

    def __init__(self, folder: Path, medians: Callable[..., list[float]]) -> None:
        self.folder = folder
        self.medians = medians

    def logistic(self, name: str, path: Path, iterations: int, **data: Any) -> Iterator[Row]:
        scenario = on_a_ring("logistic", EXTRA, path=str(path), **data)
        set_up, whole, scipy, sklearn = self.medians(
            seconds(lasting(scenario, 1)),
            seconds(lasting(scenario, 1 + iterations)),
            printed_by(python_peer("extra_baseline", iterations // 4, path)),
            printed_by(python_peer("sklearn_fit", path)),
        )
        each = (whole - set_up) / iterations
        yield f"`extra`, logistic, {name}", duration(each), f"{scipy / each:.1f}x SciPy's speed"
        yield (
            "Its set-up, with reading and the optimum",
            f"{set_up:.2f} s, {peak_bytes(lasting(scenario, 1)) / 1e6:.0f} MB",
            f"{set_up / sklearn:.2f}x scikit-learn's time",
        )

    def sparse(self) -> Iterator[Row]:
        for name in "a9a", "w8a":
            yield from self.logistic(f"`{name}`", self.folder / name, 2000)
        name = "`news20.bz2`, ten classes against ten"
        yield from self.logistic(name, self.folder / "news20.bz2", 300, positive=[*range(11, 21)])
        with tempfile.TemporaryDirectory() as scratch:
            for columns in 2000, 5000:
                path = write_random_rows(Path(scratch) / "rows", 20_000, columns)
                name = f"20,000 rows of 30 real values in {columns:,} columns"
                yield from self.logistic(name, path, 1000)

    def iteration(self, scenario: Scenario, count: int, peer: Measure, **stop: Any) -> list[float]:
        set_up, whole, theirs = self.medians(
            seconds(lasting(scenario, 1, **stop)),
            seconds(lasting(scenario, 1 + count, **stop)),
            peer,
        )
        return [(whole - set_up) / count, theirs]

    def mnist(self) -> Scenario:
        files = {"path": str(self.folder / IMAGES), "labels": str(self.folder / LABELS)}
        return on_a_ring("softmax", EXTRA | {"step_size": 1e-5}, scale=1 / 255, **files)

    def softmax(self) -> Iterator[Row]:
        files = self.folder / IMAGES, self.folder / LABELS
        peer = printed_by(python_peer("extra_baseline", 50, *files))
        mnist = self.mnist()
        (algorithm,) = mnist["algorithms"]
        dense = on_a_ring(
            "softmax", algorithm, type="synthetic", dimension=784, samples=500, classes=10
        )
        for name, scenario in (
            ("`extra`, softmax, MNIST's 10,000 test images", mnist),
            ("The same size with no zeros", dense),
        ):
            # Every iteration still has its pass over the estimates, but the optimum is spared.
            ours, numpy = self.iteration(scenario, 100, peer, metric="objective", every=1000)
            yield name, duration(ours), f"{numpy / ours:.1f}x NumPy's speed"

    def local_sgd(self) -> Iterator[Row]:
        path = self.folder / "a9a"
        batches = {"type": "minibatch", "size": 32}
        algorithm = {"type": "local_sgd", "step_size": 1e-5, "gradient": batches}
        ours, numpy = self.iteration(
            on_a_ring("logistic", algorithm, path=str(path)),
            50_000,
            printed_by(python_peer("local_sgd_baseline", path)),
        )
        name = "`local_sgd`, logistic, `a9a`, batches of 32"
        yield name, duration(ours), f"{numpy / ours:.1f}x NumPy's speed"

    def admm_on(self, name: str) -> Scenario:
        """The work of peers/solve_baseline.py."""
        path = str(self.folder / name)
        scenario = on_a_ring("logistic", ADMM, path=path, split="round_robin")
        scenario["topology"]["nodes"] = 40
        scenario["problem"]["l2"] = 0.1
        return scenario

    def solves(self) -> Iterator[Row]:
        for name in "a9a", "mushrooms":
            # The script's time has its first solves in it, so ours leaves out only the set-up.
            scenario = self.admm_on(name)
            set_up, whole, scipy = self.medians(
                seconds(lasting(scenario | {"algorithms": [EXTRA]}, 1)),
                seconds(lasting(scenario, 300)),
                printed_by(python_peer("solve_baseline", self.folder / name, 300)),
            )
            each = (whole - set_up) / 300
            beside = f"{scipy / each:.1f}x SciPy's speed"
            yield f"`admm`, logistic, `{name}`, 40 nodes", duration(each), beside

    def data_threads(self) -> Iterator[Row]:
        yield on_two_threads(self.medians, "`admm`, `a9a`, 40 nodes", self.admm_on("a9a"), 1000)
        name = "`extra`, softmax, MNIST"
        yield on_two_threads(self.medians, name, self.mnist(), 500, metric="objective", every=1000)

    def solvers(self) -> Iterator[Row]:
        graph = self.folder.parent / "topologies" / "Geant2012.graphml"
        threshold = {"type": "geometric", "initial": 1, "ratio": 0.95}
        algorithms: list[dict[str, Any]] = [
            {"type": "admm", "penalty": 5},
            {"type": "coca", "penalty": 5, "threshold": threshold},
            {"type": "walk_admm", "penalty": 20},
            {"type": "extra", "step_size": 0.0015},
        ]
        for algorithm in algorithms:
            scenario = on_a_ring("logistic", algorithm, path=str(self.folder / "w8a"))
            outcome = simulate([scenario | {"topology": {"type": "file", "path": str(graph)}}])
            yield (
                f"`{algorithm['type']}` to an error of 1e-8, `w8a` over `{graph.name}`",
                f"{outcome.cpu:.2g} s",
                f"{outcome.runs[0]['status']} in {outcome.total('iterations'):,.0f} iterations",
            )

    def more_rows(self) -> Iterator[Row]:
        once = self.folder / "w8a"
        with tempfile.TemporaryDirectory() as scratch:
            often = Path(scratch) / "w8a"
            often.write_bytes(10 * once.read_bytes())
            small, large = (
                lasting(on_a_ring("logistic", EXTRA | {"step_size": 1e-5}, path=str(path)), 500)
                for path in (once, often)
            )
            short, long = self.medians(seconds(small), seconds(large))
            little, much = peak_bytes(small), peak_bytes(large)
        yield (
            "500 iterations and the set-up, on `w8a` ten times over",
            f"{long:.2f} s, {much / 1e6:.0f} MB",
            f"{long / short:.1f}x the time and {much / little:.1f}x the memory of `w8a`",
        )
