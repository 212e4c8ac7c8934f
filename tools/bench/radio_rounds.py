"""The same rounds of messages for csma and for ns-3. tools/clock has a link to this file."""

import subprocess
from pathlib import Path

from harness import ROOT, Scenario, required_peer

MEASURED = ROOT / "tests" / "measured_radio.json"
ROUNDS = 40


def ns3_radio() -> Path:
    return required_peer("ns3_radio", "bench", "libns3-dev and libgsl-dev")


def traffic_of(scenario: Scenario) -> str:
    radio = scenario["network"]["radio"]
    return f"{radio['type']}, {'broadcast' if radio['broadcast'] else 'acknowledged'}"


def rounds_of_admm(topology: Scenario, radio: str, broadcast: bool, dimension: int) -> Scenario:
    return {
        "topology": topology,
        "problem": {"type": "average", "data": {"type": "synthetic", "dimension": dimension}},
        "network": {"medium": "csma", "radio": {"type": radio, "broadcast": broadcast}},
        "algorithms": [{"type": "admm" if broadcast else "relaxed_admm", "penalty": 1}],
        "stop": {"error": 0, "iterations": ROUNDS},
    }


def measure(program: Path, scenario: Scenario, seed: int) -> tuple[float, float]:
    """The seconds that its rounds take, and the share of their messages that is lost."""
    radio, edges = scenario["network"]["radio"], scenario["topology"]["edges"]
    head = [11 if radio["type"] == "802.11a" else 15, int(radio["broadcast"]),
            scenario["topology"]["nodes"], len(edges), 8 * scenario["problem"]["data"]["dimension"],
            scenario["stop"]["iterations"], seed]
    given = "\n".join(" ".join(map(str, line)) for line in (head, *edges))
    printed = subprocess.check_output([program], input=given, text=True)
    seconds, due, heard = map(float, printed.split())
    return seconds, round(1 - heard / due, 4)
