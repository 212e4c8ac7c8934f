#!/usr/bin/env python3
"""Runs every scenario in scenarios/papers and rewrites the tables of docs/reproductions.md."""

from collections import Counter

from claims import CLAIMS
from page import fill, table
from study import ROOT, options, run_all

PAGE = ROOT / "docs" / "reproductions.md"
PAPERS = {
    "censored-admm": "Censored ADMM",
    "quantized-admm": "Quantized ADMM",
    "event-triggered-lalm": "Event-triggered LALM",
    "walk-admm": "Walk ADMM",
}
VERDICTS = ("agrees", "unclear", "differs")


def main() -> None:
    studies = run_all("papers", options(__doc__, "papers"))
    tables, totals = {}, []
    for prefix, paper in PAPERS.items():
        rows = [(claim.figure, claim.quantity, claim.stated.text, *claim.judge(studies[name]))
                for name, claims in CLAIMS.items() if name.startswith(prefix) for claim in claims]
        tables[prefix] = table(("Figure", "Quantity", "Paper", "Ours", "Verdict"), rows)
        counts = Counter(row[-1] for row in rows)
        totals.append((paper, *(counts[verdict] for verdict in VERDICTS)))
    tables["totals"] = table(("Paper", *map(str.capitalize, VERDICTS)), totals)
    print(tables["totals"], end="")
    fill(PAGE, tables)


if __name__ == "__main__":
    main()
