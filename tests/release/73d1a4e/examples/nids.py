"""nids.cpp in Python: consensim run study.json --plugin nids.py"""

from collections.abc import Iterator

import consensim


@consensim.method(weights="metropolis")
def nids(nodes: consensim.Nodes, step_size: float) -> Iterator[object]:
    """Exact proximal gradient descent, whose step does not depend on the network."""
    x = z = last = nodes.zeros()
    while True:
        adapted = x - step_size * nodes.gradient(x)
        yield nodes.broadcast(adapted + x - last)
        z = z + (nodes.sent() + nodes.mixed()) / 2 - x
        x, last = nodes.prox(z, step_size), adapted
        yield x
