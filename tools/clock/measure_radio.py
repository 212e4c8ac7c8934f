#!/usr/bin/python3
"""Times rounds of ADMM's messages on ns-3's radios, and prints the cases for check_radio.py.

Each is a random scenario, with ns-3's seconds and share of messages lost on five seeds. It needs
libns3-dev and libgsl-dev.
"""

import argparse
import itertools
import json
import math
import random
from collections.abc import Callable

from harness import Scenario
from radio_rounds import measure, ns3_radio, rounds_of_admm

RADIOS = [("802.15.4", True), ("802.15.4", False), ("802.11a", False)]
SHAPES = ["geometric", "complete", "geometric", "grid", "star"]


def draw_links(draw: random.Random, shape: str) -> tuple[int, Callable[[int, int], bool]]:
    """The number of nodes, and whether one is linked to a later one."""
    if shape == "geometric":
        nodes, radius = draw.randint(15, 50), draw.uniform(0.25, 0.4)
        places = [(draw.random(), draw.random()) for _ in range(nodes)]
        return nodes, lambda i, j: math.dist(places[i], places[j]) <= radius
    if shape == "grid":
        rows, columns = draw.randint(1, 5), draw.randint(3, 6)
        return rows * columns, lambda i, j: math.dist(divmod(i, columns), divmod(j, columns)) == 1
    if shape == "complete":
        return draw.randint(3, 12), lambda i, j: True
    return 1 + draw.randint(3, 9), lambda i, j: i == 0


def draw_topology(draw: random.Random, shape: str) -> Scenario:
    while True:
        nodes, linked = draw_links(draw, shape)
        edges = [pair for pair in itertools.combinations(range(nodes), 2) if linked(*pair)]
        reached = {0}
        for _ in range(nodes):
            reached |= {end for pair in edges if reached.intersection(pair) for end in pair}
        if len(reached) == nodes:
            return {"type": "edges", "nodes": nodes, "edges": edges}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", type=int)
    parser.add_argument("count", type=int, help="of cases")
    chosen = parser.parse_args()
    program, draw, cases = ns3_radio(), random.Random(chosen.seed), []
    for number in range(chosen.count):
        shape, (radio, broadcast) = SHAPES[number % len(SHAPES)], RADIOS[number % len(RADIOS)]
        topology = draw_topology(draw, shape)
        dimension = draw.choice([20, 60, 180] if radio == "802.11a" else [3, 5, 10, 14])
        scenario = rounds_of_admm(topology, radio, broadcast, dimension)
        seconds, lost = zip(*(measure(program, scenario, seed) for seed in range(1, 6)))
        cases.append({"name": f"{shape}-{number}", "scenario": scenario, "seconds": seconds,
                      "lost": lost})
    print('{"cases": [\n' + ",\n".join(map(json.dumps, cases)) + "\n]}")


if __name__ == "__main__":
    main()
