#!/usr/bin/env python3
"""Fails on an include in sim/ that points up the floors of docs/architecture.md."""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def heights():
    """The page lists them from the top down. The files of sim/ itself are above all."""
    section = (ROOT / "docs/architecture.md").read_text().split("## The floors of `sim/`")[1]
    names = re.findall(r"^\| `(\w+)/`", section.split("\n## ")[0], re.MULTILINE)
    return {name: -place for place, name in enumerate(["", *names])}


def floor_of(path):
    return path.split("/")[0] if "/" in path else ""


def faults():
    height = heights()
    for file in sorted((ROOT / "sim").rglob("*.[ch]pp")):
        own = floor_of(file.relative_to(ROOT / "sim").as_posix())
        if own not in height:
            yield f"{file}: docs/architecture.md has no floor {own}/"
            continue
        for number, line in enumerate(file.read_text().splitlines(), 1):
            if line.startswith('#include "'):
                yield f"{file}:{number}: write the include as <consensim/sim/...>"
            include = re.match(r"#include <consensim/sim/(.*)>", line)
            if include and height.get(floor_of(include[1]), 1) > height[own]:
                yield f"{file}:{number}: {include[1]} is above the floor {own}/"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
