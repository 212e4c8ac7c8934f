import json
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]


def scenario(*algorithms, **keys):
    return {
        "topology": {"type": "small_world", "nodes": 12, "degree": 4},
        "problem": {"type": "least_squares",
                    "data": {"type": "synthetic", "dimension": 5, "samples": 8}},
        "algorithms": list(algorithms),
        "stop": {"error": 1e-12, "iterations": 60},
    } | keys


def estimates(results, run=0):
    table = results.estimates
    return table[table.run == run].filter(regex=r"^x\d+$").to_numpy()


def command(*words, cwd=None):
    return subprocess.run([sys.executable, "-m", "consensim", *map(str, words)], cwd=cwd,
                          capture_output=True, text=True, timeout=60)


def saved(folder, tree):
    file = folder / "study.json"
    file.write_text(json.dumps(tree))
    return file


def regression(rows=48, features=3):
    random = np.random.default_rng(5)
    return random.normal(size=(rows, features)), random.normal(size=rows)
