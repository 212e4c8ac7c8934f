#!/usr/bin/env python3
"""Follows a tutorial in an empty folder, with the consensim that is on the PATH.

A block that opens with ```LANGUAGE file=NAME is saved as that file. In a
```console block each line after "$ " is run, and must print to standard
output exactly the lines below it.
"""
import argparse
import difflib
import re
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```$", re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.M)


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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path)
    parser.add_argument("--update", action="store_true",
                        help="write the real output into the page")
    arguments = parser.parse_args()
    shown = arguments.page.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        real = follow(shown, Path(folder))
        if not any(Path(folder).glob("results/*/report.html")):
            sys.exit("the tutorial wrote no report")
    if arguments.update:
        arguments.page.write_text(real, encoding="utf-8")
    elif real != shown:
        sys.stdout.writelines(difflib.unified_diff(
            shown.splitlines(True), real.splitlines(True), "shown", "real"))
        sys.exit("the page is stale: PATH=$PWD/build:$PATH "
                 "tests/package/tutorial.py docs/tutorial.md --update")


if __name__ == "__main__":
    main()
