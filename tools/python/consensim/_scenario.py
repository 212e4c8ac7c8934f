"""Turns a scenario that holds Python objects into plain JSON. The library then checks it."""

import inspect
import math
import os
from collections.abc import Mapping
from typing import Any

from ._inputs import Inputs, is_array, is_graph
from ._method import method
from ._native import InputError
from ._plugins import Addition


class Translator:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.needs_targets = False
        self.additions: dict[object, Addition] = {}  # by what the scenario has

    def scenario(self, given: Mapping[str, Any]) -> dict[str, Any]:
        problem = given.get("problem")
        # Otherwise the last column of X would be taken for them, as in a file.
        self.needs_targets = isinstance(problem, Mapping) and "type" in problem and (
            str(problem["type"]).lower() not in ("average", "geometric_median", "quadratic"))
        return {key: self.sweep(value) if str(key).lower() == "sweep" else self.at(key, value, key)
                for key, value in given.items()}

    def add(self, given: Any) -> str:
        if given not in self.additions:
            self.additions[given] = given if isinstance(given, Addition) else method(given)
        return self.additions[given].name

    def at(self, path: str, value: Any, place: str) -> Any:
        """The value of the key `path`. Errors name `place`, which differs within a sweep."""
        key = str(path).lower()
        if key == "topology":
            if is_graph(value) or is_array(value):
                value = {"graph": value}
            if isinstance(value, Mapping) and "graph" in value:
                keys = self.members(path, value, place, "graph")
                return self.inputs.topology(value["graph"], keys, place)
        elif key == "problem.data":
            if is_array(value) or (isinstance(value, tuple | list) and value):
                value = {"arrays": value}
            if isinstance(value, Mapping) and "arrays" in value:
                keys = self.members(path, value, place, "arrays")
                made = self.inputs.data(value["arrays"], place)
                if self.needs_targets and not {"target", "labels"} & {*made, *keys}:
                    raise InputError(f"{place}: this problem needs targets; give (X, y)")
                if "split" in made and "split" in keys:
                    raise InputError(f"{place}.split: a list by node is split already")
                return made | keys
        elif key == "problem.data.test" and isinstance(value, tuple):
            return self.inputs.rows(value, place)
        elif key in ("problem", "problem.type") and callable(value):
            raise InputError(f"{place}: a cost needs the decorator @consensim.cost")
        return self.plain(path, value, place)

    def members(self, path: str, given: Mapping[Any, Any], place: str, but: str = "") -> Any:
        return {str(key): self.at(f"{path}.{key}", value, f"{place}.{key}")
                for key, value in given.items() if key != but}

    def plain(self, path: str, value: Any, place: str) -> Any:
        if isinstance(value, Addition) or inspect.isfunction(value):
            return self.add(value)
        if hasattr(value, "tolist"):
            value = value.tolist()
        if isinstance(value, Mapping):
            return self.members(path, value, place)
        if isinstance(value, list | tuple | range):
            return [self.plain(f"{path}[]", item, f"{place}[{i}]") for i, item in enumerate(value)]
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{place}: expected a finite number, not {value}")
        if value is None or isinstance(value, str | int | float):
            return value
        raise InputError(f"{place}: a scenario cannot hold a {type(value).__name__} here")

    def sweep(self, axes: Any) -> Any:
        if not isinstance(axes, Mapping):
            return self.plain("sweep", axes, "sweep")
        return {path: [self.swept(path, item, i) for i, item in enumerate(values)]
                if isinstance(values, list | tuple) else self.plain("", values, f"sweep.{path}")
                for path, values in axes.items()}

    def swept(self, path: str, item: Any, index: int) -> Any:
        place = f"sweep.{path}[{index}]"
        if isinstance(item, Mapping) and set(item) == {"label", "value"}:
            return {"label": self.plain("", item["label"], place),
                    "value": self.at(path, item["value"], place)}
        files = self.inputs.saves
        value = self.at(path, item, place)
        if self.inputs.saves == files:
            return value
        # Otherwise its label would be the name of a file.
        name = item.name if is_graph(item) else ""
        return {"label": name or f"{path.rpartition('.')[2]} {index}"} | value
