"""Runs a build of consensim with a release's example plug-ins."""

import csv
import json
import subprocess

# A release pins as many of these as it had, so new ones go at the end.
PINNED = ["status", "iterations", "broadcasts", "messages", "beacons", "bits", "time_s",
          "delivered", "lost", "in_flight", "gradient_rows", "solves", "flops"]


def read(file):
    with open(file, newline="", encoding="utf-8") as table:
        return list(csv.DictReader(table))


class Program:
    def __init__(self, path, plugins):
        self.path = path
        self.plugins = [word for file in plugins for word in ("--plugin", file)]

    def __call__(self, *arguments):
        done = subprocess.run([self.path, *arguments], capture_output=True, text=True)
        if done.returncode != 0:
            raise AssertionError(f"exit status {done.returncode}: {done.stderr}")
        return done

    def run(self, file, out, *flags):
        self("run", file, "--out", out, "--no-report", "--jobs", "1", *self.plugins, *flags)
        return read(out / "runs.csv")

    def accepts(self, scenario, scratch):
        (scratch / "scenario.json").write_text(json.dumps(scenario))
        command = [self.path, "check", scratch / "scenario.json", *self.plugins]
        return subprocess.run(command, capture_output=True).returncode == 0

    def runs_of(self, scenario, scratch, *flags):
        (scratch / "scenario.json").write_text(json.dumps(scenario))
        return self.run(scratch / "scenario.json", scratch / "out", *flags)
