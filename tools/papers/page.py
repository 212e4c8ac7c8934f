"""Rewrites the tables of a page of the manual, and leaves its prose alone."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |\n" for row in (head, *rows)]
    lines.insert(1, "|---" * len(head) + "|\n")
    return "".join(lines)


def fill(path: Path, tables: Mapping[str, str]) -> None:
    """Each table replaces the one that follows the line <!-- table: its name -->."""
    text = path.read_text(encoding="utf-8")
    for name, lines in tables.items():
        place = re.search(rf"<!-- table: {re.escape(name)} -->\n\n((?:\|.*\n)*)", text)
        if place is None:
            raise SystemExit(f"{path} has no place for the table {name}")
        text = text[:place.start(1)] + lines + text[place.end(1):]
    path.write_text(text, encoding="utf-8")
    print(f"Wrote the tables of {path}")
