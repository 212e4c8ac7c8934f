"""Reads a method's or a cost's scenario keys from its signature."""

import inspect
import numbers
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from ._native import InputError

# These have the type, help and starting point that the built-in methods give them.
SHARED_NAMES = ("step_size", "penalty", "threshold", "gossip_step", "steps", "compressor")


@dataclass(frozen=True)
class Tuned:
    start: float | Callable[[Any], float]
    span: float = 1000
    fraction: bool = False

    def start_at(self, scales: object) -> float:
        return float(self.start(scales) if callable(self.start) else self.start)


def tuned(
    start: float | Callable[[Any], float], *, span: float = 1000, fraction: bool = False
) -> Any:
    """As a parameter's default: tune it, looking first from start / span to start * span.

    `start` is a positive number, or a function of the graph's and the problem's scales. A
    `fraction` lies from 0 to 1.
    """
    if not callable(start) and not 0 < start < (1 if fraction else float("inf")):
        allowed = "between 0 and 1" if fraction else "above 0"
        raise InputError(f"consensim.tuned: the start must be {allowed}, not {start}")
    return Tuned(start, span, fraction)


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str  # native/declaration.cpp turns it into a type
    default: object = None
    tuned: Tuned | None = None
    optional: bool = False

    def argument(self, value: object) -> object:
        """JSON does not tell 1 from 1.0, so the default's type decides."""
        whole = self.kind in ("steps", "flag", "anything") or isinstance(self.default, int)
        return float(value) if isinstance(value, int) and not whole else value


def read_parameters(
    owner: str, given: Iterable[inspect.Parameter], *, tunable: bool
) -> list[Parameter]:
    read = []
    for each in given:
        if each.kind not in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            raise InputError(f"{owner}: `{each}` cannot be a key of a scenario; name each one")
        if isinstance(each.default, Tuned) and not tunable:
            raise InputError(f"{owner}: only a method's parameters are tuned, not {each.name}")
        read.append(_of_method(each) if tunable else _plain(each))
    return read


def arguments(parameters: list[Parameter], values: dict[str, object]) -> dict[str, object]:
    return {key.name: key.argument(values[key.name]) for key in parameters if key.name in values}


def help_of(source: object, kind: str) -> str:
    """The first paragraph of its docstring."""
    return " ".join((inspect.getdoc(source) or f"A {kind} in Python.").split("\n\n")[0].split())


def check_choice(place: str, value: str, *choices: str) -> None:
    if value not in choices:
        raise InputError(f"{place} is one of {choices}, not {value!r}")


def _plain(given: inspect.Parameter) -> Parameter:
    default = given.default
    if default is given.empty:
        return Parameter(given.name, "anything")
    if isinstance(default, bool | str):
        return Parameter(given.name, "flag" if isinstance(default, bool) else "text", default)
    if isinstance(default, numbers.Real):
        number = int(default) if isinstance(default, numbers.Integral) else float(default)
        return Parameter(given.name, "real", number)
    # Left out of the scenario, it keeps the default that Python gives it.
    return Parameter(given.name, "anything", optional=True)


def _of_method(given: inspect.Parameter) -> Parameter:
    name, default = given.name, given.default
    search = default if isinstance(default, Tuned) else None
    is_open = search is not None or default is given.empty
    if name in SHARED_NAMES:
        scheduled = name == "step_size" and "Schedule" in str(given.annotation)
        return Parameter(name, "step_schedule" if scheduled else name,
                         None if is_open else default, search)
    if not is_open:
        return _plain(given)
    search = search or Tuned(1)
    return Parameter(name, "fraction" if search.fraction else "positive", None, search)
