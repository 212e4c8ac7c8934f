"""Writes graphs and arrays into a result folder, as files that the command line can read too."""

import contextlib
import hashlib
import json
import uuid
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ._graphs import is_adjacency, is_graph, matrix_as_node_link, node_link
from ._native import InputError
from ._tables import (Table, as_cells, as_numbers, is_frame, is_numbered, is_sparse,
                      rows_and_targets, same_labels, stacked, with_field_names, write_csv,
                      write_sparse)

Keys = dict[str, Any]


class Inputs:
    """A file is named after its content, so the same input finds its kept runs again."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / "inputs"
        self.places: dict[str, str] = {}  # by file: the key that it stands for
        self.saves = 0
        self.added: list[Path] = []  # what no earlier study had put there

    def topology(self, graph: Any, keys: Mapping[str, Any], place: str) -> Keys:
        graph = with_field_names(graph)
        if not is_graph(graph) and ({"format", "columns"} & set(keys) or not is_adjacency(graph)):
            _warn_of_unused(getattr(graph, "columns", ()), keys, place)
            return {"type": "file"} | self.table(graph, place) | dict(keys)
        tree = node_link(graph) if is_graph(graph) else matrix_as_node_link(graph, place)
        text = json.dumps(tree).encode()
        made = {"type": "file", "path": self.save(place, ".json", lambda file: file.write(text)),
                "directed": tree["directed"]}
        made |= keys
        names = {name.lower(): name for link in tree["links"] for name in link}
        for key in ("latency", "bandwidth"):
            own = made.get(key, {})
            if key in names and isinstance(own, Mapping):
                made[key] = {"attribute": names[key], **own}
        _warn_of_unused(names.values(), made, place)
        return {key: value for key, value in made.items() if value is not None}

    def table(self, given: Any, place: str) -> Keys:
        """The keys of a file that holds an array or a frame, with any labels beside and above."""
        given = with_field_names(given)
        if is_frame(given):
            labelled = not is_numbered(given.index) or (
                not is_numbered(given.columns) and same_labels(given.index, given.columns))
            if labelled or not is_numbered(given.columns):
                rows = as_cells(given)
                if not labelled:
                    return self.text(given.columns, rows, place)
                return self.text(["", *given.columns],
                                 ([name, *row] for name, row in zip(given.index, rows)), place)
        numbers = as_numbers(given, place)
        if numbers is not None:
            return {"path": self.numbers(numbers, place)}
        cells = np.atleast_1d(as_cells(given))
        return self.text(None, cells.reshape(len(cells), -1), place)

    def data(self, arrays: Any, place: str) -> Keys:
        """From X, (X, y), or a list of those by node."""
        if not isinstance(arrays, list):
            return {"type": "file"} | self.rows(*rows_and_targets(arrays, place), place)
        if not arrays:
            raise InputError(f"{place}: a list has an item for each node, but this is empty")
        pairs = [rows_and_targets(each, f"{place}[{i}]") for i, each in enumerate(arrays)]
        for i, (_, own) in enumerate(pairs):
            if (own is None) != (pairs[0][1] is None):
                raise InputError(f"{place}[{i}]: either every node has targets, or none has")
        features = stacked([rows for rows, _ in pairs], place)
        targets = [own for _, own in pairs if own is not None]
        split = {"type": "given", "rows": [rows.values.shape[0] for rows, _ in pairs]}
        return {"type": "file", "split": split} | self.rows(
            features, stacked(targets, place) if targets else None, place)

    def rows(self, features: Table, targets: Table | None, place: str) -> Keys:
        if features.is_text:
            made = self.text(features.names, features.values, place)
        else:  # which is many times quicker than text
            made = {"path": self.numbers(features.values, place)}
            made |= {"names": features.names} if features.names else {}
        if targets is not None:
            alone = targets.values.shape[1] == 1
            cells = ([int(cell) if isinstance(cell, bool | np.bool_) else cell for cell in row]
                     for row in targets.values)
            made["labels"] = self.text(["y"] if alone else targets.names, cells, f"{place}[1]")
        return made

    def numbers(self, values: Any, place: str) -> str:
        if is_sparse(values):
            return self.save(place, ".mtx", lambda file: write_sparse(file, values))
        return self.save(place, ".npy", lambda file: np.save(file, values))

    def text(self, header: Iterable[Any] | None, rows: Iterable[Any], place: str) -> Keys:
        path = self.save(place, ".csv", lambda file: write_csv(file, header, rows))
        return {"path": path, "header": header is not None, "separator": ","}

    def save(self, place: str, suffix: str, write: Callable[[BinaryIO], object]) -> str:
        if not self.folder.exists():
            self.folder.mkdir()
            self.added.append(self.folder)
        draft = self.folder / f".{uuid.uuid4().hex}"
        digest = hashlib.sha256()
        try:
            with draft.open("w+b") as file:
                write(file)
                file.seek(0)
                while block := file.read(1 << 20):
                    digest.update(block)
            target = self.folder / (digest.hexdigest()[:20] + suffix)
            if not target.exists():
                self.added.append(target)
            path = str(draft.replace(target))
        finally:
            draft.unlink(missing_ok=True)
        self.places[path] = place
        self.saves += 1
        return path

    def withdraw(self) -> None:
        for path in reversed(self.added):
            with contextlib.suppress(OSError):
                path.rmdir() if path == self.folder else path.unlink()

    def in_own_words(self, message: str) -> str:
        """The user gave objects, and has never seen these files."""
        for path, place in self.places.items():
            message = message.replace(path, place)
        return message


def _warn_of_unused(attributes: Iterable[Any], keys: Mapping[str, Any], place: str) -> None:
    asked = str({key: value for key, value in keys.items() if key != "path"}).lower()
    for name in map(str, attributes):
        key = {"delay": "latency"}.get(name.lower(), name.lower())
        if key in ("latency", "bandwidth", "loss") and name.lower() not in asked:
            warnings.warn(f'{place}: the link attribute "{name}" is not used; to use it, give '
                          f'{{"graph": ..., "{key}": {{"attribute": "{name}"}}}}')
