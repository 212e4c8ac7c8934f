#!/usr/bin/env python3
"""Gets the public files of files.json that are absent, and verifies those that are there.

Exits with 0 if all are there and right, 1 if one is wrong or could not be got, and 77, which is a
skip to ctest, if some are merely absent. It never replaces a file.
"""

import argparse
import hashlib
import http.client
import json
import subprocess
import sys
import tempfile
import urllib.request
from collections import Counter
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
GITHUB = "https://raw.githubusercontent.com"
Entry = dict[str, Any]


def download(address: str) -> bytes:
    with urllib.request.urlopen(address, timeout=60) as reply:
        return bytes(reply.read())


def from_debian(package: str, path: str) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["apt-get", "-qq", "download", package], cwd=scratch, check=True)
        subprocess.run(["dpkg-deb", "--extract", *Path(scratch).glob("*.deb"), scratch], check=True)
        return Path(scratch, path).read_bytes()


def fetch(name: str, source: dict[str, str], copy: str | None) -> bytes | None:
    """None for a derived file, which has no address of its own."""
    if copy:
        return download(f"{copy}/{name}") if "://" in copy else Path(copy, name).read_bytes()
    if "github" in source:
        return download(f"{GITHUB}/{source['github']}/{source['commit']}/{source['path']}")
    if "debian" in source:
        return from_debian(source["debian"], source["path"])
    return None


def check(content: bytes, entry: Entry, what: str) -> None:
    if hashlib.sha256(content).hexdigest() != entry["sha256"]:
        raise ValueError(f"{what} does not have the listed checksum")


def provide(name: str, entry: Entry, options: argparse.Namespace) -> bool:
    """Whether the file is there now."""
    file = options.folder / name
    if file.exists():
        check(file.read_bytes(), entry, str(file))
        return True
    content = None if options.verify else fetch(name, entry["source"], options.copy)
    if content is None:
        return False
    check(content, entry, "what its source gave")
    file.parent.mkdir(parents=True, exist_ok=True)
    # The tests take any file of the right name for a whole one.
    partial = file.with_name(file.name + ".partial")
    partial.write_bytes(content)
    partial.rename(file)
    return True


def parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=HERE.parents[2] / "shared" / "data",
                        help="where they are kept; the tests look in the default, %(default)s")
    how = parser.add_mutually_exclusive_group()
    how.add_argument("--verify", action="store_true", help="get nothing")
    how.add_argument("--from", dest="copy", metavar="COPY",
                     help="take them from another copy of the folder: a path or an address")
    return parser.parse_args(words)


def main(files: dict[str, Entry], words: list[str]) -> int:
    options = parse(words)
    count: Counter[str] = Counter()
    for name, entry in files.items():
        try:
            count["right" if provide(name, entry, options) else "absent"] += 1
        except (OSError, ValueError, http.client.HTTPException, subprocess.SubprocessError) as why:
            print(f"{name}: {why}", file=sys.stderr)
            count["failed"] += 1
    print(f"Public files in {options.folder}: {count['right']} right, {count['absent']} absent, "
          f"{count['failed']} failed")
    return 1 if count["failed"] else 77 if count["absent"] else 0


if __name__ == "__main__":
    sys.exit(main(json.loads((HERE / "files.json").read_text("utf-8")), sys.argv[1:]))
