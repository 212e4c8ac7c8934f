"""Built-in methods written again in Python. Each is named py_ and then the built-in one's name."""

import numpy as np

import consensim


@consensim.method(weights="metropolis")
def py_extra(nodes, step_size: consensim.Schedule):
    x = s = nodes.zeros()
    while True:
        a = step_size(nodes.iteration)
        x = nodes.prox(nodes.mixed() - a * nodes.gradient(x) + s, a)
        s = s - nodes.disagreement() / 2
        yield nodes.broadcast(x)
        yield x


@consensim.method
def py_coca(nodes, penalty, threshold):
    d, dual = nodes.degree, nodes.zeros()
    while True:
        v = penalty * (dual - d * nodes.sent() - nodes.neighbour_sum())
        x = nodes.solve(v, 2 * penalty * d)
        moved = np.linalg.norm(x - nodes.sent(), axis=1)
        yield nodes.broadcast(x, where=moved >= threshold(nodes.iteration))
        dual += nodes.disagreement()
        yield x


@consensim.method(weights="metropolis", messages="changes", smooth=True)
def py_choco(nodes, step_size, gossip_step, compressor):
    x = nodes.zeros()
    while True:
        x -= step_size * nodes.gradient(x)
        q, bits = compressor(x - nodes.sent())
        yield nodes.broadcast(q, bits=bits)
        x -= gossip_step * nodes.disagreement()
        yield x


@consensim.method(messages="shares", scalars=1, smooth=True, graphs="any")
def py_push_sum(nodes, step_size):
    x, u, w = nodes.zeros(), nodes.zeros(), 1
    while True:
        share = 1 / (nodes.out_degree + 1)
        yield nodes.broadcast(share * (u - step_size * nodes.gradient(x)), share * w)
        u, w = (nodes.sent(part) + nodes.neighbour_sum(part) for part in (0, 1))
        x = u / w
        yield x
