"""Runs a scenario and reads its results."""

import argparse
import csv
import resource
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared" / "data"

Row = dict[str, str]


class Unfinished(Exception):
    """A cost was asked of runs that did not all reach the target."""


def read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@dataclass
class Runs:
    """One method at one sweep point: a row of runs.csv for each trial."""

    rows: list[Row]

    def column(self, name: str) -> list[float]:
        return [float(row[name]) for row in self.rows]

    def ended(self, status: str) -> list[bool]:
        return [row["status"] == status for row in self.rows]

    def finished(self) -> "Runs":
        if all(self.ended("converged")):
            return self
        counts = Counter(row["status"] for row in self.rows)
        endings = ", ".join(f"{count} `{status}`" for status, count in counts.most_common())
        raise Unfinished(f"{self.rows[0]['type']}: {endings}")

    def cost(self, name: str) -> list[float]:
        """What it took to reach the target."""
        return self.finished().column(name)


class Study:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.rows = read(folder / "runs.csv")
        columns = list(self.rows[0])
        self.swept = columns[columns.index("type") + 1:columns.index("trial")]

    def runs(self, label: str, *point: object) -> Runs:
        """`point` has a value, as runs.csv writes it, for each swept key."""
        wanted = [label, *map(str, point)]
        rows = [row for row in self.rows
                if [row[key] for key in ("algorithm", *self.swept)] == wanted]
        if not rows:
            raise KeyError(f"{self.folder} has no runs of {wanted}")
        return Runs(rows)

    def values(self, key: str) -> list[str]:
        """Those of a swept key, in order."""
        return list(dict.fromkeys(row[key] for row in self.rows))

    @cached_property
    def node_broadcasts(self) -> dict[tuple[str, int], float]:
        return {(row["run"], int(row["node"])): float(row["broadcasts"])
                for row in read(self.folder / "nodes.csv")}

    def broadcasts_of(self, node: int, runs: Runs) -> list[float]:
        return [self.node_broadcasts[row["run"], node] for row in runs.finished().rows]


def lacks_data(scenario: Path) -> bool:
    """Whether it reads a public file that is not beside the checkout."""
    paths = scenario.read_text(encoding="utf-8").split("/shared/data/")[1:]
    return not all((DATA / path.partition('"')[0]).exists() for path in paths)


def run(program: Path, scenario: Path, out: Path, settings: Sequence[str] = ()) -> Study:
    folder = out / scenario.stem
    flags = [flag for setting in settings for flag in ("--set", setting)]
    done = subprocess.run([program, "run", scenario, "--out", folder, "--quiet", *flags],
                          capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{scenario} ended with status {done.returncode}:\n{done.stderr}")
    return Study(folder)


def options(description: str | None, kind: str) -> argparse.Namespace:
    """The command line of a script that runs the scenarios of one folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "consensim")
    parser.add_argument("--out", type=Path, default=ROOT / "results" / kind,
                        help="where the results go, a folder for each scenario")
    chosen = parser.parse_args()
    if not chosen.program.is_file():
        parser.error(f"{chosen.program} does not exist; build it, or name it with --program")
    return chosen


def run_all(kind: str, chosen: argparse.Namespace) -> dict[str, Study]:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    studies, start = {}, spent()
    for scenario in sorted((ROOT / "scenarios" / kind).glob("*.json")):
        print(f"{scenario.stem:40}", end="", flush=True)
        if lacks_data(scenario):
            print("skipped: its public data are not in ../shared/data")
            continue
        before = spent()
        studies[scenario.stem] = run(chosen.program, scenario, chosen.out)
        print(f"{spent() - before:6.1f} s of CPU")
    print(f"{'In all':40}{spent() - start:6.1f} s of CPU; the reports are in {chosen.out}")
    return studies
