#!/usr/bin/python3
"""Measures speed and scale, and prints the tables of docs/performance.md.

Our side is always the whole process. The sides of a ratio take turns, and figures are medians.
"""

import argparse
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from harness import (
    BUILD,
    ROOT,
    Measure,
    Row,
    Scenario,
    build,
    has_modules,
    medians,
    peak_bytes,
    peer,
    print_table,
    printed_by,
    python_peer,
    refusal_seconds,
    seconds,
    seconds_and_bytes,
    simulate,
    to_the_limit,
)
from real_data import RealData, on_two_threads

GEOMETRIC = {"type": "geometric", "nodes": 50, "side": 30, "radius": 15}
ADMM = {"type": "admm", "penalty": 0.3}
# Slow enough that nodes are still being censored at the end of the run.
THRESHOLD = {"type": "geometric", "initial": 0.1, "ratio": 0.9999}


def work(
    algorithm: dict[str, Any],
    iterations: int,
    topology: dict[str, Any] = GEOMETRIC,
    dimension: int = 10,
    samples: int = 5,
    sync: str = "barrier",
    **problem: Any,
) -> Scenario:
    """A fixed number of iterations, with the error tested in each against a target out of reach."""
    data = {"type": "synthetic", "dimension": dimension, "samples": samples}
    return {
        "topology": topology,
        "problem": {"type": "least_squares", "data": data} | problem,
        "network": {"delay": {"type": "exponential", "mean": "1ms"}, "sync": sync},
        "algorithms": [algorithm],
        "stop": {"error": 1e-300, "iterations": iterations},
    }


def logistic(iterations: int, dimension: int, samples: int) -> Scenario:
    scenario = work(ADMM, iterations, dimension=dimension, samples=samples, type="logistic")
    scenario["problem"]["data"]["noise"] = 1  # enough that the classes are not separable
    return scenario


def small_world(nodes: int, rewire: float = 0.1) -> dict[str, Any]:
    return {"type": "small_world", "nodes": nodes, "degree": 8, "rewire": rewire}


def rate(scenario: Scenario, column: str, scale: float = 1, *flags: str, isa: str = "") -> Measure:
    def measure() -> float:
        outcome = to_the_limit(scenario, *flags, isa=isa)
        return scale * outcome.total(column) / outcome.cpu

    return measure


def updates(scenario: Scenario, isa: str = "") -> Measure:
    return rate(scenario, "iterations", scenario["topology"]["nodes"], isa=isa)


def per_second(count: float, what: str = "updates") -> str:
    return f"{count / 1e6:.3g} million {what}/s"


