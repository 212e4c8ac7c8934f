"""A method that reads each neighbour's message, where most need only their sum."""

from collections.abc import Iterator

import numpy as np

import consensim


@consensim.method(one_by_one=True, smooth=True, optimizer=True)
def neighbour_median(nodes: consensim.Nodes, step_size: float) -> Iterator[object]:
    """A gradient step, then the median of each coordinate over a node and its neighbours."""
    x = nodes.zeros()
    while True:
        x = x - step_size * nodes.gradient(x)
        yield nodes.broadcast(x)
        heard = nodes.split_links(nodes.messages())
        x = np.array([np.median([own, *others], axis=0) for own, others in zip(x, heard)])
        yield x
