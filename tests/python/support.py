import json
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
ADMM = {"type": "admm", "penalty": 1}
TIMED = {"latency": "2ms", "bandwidth": "1Mbps", "delay": {"type": "exponential", "mean": "1ms"}}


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


def interrupted(script, *arguments):
    """Sends Ctrl-C once the script prints "under way". Gives its status and further output."""
    with subprocess.Popen([sys.executable, "-c", script, *arguments], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as child:
        try:
            assert child.stdout.readline() == "under way\n"
            child.send_signal(signal.SIGINT)
            output, errors = child.communicate(timeout=60)
        finally:
            child.kill()
    return child.returncode, output, errors


def saved(folder, tree):
    file = folder / "study.json"
    file.write_text(json.dumps(tree))
    return file


def regression(rows=48, features=3):
    random = np.random.default_rng(5)
    return random.normal(size=(rows, features)), random.normal(size=rows)