class Bench:
    def __init__(self, repeats: int) -> None:
        self.medians = partial(medians, repeats)

    def barrier(self) -> Iterator[Row]:
        peers: dict[str, list[str | Path]] = {}
        if has_modules("numpy"):
            peers["vectorised NumPy, no clock"] = python_peer("numpy_baseline")
        if bare_loop := peer("bare_loop"):
            peers["a hand-written loop, built for this processor"] = [bare_loop]
        others = [
            {"type": "coca", "penalty": 0.3, "threshold": THRESHOLD},
            {"type": "extra", "step_size": 0.01},
            {"type": "et_lalm", "proximal": 60, "penalty": 0.5, "threshold": THRESHOLD},
        ]
        measures = [updates(work(algorithm, 200_000)) for algorithm in [ADMM, *others]]
        ours, *rest = self.medians(*measures, *[printed_by(command) for command in peers.values()])
        yield "`admm`, 50 nodes, geometric, dimension 10, `barrier`", per_second(ours), ""
        for algorithm in others:
            speed = rest.pop(0)
            name = f"The same with `{algorithm['type']}`"
            yield name, per_second(speed), f"{ours / speed:.2f}x the time"
        for name, theirs in zip(peers, rest):
            yield f"The same as {name}", per_second(theirs), f"ours is {ours / theirs:.2f}x"

    def isa(self) -> Iterator[Row]:
        names = ["avx2", "baseline"]
        measures = [updates(work(ADMM, 200_000), name) for name in names]
        if has_modules("numpy"):
            measures.append(printed_by(python_peer("numpy_baseline")))
        avx2, baseline, *numpy = self.medians(*measures)
        for name, ours in zip(names, (avx2, baseline)):
            beside = f"{ours / numpy[0]:.2f}x NumPy" if numpy else ""
            yield f"The first row with `CONSENSIM_ISA={name}`", per_second(ours), beside

    def plugin(self) -> Iterator[Row]:
        build("nids")
        flags = ("--plugin", str(BUILD / "examples" / "nids.so"))
        extra, nids = self.medians(
            *[
                rate(work({"type": name, "step_size": 0.01}, 200_000), "iterations", 50, *flags)
                for name in ("extra", "nids")
            ]
        )
        beside = f"{extra / nids:.2f}x the time of `extra`"
        yield "The first row with the plug-in `nids`", per_second(nids), beside

    def local(self) -> Iterator[Row]:
        measures = [
            rate(
                work(ADMM, rounds, small_world(1000, 0), sync="local"),
                "messages",
                1,
                "--engine",
                engine,
            )
            for engine, rounds in (("auto", 10_000), ("events", 2000))
        ]
        if scheduler := peer("ns3_scheduler"):
            measures.append(printed_by([scheduler]))
        fast, events, *ns3 = self.medians(*measures)
        for name, ours in (
            ("`admm`, ring lattice of 1,000, degree 8, `local`", fast),
            ("The same with `--engine events`", events),
        ):
            yield name, per_second(ours, "messages"), f"{ours / ns3[0]:.3g}x ns-3" if ns3 else ""
        for theirs in ns3:
            yield "The same messages on ns-3's bare scheduler", per_second(theirs, "messages"), ""

    def walk(self) -> Iterator[Row]:
        walk = {"type": "walk_admm", "penalty": 30}
        small, large = self.medians(
            *[rate(work(walk, 20_000_000, small_world(n)), "iterations") for n in (1000, 100_000)]
        )
        yield "`walk_admm`, small world of 1,000, dimension 10", f"{1e9 / small:.0f} ns a visit", ""
        yield (
            "The same with 100,000 nodes",
            f"{1e9 / large:.0f} ns a visit",
            f"{small / large:.1f}x the time",
        )

    def scale(self) -> Iterator[Row]:
        small, large = (work(ADMM, 100, small_world(n), dimension=3) for n in (100_000, 1_000_000))
        small_time, large_time = self.medians(seconds(small), seconds(large))
        yield "`admm`, small world of 100,000, dimension 3, 100 rounds", f"{small_time:.2f} s", ""
        yield (
            "The same with 1,000,000 nodes",
            f"{large_time:.2f} s, {peak_bytes(large) / 1e9:.2f} GB",
            f"{large_time / small_time:.1f}x the time",
        )

    def ten_million(self) -> Iterator[Row]:
        time, peak = seconds_and_bytes(work(ADMM, 100, small_world(10_000_000), dimension=3))
        yield "The same with 10,000,000 nodes, once", f"{time:.0f} s, {peak / 1e9:.2f} GB", ""

    def long_run(self) -> Iterator[Row]:
        short, long = (peak_bytes(work(ADMM, count)) / 1e6 for count in (10_000, 1_000_000))
        yield (
            "The first row for 1,000,000 iterations",
            f"{long:.1f} MB",
            f"{short:.1f} MB for 10,000",
        )

    def sweep(self) -> Iterator[Row]:
        one = logistic(200, dimension=20, samples=100)
        laws = [
            law
            for ms in ("1ms", "2ms", "5ms", "10ms")
            for law in (
                {"type": "exponential", "mean": ms},
                {"type": "uniform", "min": 0, "max": ms},
                {"type": "lognormal", "median": ms, "sigma": 1},
                {"type": "pareto", "min": ms, "shape": 1.5},
                {"type": "gamma", "mean": ms, "shape": 2},
            )
        ]
        single, swept = self.medians(
            seconds(one), seconds(one | {"sweep": {"network.delay": laws}})
        )
        yield (
            "20 delay laws, logistic, 100 rows a node, dimension 20",
            f"{swept:.2f} s",
            f"{swept / single:.1f}x one run",
        )

    def typo(self) -> Iterator[Row]:
        def refusal(sweep: dict[str, Any], typo: str) -> Measure:
            return lambda: refusal_seconds(work(ADMM, 1) | {"sweep": sweep}, typo)

        latencies = [f"{i}us" for i in range(1, 2000)] + ["2mss"]
        penalties = {"from": 1, "to": 2, "count": 2000}
        path, value = self.medians(
            refusal({"problem.l22": {"from": 1, "to": 2, "count": 4_000_000}}, "l22"),
            refusal({"network.latency": latencies, "algorithms.admm.penalty": penalties}, "2mss"),
        )
        yield "Refusing a typo in the path of a range of 4,000,000 points", f"{path:.2f} s", ""
        yield "The same in the last value of 2,000 x 2,000 points", f"{value:.2f} s", ""

    def jobs(self) -> Iterator[Row]:
        def study(trials: int, seed: int) -> Scenario:
            return work(ADMM, 2000) | {"trials": trials, "seed": seed}

        threads, processes = self.medians(
            lambda: simulate([study(400, 1)], "--jobs", "2").wall,
            lambda: simulate([study(200, 1), study(200, 2)]).wall,
        )
        yield (
            "400 runs with `--jobs 2`",
            f"{threads:.2f} s of wall time",
            f"{processes / threads:.0%} of two processes' throughput",
        )

    def threads(self) -> Iterator[Row]:
        million = work(ADMM, 1, small_world(1_000_000), dimension=3)
        yield on_two_threads(self.medians, "`admm`, 1,000,000 nodes", million, 100)
        yield on_two_threads(self.medians, "The first row", work(ADMM, 1), 200_000)

    def others(self) -> Iterator[Row]:
        # The solvers that iterate are timed on the way to the optimum, not while resting there.
        cases = {
            "logistic, 10 rows a node": logistic(100, dimension=10, samples=10) | {"trials": 50},
            "LASSO": work(ADMM, 100, type="lasso", l1=0.5) | {"trials": 200},
            "dimension 3": work(ADMM, 300_000, dimension=3),
            "dimension 100": work(ADMM, 20_000, dimension=100),
            "dimension 1,000": work(ADMM, 2000, dimension=1000, l2=0.1),
            "complete graph of 1,000": work(ADMM, 2000, {"type": "complete", "nodes": 1000}),
        }
        for name, speed in zip(cases, self.medians(*map(updates, cases.values()))):
            yield f"The first row, but {name}", per_second(speed), ""


def print_parts(source: Bench | RealData, parts: list[str]) -> None:
    if parts:
        print_table(row for part in parts for row in getattr(source, part)())
        print()


def main() -> None:
    parts = ["barrier", "isa", "plugin", "local", "walk", "scale", "ten_million", "long_run"]
    parts += ["sweep", "typo", "jobs", "threads", "others"]
    data_parts = ["sparse", "softmax", "local_sgd", "solves", "solvers", "more_rows"]
    data_parts += ["data_threads"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts + data_parts, default=parts + data_parts)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument(
        "--data",
        type=Path,
        default=ROOT.parent / "shared/data/datasets",
        help="the folder with a9a, mushrooms, w8a, news20.bz2 and MNIST's two test files",
    )
    arguments = parser.parse_args()
    build("bench_peers")
    bench = Bench(arguments.repeats)
    print_parts(bench, [part for part in arguments.only if part in parts])
    wanted = [part for part in arguments.only if part in data_parts]
    if wanted and not (arguments.data.is_dir() and has_modules("sklearn")):
        print("Left out real data, which needs --data and scikit-learn.", file=sys.stderr)
    else:
        print_parts(RealData(arguments.data.resolve(), bench.medians), wanted)


if __name__ == "__main__":
    main()
