"""Runs the program and its peers, and measures them. tools/clock has a link to this file."""

import csv
import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"

Scenario = dict[str, Any]
Measure = Callable[[], float]
Row = tuple[str, str, str]


@dataclass
class Outcome:
    """One or more whole processes, from start to exit."""

    cpu: float
    wall: float
    runs: list[dict[str, str]]

    def total(self, column: str) -> float:
        return sum(float(run[column]) for run in self.runs)


def medians(repeats: int, *measures: Measure) -> list[float]:
    """The measures take turns, so that a change in the machine's load meets all alike."""
    turns = [[measure() for measure in measures] for _ in range(repeats)]
    return [statistics.median(column) for column in zip(*turns)]


def print_table(rows: Iterable[Row]) -> None:
    print("| Work | Figure | Beside |\n|---|---|---|")
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)


def build(target: str) -> None:
    subprocess.run(
        ["cmake", "--build", BUILD, "--target", target], check=True, stdout=subprocess.DEVNULL
    )


def peer(name: str, folder: str = "bench") -> Path | None:
    """A compiled peer, unless its library is missing."""
    path = BUILD / "tools" / folder / name
    return path if path.exists() else None


def required_peer(name: str, folder: str, packages: str) -> Path:
    """Builds the peers of a folder of tools/, and exits if this one's library is missing."""
    build(f"{folder}_peers")
    if program := peer(name, folder):
        return program
    raise SystemExit(f"{name} needs {packages}: install that, then configure the build again")


def python_peer(name: str, *arguments: object) -> list[str | Path]:
    script = Path(__file__).parent / "peers" / f"{name}.py"
    return ["/usr/bin/python3", script, *map(str, arguments)]


def has_modules(*names: str) -> bool:
    command = ["/usr/bin/python3", "-c", "import " + ", ".join(names)]
    return subprocess.run(command, capture_output=True).returncode == 0


def simulate(scenarios: list[Scenario], *flags: str, isa: str = "") -> Outcome:
    """Runs each scenario in a process of its own, all at once, by default on one thread."""
    jobs = [] if "--jobs" in flags else ["--jobs", "1"]
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch) / f"{i}.json" for i in range(len(scenarios))]
        for file, scenario in zip(files, scenarios):
            file.write_text(json.dumps(scenario))
        start = time.perf_counter()
        children = [
            subprocess.Popen(
                [
                    BUILD / "consensim",
                    "run",
                    file,
                    "--out",
                    file.with_suffix(""),
                    "--quiet",
                    *jobs,
                    *flags,
                ],
                stdout=subprocess.DEVNULL,
                env=os.environ | ({"CONSENSIM_ISA": isa} if isa else {}),
            )
            for file in files
        ]
        outcome = Outcome(0, 0, [])
        for child in children:
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            if child.returncode != 0:
                raise SystemExit(f"consensim exited with status {child.returncode}")
            outcome.cpu += usage.ru_utime + usage.ru_stime
        outcome.wall = time.perf_counter() - start
        for file in files:
            with open(file.with_suffix("") / "runs.csv", newline="") as table:
                outcome.runs += csv.DictReader(table)
        return outcome


def to_the_limit(scenario: Scenario, *flags: str, isa: str = "") -> Outcome:
    """For runs that must make all of their iterations."""
    outcome = simulate([scenario], *flags, isa=isa)
    for run in outcome.runs:
        if run["status"] != "iteration_limit":
            raise SystemExit(f"a run ended early: {run['reason']}")
    return outcome


def seconds(scenario: Scenario) -> Measure:
    return lambda: to_the_limit(scenario).cpu


def children_seconds() -> float:
    """The processor time of all child processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def refusal_seconds(scenario: Scenario, typo: str) -> float:
    """The processor time that `check` takes to refuse a scenario for this word."""
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "s.json").write_text(json.dumps(scenario))
        before = children_seconds()
        check = [str(BUILD / "consensim"), "check", "s.json"]
        done = subprocess.run(check, cwd=scratch, capture_output=True, text=True)
    if done.returncode != 2 or typo not in done.stderr:
        raise SystemExit(f"consensim did not refuse {typo}: {done.stderr}")
    return children_seconds() - before


def seconds_and_bytes(scenario: Scenario) -> tuple[float, int]:
    """Measured by GNU time, since a child of this process would start from Python's own peak."""
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "s.json").write_text(json.dumps(scenario))
        timer = ["/usr/bin/time", "-f", "%U %S %M", "-o", "use"]
        run = [str(BUILD / "consensim"), "run", "s.json", "--quiet", "--jobs", "1"]
        subprocess.run(timer + run, cwd=scratch, check=True, capture_output=True)
        user, system, kibibytes = (Path(scratch) / "use").read_text().split()
        return float(user) + float(system), 1024 * int(kibibytes)


def peak_bytes(scenario: Scenario) -> int:
    return seconds_and_bytes(scenario)[1]


def printed_number(command: list[str | Path], given: str = "") -> float:
    """Runs a peer, which prints one number."""
    # Some machines pin OpenBLAS to an older kernel, which would flatter us.
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")
    }
    environment["OPENBLAS_NUM_THREADS"] = "1"
    done = subprocess.run(
        command, input=given, env=environment, check=True, capture_output=True, text=True
    )
    return float(done.stdout)


def printed_by(command: list[str | Path]) -> Measure:
    return lambda: printed_number(command)
