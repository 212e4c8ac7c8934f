#!/usr/bin/env python3
"""Runs the overlays in ../shared/data, and rewrites their table in docs/reproductions.md."""

import json
import tempfile
from pathlib import Path

from page import fill, table
from study import DATA, ROOT, options, run

NETWORKS = {"gaia": "Gaia", "amazon_us": "AWS North America", "geant": "Géant", "exodus": "Exodus",
            "ebone": "Ebone"}
SHAPES = {"star": "Star", "ring": "Ring", "mst": "Tree"}


def round_ms(program: Path, out: Path, file: Path) -> float:
    """The mean over the second half of a run, which on a ring is a whole number of laps."""
    star, ring = file.stem.endswith("star"), file.stem.endswith("ring")
    half = 1 if star else 4 * (len(file.read_text(encoding="utf-8").splitlines()) - 1)
    scenario = {
        "topology": {"type": "file", "path": str(file), "directed": ring,
                     "latency": {"attribute": "latency_ms", "unit": "ms"},
                     "bandwidth": {"attribute": "bandwidth_bps", "unit": "bps"}},
        "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 1}},
        # A header pads the one number to the size of their model.
        "network": {"medium": "shared", "upload": "100Mbps", "download": "100Mbps",
                    "header_bits": 44_961_717 - 64, "compute": "25.4ms",
                    "sync": "barrier" if star else "local"},
        "algorithms": [{"type": "fedavg" if star else "local_sgd", "step_size": 0.1}],
        "stop": {"error": 0},
        "sweep": {"stop.iterations": [half, 2 * half]},
    }
    with tempfile.TemporaryDirectory() as scratch:
        written = Path(scratch) / f"{file.stem}.json"
        written.write_text(json.dumps(scenario), encoding="utf-8")
        middle, end = (float(row["time_s"]) for row in run(program, written, out).rows)
    return 1000 * (end - middle) / half


def main() -> None:
    chosen = options(__doc__, "overlays")
    if not (DATA / "overlays").is_dir():
        raise SystemExit(f"{DATA / 'overlays'} is absent")
    files = json.loads((ROOT / "tests/public_data/files.json").read_text(encoding="utf-8"))

    def cells(network: str, shape: str) -> tuple[str, str]:
        name = f"overlays/{network}_{shape}.csv"
        ours = round_ms(chosen.program, chosen.out, DATA / name)
        return f"{files[name]['expected']['published_round_ms']:,.1f}", f"{ours:,.1f}"

    head = ("Network", *(cell for name in SHAPES.values() for cell in (f"{name}: theirs", "ours")))
    rows = [(title, *(cell for shape in SHAPES for cell in cells(network, shape)))
            for network, title in NETWORKS.items()]
    fill(ROOT / "docs" / "reproductions.md", {"overlays": table(head, rows)})


if __name__ == "__main__":
    main()
