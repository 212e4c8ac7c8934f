#!/usr/bin/env python3
"""Runs scenarios/questions, and rewrites the tables and charts of docs/questions.md."""

import math
import shutil
import subprocess
from collections.abc import Callable

from estimates import Estimate, crossing, mean, ratio
from page import fill, table
from radios import radio_tables
from study import ROOT, Study, options, run_all

# A chart's file, then its scenario, its name in the report, and the report's menus.
CHARTS = {
    "censoring-barrier": ("censoring-time", "sweep-time_s", "network.sync=barrier"),
    "censoring-local": ("censoring-time", "sweep-time_s", "network.sync=local"),
    "walk-tail": ("walk-tail", "sweep-time_s", "network.sync=barrier"),
    "walk-bandwidth": ("walk-bandwidth", "sweep-time_s", "network.medium=uplink"),
    "fewer-bits": ("fewer-bits", "sweep-bits", "algorithms.qc_admm.resolution=3e-05"),
    "processor-speed": ("processor-speed", "sweep-time_s", "problem.type=logistic"),
}


def over_admm(study: Study, label: str, cost: str, *point: str) -> Estimate:
    return ratio(study.runs(label, *point).cost(cost), study.runs("admm", *point).cost(cost))


def censoring(study: Study) -> str:
    return table(
        ("Network", "`sync`", "Tuned for time: time", "messages", "Tuned for messages: time",
         "messages"),
        [(network, f"`{sync}`", *(over_admm(study, "coca", cost, network, sync, objective)
                                  for objective in ("time", "messages")
                                  for cost in ("time_s", "messages")))
         for network in study.values("network") for sync in study.values("network.sync")])


def level(places: list[float], column: list[Estimate], amount: Callable[[float], float]) -> str:
    """Where a falling ratio is 1, by interpolating `places`. `amount` takes a place back."""
    value, *ends = (None if found is None else amount(found) for found in crossing(places, column))
    known = sorted(end for end in ends if end is not None)
    if value is None or len(known) < 2:
        return "unclear" if known else "none of these"
    return str(Estimate(value, known[0], known[1]))


def overtaking(study: Study, heading: str, place: Callable[[str], float],
               amount: Callable[[float], float], last_row: str) -> str:
    """The walk's time over ADMM's, down the first swept key and across the second."""
    values, cases = map(study.values, study.swept)
    columns = [[over_admm(study, "walk_admm", "time_s", value, case) for value in values]
               for case in cases]
    levels = [level([place(value) for value in values], column, amount) for column in columns]
    return table((heading, *(f"`{case}`" for case in cases)),
                 [*zip(values, *columns), (last_row, *levels)])


def slowness(bandwidth: str) -> float:
    """The logarithm of the milliseconds that a bit takes."""
    return -math.log(float(bandwidth[:-4]) * {"kbps": 1, "Mbps": 1000}[bandwidth[-4:]])


def bits(study: Study) -> str:
    resolutions = study.values("algorithms.qc_admm.resolution")

    def least(label: str, header: str) -> list[float]:
        """In each trial, at whichever resolution reaches the target for the fewest bits."""
        trials = zip(*(study.runs(label, header, one).rows for one in resolutions))
        return [min(float(row["bits"]) for row in rows if row["status"] == "converged")
                for rows in trials]

    rivals = ("admm", "coca", "qc_admm")
    return table(("Header bits", *(f"`{label}`" for label in rivals)),
                 [(header, *(ratio(least(label, header), least("cq_admm", header))
                             for label in rivals))
                  for header in study.values("network.header_bits")])


def processor_speed(study: Study) -> str:
    """The time of the faster gradient method in each trial, over that of ADMM and of COCA."""
    losses, speeds = map(study.values, study.swept)
    cases = [(loss, rival) for loss in losses for rival in ("admm", "coca")]

    def over(rival: str, *point: str) -> Estimate:
        times = (study.runs(label, *point).cost("time_s") for label in ("extra", "exact_diffusion"))
        return ratio([min(both) for both in zip(*times)], study.runs(rival, *point).cost("time_s"))

    places = [-math.log(float(speed[:-6]) * {"k": 1, "M": 1e3, "G": 1e6}[speed[-6]])
              for speed in speeds]
    columns = [[over(rival, loss, speed) for speed in speeds] for loss, rival in cases]
    levels = [level(places, column, lambda place: math.exp(-place)) for column in columns]
    return table(("Speed", *(f"`{loss}`, over `{rival}`" for loss, rival in cases)),
                 [*zip(speeds, *columns), ("Level at, in kFLOPS", *levels)])


