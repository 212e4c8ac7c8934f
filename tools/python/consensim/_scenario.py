"""Turns a scenario that holds Python objects into plain JSON. The library then checks it."""

import inspect
import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._graphs import is_graph
from ._inputs import Inputs
from ._method import method
from ._native import InputError
from ._plugins import Addition
from ._tables import is_array, is_frame, plain_scalar, rows_and_targets


def _stands_for_file(value: object) -> bool:
    return is_array(value) or is_graph(value)


def _with_labels_paired(data: Mapping[str, Any]) -> Mapping[str, Any]:
    """Labels beside X are its y, and are matched to its rows in the same way."""
    labels = data.get("labels")
    if isinstance(labels, Mapping) and set(labels) == {"path"}:
        labels = labels["path"]
    if not is_array(labels) or not is_array(data["arrays"]):
        return data
    rest = {key: value for key, value in data.items() if key != "labels"}
    return rest | {"arrays": (data["arrays"], labels)}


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
        if isinstance(value, Mapping) and _stands_for_file(value.get("path")):
            if key.startswith("problem.data") and not key.endswith(".labels"):
                value = {"arrays" if name == "path" else name: item for name, item in value.items()}
            elif key.startswith("topology"):
                value = {"graph" if name == "path" else name: item for name, item in value.items()}
            else:
                keys = self.members(path, value, place, "path")
                return self.inputs.table(value["path"], place) | keys
        if key.replace(".over", "") == "topology":
            if _stands_for_file(value):
                value = {"graph": value}
            if isinstance(value, Mapping) and "graph" in value:
                keys = self.members(path, value, place, "graph")
                if str(keys.get("type", "file")).lower() == "file":
                    return self.inputs.topology(value["graph"], keys, place)
                return self.inputs.table(value["graph"], place) | keys
        elif key == "problem.data":
            if is_array(value) or (isinstance(value, tuple | list) and value):
                value = {"arrays": value}
            if isinstance(value, Mapping) and "arrays" in value:
                value = _with_labels_paired(value)
                keys = self.members(path, value, place, "arrays")
                made = self.inputs.data(value["arrays"], place)
                if self.needs_targets and not {"target", "labels"} & {*made, *keys}:
                    raise InputError(f"{place}: this problem needs targets; give (X, y), or "
                                     '{"arrays": X, "target": column}')
                if "split" in made and "split" in keys:
                    raise InputError(f"{place}.split: a list by node is split already")
                return made | keys
        elif key == "problem.data.test":
            if isinstance(value, tuple) or is_array(value):
                value = {"arrays": value}
            if isinstance(value, Mapping) and "arrays" in value:
                value = _with_labels_paired(value)
                made = self.inputs.rows(*rows_and_targets(value["arrays"], place), place)
                return made | self.members(path, value, place, "arrays")
        elif key.endswith(".labels") and is_array(value):
            return self.inputs.table(value, place)
        elif key.endswith(".path") and _stands_for_file(value):
            raise InputError(f"{place}: to sweep arrays or graphs, sweep {path[:-5]} as a whole")
        elif key in ("problem", "problem.type") and callable(value):
            raise InputError(f"{place}: a cost needs the decorator @consensim.cost")
        return self.plain(path, value, place)

    def members(self, path: str, given: Mapping[Any, Any], place: str, but: str = "") -> Any:
        return {str(key): self.at(f"{path}.{key}", value, f"{place}.{key}")
                for key, value in given.items() if key != but}

    def plain(self, path: str, value: Any, place: str) -> Any:
        if isinstance(value, Addition) or inspect.isfunction(value):
            return self.add(value)
        if is_array(value) and hasattr(value, "tolist") and not is_frame(value):
            # tolist would turn a duration into a bare number.
            timed = getattr(value.dtype, "kind", "") == "m"
            value = (list(value) if np.ndim(value) else value[()]) if timed else value.tolist()
        if not isinstance(value, float) and value is not None:
            given, value = value, plain_scalar(value)
            if value is None:
                raise InputError(f"{place}: expected a value, not {given}")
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
