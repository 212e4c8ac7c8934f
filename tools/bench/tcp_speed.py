#!/usr/bin/python3
"""Measures what simulating TCP costs, beside ns-3 if libns3-dev and libgsl-dev are installed."""

from collections.abc import Iterator
from pathlib import Path

from harness import (Row, Scenario, build, children_seconds, medians, peak_bytes, peer, print_table,
                     printed_number, seconds, to_the_limit)

REPEATS = 3


def rounds_on(topology: Scenario, rounds: int, size: float, ms: int, mbps: int) -> Scenario:
    """Each node sends each neighbour `size` bytes in a round."""
    return {
        "topology": topology,
        "problem": {"type": "average", "data": {"type": "synthetic", "dimension": 1}},
        "network": {"transport": "tcp", "sync": "local", "latency": f"{ms}ms",
                    "bandwidth": f"{mbps}Mbps", "model_size": size, "real_bits": 8},
        "algorithms": [{"type": "local_sgd", "step_size": 0.01}],
        "stop": {"error": 0, "iterations": rounds},
    }


def beside_ns3(program: Path, rounds: int, size: int) -> Row:
    """Whole processes on both sides."""
    nodes, ms, mbps = 4, 25, 100
    scenario = rounds_on({"type": "ring", "nodes": nodes}, rounds, size, ms, mbps)
    their_clock = []

    def ns3() -> float:
        before = children_seconds()
        their_clock.append(printed_number([program], f"{nodes} {rounds} {size} {ms}000000 "
                                                     f"{mbps}000000"))
        return children_seconds() - before

    ours, theirs = medians(REPEATS, seconds(scenario), ns3)
    return (f"{rounds} rounds of {size / 1e3:,.0f} kB on a ring of {nodes}",
            f"{1e3 * ours:.0f} ms, for {to_the_limit(scenario).total('time_s'):.2f} s",
            f"ns-3: {1e3 * theirs:,.0f} ms ({theirs / ours:.0f}x), for {their_clock[0]:.2f} s")


def rows() -> Iterator[Row]:
    build("bench_peers")
    if program := peer("ns3_tcp"):
        yield beside_ns3(program, 300, 20_000)
        yield beside_ns3(program, 10, 1_000_000)
    pair = {"type": "complete", "nodes": 2}
    for ms, mbps, loss in ((25, 1000, 0), (25, 100, 0), (25, 1000, 0.001)):
        many, one = (rounds_on(pair, rounds, 1e8, ms, mbps) for rounds in (21, 1))
        many["network"]["loss"] = one["network"]["loss"] = loss
        longer, shorter = medians(REPEATS, seconds(many), seconds(one))
        yield (f"A message of 100 MB at {mbps} Mbps, loss {loss}",
               f"{1e3 * (longer - shorter) / 40:.2g} ms", "")
    small, large = (peak_bytes(rounds_on(pair, 1, size, 25, 1000)) / 1e6 for size in (1e7, 1e10))
    yield "Memory, with messages of 10 GB", f"{large:.1f} MB", f"{small:.1f} MB with 10 MB"


if __name__ == "__main__":
    print_table(rows())
