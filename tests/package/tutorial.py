#!/usr/bin/env python3
"""Follows pages of the manual, each in an empty folder, with the programs on the PATH.

A block that opens with ```LANGUAGE file=NAME is saved as that file. In a
```console block each line after "$ " is run, and must print to standard
output exactly the lines below it. The commands must write a report, and a
file of the same name as each image that the page shows.
"""
import argparse
import difflib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)
IMAGE = re.compile(r"^!\[.*\]\((.*)\)$", re.M)


def transcript(commands: list[str], folder: Path) -> str:
    text = ""
    for command in commands:
        ended = subprocess.run(
            ["bash", "-eo", "pipefail", "-c", command],
            cwd=folder, capture_output=True, text=True)
        if ended.returncode != 0:
            sys.exit(f"$ {command}\n{ended.stdout}{ended.stderr}")
        text += f"$ {command}\n{ended.stdout}"
    return text


def follow(page: str, folder: Path) -> str:
    """Returns the page with the output that its commands really give."""
    def step(block: re.Match[str]) -> str:
        language, file, body = block.groups()
        if file:
            (folder / file).write_text(body, encoding="utf-8")
        if language != "console":
            return block.group()
        return f"```console\n{transcript(COMMAND.findall(body), folder)}```"

    return BLOCK.sub(step, page)


def check(page: Path, update: bool) -> None:
    shown = page.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        real = follow(shown, folder)
        if not any(folder.glob("results/*/report.html")):
            sys.exit(f"{page} wrote no report")
        for image in IMAGE.findall(shown):
            drawn = folder / Path(image).name
            if not drawn.exists():
                sys.exit(f"{page} did not draw {drawn.name}")
            # Images are not compared: their bytes change with Matplotlib's version.
            if update:
                shutil.copyfile(drawn, page.parent / image)
    if update:
        page.write_text(real, encoding="utf-8")
    elif real != shown:
        sys.stdout.writelines(difflib.unified_diff(
            shown.splitlines(True), real.splitlines(True), "shown", "real"))
        sys.exit(f"the page is stale: tests/package/tutorial.py docs/{page.name} --update")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", type=Path, nargs="+")
    parser.add_argument("--update", action="store_true",
                        help="write the real output and images into the manual")
    arguments = parser.parse_args()
    for page in arguments.pages:
        check(page, arguments.update)


if __name__ == "__main__":
    main()
