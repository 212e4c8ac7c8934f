"""Costs in Python: a value and a gradient on a batch of rows."""

import functools
import inspect
import threading
from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from ._fingerprint import fingerprint
from ._native import InputError
from ._parameters import Parameter, arguments, check_choice, help_of, read_parameters

Numbers = NDArray[np.float64]


@dataclass(frozen=True, eq=False, repr=False)
class Cost:
    """What native/cost.cpp reads."""

    source: Callable[..., Any]
    name: str
    help: str
    parameters: list[Parameter]
    targets: str
    sparse: bool

    def __repr__(self) -> str:
        return f"<consensim cost {self.name}>"

    def fingerprint(self) -> str:
        return fingerprint(vars(self), self.source)

    def make(self, values: dict[str, object], features: int, classes: int) -> "Model":
        own = arguments(self.parameters, values)
        source: Any = self.source
        if inspect.isclass(self.source):
            return Model(self, source(features, classes, **own), features)
        evaluate = functools.partial(source, **own)
        return Model(self, SimpleNamespace(dimension=features, evaluate=evaluate), features)


class Model:
    """The user's model, called by one thread at a time, since it may load x into itself."""

    def __init__(self, cost: Cost, own: Any, features: int) -> None:
        self.cost = cost
        self.own = own
        self.features = features
        self.dimension = int(own.dimension)
        self.row_flops = int(getattr(own, "row_flops", 0))
        self.lock = threading.Lock()

    def has(self, function: str) -> bool:
        return hasattr(self.own, function)

    def evaluate(self, x: Numbers, rows: Any, targets: Numbers) -> tuple[float, Numbers]:
        y = targets.astype(np.int64) if self.cost.targets == "classes" else targets
        with self.lock, np.errstate(all="ignore"):
            both = self.own.evaluate(x, self.matrix(rows), y)
            if not isinstance(both, tuple | list) or len(both) != 2 or np.size(both[0]) != 1:
                raise TypeError(f"{self.cost.name} must return (value, gradient)")
            return float(both[0]), self.vector(both[1], self.dimension, "gradient")

    def start(self, seed: int) -> Numbers:
        with self.lock:
            return self.vector(self.own.start(np.random.default_rng(seed)), self.dimension, "start")

    def predict(self, x: Numbers, rows: Any, count: int) -> Numbers:
        with self.lock, np.errstate(all="ignore"):
            return self.vector(self.own.predict(x, self.matrix(rows)), count, "prediction")

    def matrix(self, rows: Any) -> Any:
        if not self.cost.sparse:
            return rows
        import scipy.sparse

        values, columns, starts = rows
        return scipy.sparse.csr_array((values, columns.astype(np.int64), starts.astype(np.int64)),
                                      shape=(len(starts) - 1, self.features))

    def vector(self, given: Any, size: int, what: str) -> Numbers:
        numbers = np.asarray(given).astype(np.float64)
        if numbers.shape != (size,):
            raise ValueError(f"the {what} of {self.cost.name} must have the shape ({size},), "
                             f"but has {numbers.shape}")
        return numbers


@overload
def cost(source: Callable[..., Any], /) -> Cost: ...


@overload
def cost(
    *,
    name: str | None = ...,
    targets: Literal["numbers", "signs", "classes"] = ...,
    sparse: bool = ...,
) -> Callable[[Callable[..., Any]], Cost]: ...


def cost(
    source: Callable[..., Any] | None = None,
    /,
    *,
    name: str | None = None,
    targets: str = "numbers",
    sparse: bool = False,
) -> Cost | Callable[[Callable[..., Any]], Cost]:
    """Makes a function or a class a cost that `problem.type` can name.

    A function f(x, X, y, ...) returns the sum of the rows' losses and its gradient, where x has a
    coordinate for each feature. A class is made as Model(features, classes, ...). It has a
    `dimension` and such a function `evaluate`, and may have `start(random)`, `predict(x, X)` and
    `row_flops`. With `sparse`, X is a SciPy matrix.
    """
    check_choice("consensim.cost: targets", targets, "numbers", "signs", "classes")

    def declare(source: Callable[..., Any]) -> Cost:
        own_name = str(name or getattr(source, "__name__", "cost"))
        place = f'cost "{own_name}"'
        first = ("features", "classes") if inspect.isclass(source) else ("x", "X", "y")
        given = list(inspect.signature(source).parameters.values())
        if len(given) < len(first):
            raise InputError(f"{place}: its first parameters must take {', '.join(first)}")
        parameters = read_parameters(place, given[len(first):], tunable=False)
        return Cost(source, own_name, help_of(source, "cost"), parameters, targets, bool(sparse))

    return declare if source is None else declare(source)
