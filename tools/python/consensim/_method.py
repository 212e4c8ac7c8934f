"""Methods in Python: generators over arrays that have a row for each node."""

import inspect
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Literal, overload

import numpy as np

from ._fingerprint import fingerprint
from ._native import InputError, Nodes
from ._parameters import Parameter, arguments, check_choice, help_of, read_parameters

Rule = Callable[..., Iterator[object]]


@dataclass(frozen=True, eq=False, repr=False)
class Method:
    """What native/method.cpp reads."""

    rule: Rule
    name: str
    help: str
    parameters: list[Parameter]
    weights: str
    messages: str
    parts: int
    scalars: int
    exchanges: int
    smooth: bool
    graphs: str
    knows: tuple[str, ...]
    one_by_one: bool = False
    optimizer: bool = False

    def __repr__(self) -> str:
        return f"<consensim method {self.name}>"

    def fingerprint(self) -> str:
        return fingerprint(vars(self), self.rule)

    def begin(self, nodes: Nodes, values: dict[str, object]) -> Iterator[object]:
        # The tuner tries parameters that diverge, and the engine says so itself. The setting is
        # that of this thread, which is not the user's.
        np.seterr(all="ignore")
        return self.rule(nodes, **arguments(self.parameters, values))


@overload
def method(rule: Rule, /) -> Method: ...


@overload
def method(
    *,
    name: str | None = ...,
    weights: Literal["unit", "metropolis"] = ...,
    messages: Literal["values", "changes", "shares", "addressed"] = ...,
    parts: int = ...,
    scalars: int = ...,
    exchanges: int = ...,
    smooth: bool = ...,
    graphs: Literal["plain", "balanced", "any"] = ...,
    knows: Collection[Literal["spectrum", "curvature"]] = ...,
    one_by_one: bool = ...,
    optimizer: bool = ...,
) -> Callable[[Rule], Method]: ...


def method(
    rule: Rule | None = None,
    /,
    *,
    name: str | None = None,
    weights: str = "unit",
    messages: str = "values",
    parts: int = 1,
    scalars: int = 0,
    exchanges: int = 1,
    smooth: bool = False,
    graphs: str = "plain",
    knows: Collection[str] = (),
    one_by_one: bool = False,
    optimizer: bool = False,
) -> Method | Callable[[Rule], Method]:
    """Makes a generator function a method that a scenario can name.

        @consensim.method(weights="metropolis")
        def diffusion(nodes, step_size):
            x = nodes.zeros()
            while True:
                yield nodes.broadcast(x - step_size * nodes.gradient(x))
                x = nodes.mixed()
                yield x

    In each iteration it yields `exchanges` broadcasts, and then the estimates. A message has
    `parts` vectors and then `scalars` numbers. `smooth` and `graphs` say what the method assumes,
    and `knows` what its nodes have agreed on beforehand.

    With `one_by_one` it reads each neighbour's message in place of their sum, and with "addressed"
    messages it also sends each its own. `optimizer` says that its rule is a plain gradient step,
    and gives it the key of that name.
    """
    facts = (knows,) if isinstance(knows, str) else tuple(sorted(knows))
    check_choice("consensim.method: weights", weights, "unit", "metropolis")
    check_choice("consensim.method: messages", messages,
                 "values", "changes", "shares", "addressed")
    check_choice("consensim.method: graphs", graphs, "plain", "balanced", "any")
    for fact in facts:
        check_choice("consensim.method: knows", fact, "spectrum", "curvature")
    _check_count("parts", parts, 1)
    _check_count("scalars", scalars, 0)
    _check_count("exchanges", exchanges, 1)

    def declare(rule: Rule) -> Method:
        own_name = name or getattr(rule, "__name__", "method")
        place = f'method "{own_name}"'
        if not inspect.isgeneratorfunction(rule):
            raise InputError(f"{place}: expected a function that yields; see consensim.method")
        given = list(inspect.signature(rule).parameters.values())
        if not given:
            raise InputError(f"{place}: its first parameter must take the nodes")
        return Method(
            rule, str(own_name), help_of(rule, "method"),
            read_parameters(place, given[1:], tunable=True),
            weights, messages, parts, scalars, exchanges, bool(smooth), graphs, facts,
            bool(one_by_one) or messages == "addressed", bool(optimizer))

    return declare if rule is None else declare(rule)


def _check_count(key: str, value: int, least: int) -> None:
    if not isinstance(value, int) or not least <= value <= 1000:
        raise InputError(
            f"consensim.method: {key} is a whole number from {least} to 1000, not {value!r}")
