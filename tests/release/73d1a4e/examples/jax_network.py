"""A JAX model as a cost: python jax_network.py, after pip install jax scikit-learn.

It is also a plug-in, which adds the problem type "network".
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray

import consensim

Numbers = NDArray[np.float64]


@consensim.cost(name="network", targets="classes")
class Network:
    """A classifier with one hidden layer."""

    def __init__(self, features: int, classes: int, hidden: int = 16) -> None:
        self.shapes = (features, hidden), (hidden, classes)
        self.split = features * hidden
        self.dimension = self.split + hidden * classes
        self.row_flops = 6 * self.dimension
        self.evaluate = jax.jit(jax.value_and_grad(self.loss))

    def scores(self, x: Any, rows: Any) -> Any:
        first, second = x[:self.split], x[self.split:]
        return jnp.tanh(rows @ first.reshape(self.shapes[0])) @ second.reshape(self.shapes[1])

    def loss(self, x: Any, rows: Any, classes: Any) -> Any:
        return -jax.nn.log_softmax(self.scores(x, rows))[jnp.arange(len(classes)), classes].sum()

    def start(self, random: np.random.Generator) -> Numbers:
        return random.normal(0, 0.1, self.dimension)

    def predict(self, x: Numbers, rows: Numbers) -> Any:
        return self.scores(x, rows).argmax(axis=1)


if __name__ == "__main__":
    from sklearn.datasets import load_digits

    sampled = {"step_size": 0.2, "gradient": {"type": "minibatch", "size": 16}}
    print(consensim.run({
        "topology": {"type": "ring", "nodes": 8},
        "problem": {"type": Network, "weight": "mean",
                    "data": {"arrays": load_digits(return_X_y=True), "scale": 1 / 16,
                             "test": {"share": 0.2}}},
        "network": {"latency": "20ms", "bandwidth": "1Mbps"},
        "algorithms": [{"type": "dgd"} | sampled, {"type": "local_sgd", "steps": 5} | sampled],
        "stop": {"metric": "test_error", "error": 0.08, "iterations": 1000},
    }))