def work_done(study: Study) -> str:
    """It is the same at every speed."""
    losses, speeds = map(study.values, study.swept)

    def cells(label: str, loss: str) -> tuple[Estimate, Estimate]:
        runs = study.runs(label, loss, speeds[0])
        iterations = runs.cost("iterations")
        updates = (count * nodes for count, nodes in zip(iterations, runs.column("nodes")))
        return mean(iterations), mean([a / b for a, b in zip(runs.cost("flops"), updates)])

    return table(("Method", *(head for loss in losses
                              for head in (f"`{loss}`: iterations", "flops an update"))),
                 [(f"`{label}`", *(cell for loss in losses for cell in cells(label, loss)))
                  for label in study.values("algorithm")])


def local_steps(study: Study) -> str:
    """The quickest number of steps in each trial, and its time over that with one step."""
    penalties, latencies, counts = map(study.values, study.swept)

    def cells(l2: str, latency: str) -> tuple[Estimate, Estimate]:
        times = [study.runs("led", l2, latency, count).cost("time_s") for count in counts]
        best = [min(zip(trial, map(float, counts))) for trial in zip(*times)]
        return (ratio([count for _, count in best], [1.0] * len(best)),
                ratio([time for time, _ in best], times[0]))

    return table(("Latency", *(head for l2 in penalties
                               for head in (f"`l2` {l2}: best steps", "time"))),
                 [(latency, *(cell for l2 in penalties for cell in cells(l2, latency)))
                  for latency in latencies])


def compress_or_censor(study: Study) -> str:
    bandwidths, rivals = study.values("network.bandwidth"), ("coca", "et_lalm")
    columns = [[ratio(study.runs("beer", rate).cost("time_s"),
                      study.runs(rival, rate).cost("time_s")) for rate in bandwidths]
               for rival in rivals]
    levels = [level(list(map(slowness, bandwidths)), column, lambda place: math.exp(-place) / 1000)
              for column in columns]
    return table(("Bandwidth", *(f"Over `{rival}`" for rival in rivals)),
                 [*zip(bandwidths, *columns), ("Level at, in Mbps", *levels)])


def large_model(study: Study) -> str:
    cases = (("Server", "star", "fedavg"), ("Ring", "ring", "local_sgd"),
             ("Exponential", "exponential", "local_sgd"), ("Star, compressed", "star", "choco"),
             ("Ring, compressed", "ring", "choco"),
             ("Exponential, compressed", "exponential", "choco"))

    def cells(shape: str, label: str) -> tuple[str, ...]:
        """Nothing in the scenario is random, so it has one trial."""
        ideal, tcp = (study.runs(label, shape, transport) for transport in ("ideal", "tcp"))
        quick, real = ideal.cost("time_s")[0], tcp.cost("time_s")[0]
        rounds = tcp.cost("iterations")[0]
        return f"{rounds:.0f}", f"{quick:.1f}", f"{real:.1f}", f"{real / quick:.1f}"

    return table(("Graph", "Rounds", "Seconds, `ideal`", "Seconds, `tcp`", "`tcp` over `ideal`"),
                 [(name, *cells(shape, label)) for name, shape, label in cases])


def draw(studies: dict[str, Study]) -> None:
    if shutil.which("node") is None:
        raise SystemExit("The charts need Node.js and Chromium; they are left as they were")
    for file, (scenario, chart, menu) in CHARTS.items():
        if scenario not in studies:
            continue
        done = subprocess.run(["node", ROOT / "tools/report/dev/snapshot.mjs",
                               studies[scenario].folder, "--choose", menu,
                               f"{chart}={ROOT}/docs/images/{file}.svg"])
        if done.returncode != 0:
            raise SystemExit(f"The chart {file} could not be drawn")


def main() -> None:
    studies = run_all("questions", options(__doc__, "questions"))
    page = ROOT / "docs" / "questions.md"
    fill(page, {
        "censoring": censoring(studies["censoring-time"]),
        "tail": overtaking(studies["walk-tail"], "Sigma", float, float, "Level at"),
        "bandwidth": overtaking(studies["walk-bandwidth"], "Bandwidth", slowness,
                                lambda place: math.exp(-place), "Level at, in kbps"),
        "bits": bits(studies["fewer-bits"]),
        **radio_tables(studies),
    })
    if "processor-speed" in studies:  # without its data, its tables stay as they are
        fill(page, {"speed": processor_speed(studies["processor-speed"]),
                    "work": work_done(studies["processor-speed"]),
                    "steps": local_steps(studies["local-steps"]),
                    "compression": compress_or_censor(studies["compress-or-censor"])})
    if "large-model" in studies:
        fill(page, {"large": large_model(studies["large-model"])})
    draw(studies)


if __name__ == "__main__":
    main()
