"""The built-in relaxed_admm in Python. It keeps a vector for each link, and sends each its own."""

from collections.abc import Iterator

import numpy as np

import consensim


@consensim.method(messages="addressed")
def link_admm(nodes: consensim.Nodes, penalty: float, relaxation: float = 0.5) -> Iterator[object]:
    """ADMM with a state for each link, which survives lost messages."""
    z = nodes.link_zeros()
    while True:
        x = nodes.solve(-nodes.sum_links(z), penalty * nodes.degree)
        yield nodes.send(2 * penalty * x[nodes.owner] - z)
        z = np.where(nodes.fresh, (1 - relaxation) * z + relaxation * nodes.messages(), z)
        yield x
