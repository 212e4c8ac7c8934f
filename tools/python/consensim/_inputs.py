"""Writes graphs and arrays into a result folder, as files that the command line can read too."""

import contextlib
import csv
import hashlib
import io
import json
import uuid
import warnings
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from ._native import InputError

Keys = dict[str, Any]


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "edges")


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def is_array(value: object) -> bool:
    return is_sparse(value) or hasattr(value, "__array__")


class Inputs:
    """A file is named after its content, so the same input finds its kept runs again."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / "inputs"
        self.places: dict[str, str] = {}  # by file: the key that it stands for
        self.saves = 0
        self.added: list[Path] = []  # what no earlier study had put there

    def topology(self, graph: Any, keys: Mapping[str, Any], place: str) -> Keys:
        tree = _node_link(graph) if is_graph(graph) else _matrix_as_node_link(graph, place)
        text = json.dumps(tree, default=_plain_attribute).encode()
        made = {"type": "file", "path": self.save(place, ".json", lambda file: file.write(text)),
                "directed": tree["directed"]}
        made |= keys
        names = {name.lower(): name for link in tree["links"] for name in link}
        for key in ("latency", "bandwidth"):
            own = made.get(key, {})
            if key in names and isinstance(own, Mapping):
                made[key] = {"attribute": names[key], **own}
        for name in ("delay", "loss"):
            if name in names and names[name] not in str(keys):
                warnings.warn(f'{place}: the link attribute "{names[name]}" is not used; links '
                              f"have a latency and a bandwidth, and network.{name} is for all")
        return {key: value for key, value in made.items() if value is not None}

    def data(self, arrays: Any, place: str) -> Keys:
        """From X, (X, y), or a list of those by node."""
        if not isinstance(arrays, list):
            return {"type": "file"} | self.rows(arrays, place)
        pairs = [_pair(each, f"{place}[{i}]") for i, each in enumerate(arrays)]
        split = {"type": "given", "rows": [features.shape[0] for features, _ in pairs]}
        return {"type": "file", "split": split} | self.rows(_stacked(pairs, place), place)

    def rows(self, arrays: Any, place: str) -> Keys:
        features, targets = _pair(arrays, place)
        if is_sparse(features):
            path = self.save(place, ".mtx", lambda file: _write_sparse(file, features))
        else:
            path = self.save(place, ".npy", lambda file: np.save(file, features))
        if targets is None:
            return {"path": path}
        labels = self.save(f"{place}[1]", ".csv", lambda file: _write_labels(file, targets))
        return {"path": path, "labels": {"path": labels, "header": True, "separator": ","}}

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


def _plain_attribute(value: Any) -> object:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _attributes(given: Mapping[Any, Any], *left_out: str) -> Keys:
    """A value that is not a number is a missing one, which JSON could not hold."""
    return {str(name): value for name, value in given.items()
            if str(name).lower() not in left_out
            and not (isinstance(value, float | np.floating) and not np.isfinite(value))}


def _node_link(graph: Any) -> Keys:
    index = {node: i for i, node in enumerate(graph.nodes)}
    nodes = [_attributes(own, "id", "name", "label") | {"id": index[node], "label": str(node)}
             for node, own in graph.nodes(data=True)]
    links = [_attributes(own, "source", "target") | {"source": index[a], "target": index[b]}
             for a, b, own in graph.edges(data=True)]
    return {"directed": bool(graph.is_directed()), "nodes": nodes, "links": links}


def _matrix_as_node_link(given: Any, place: str) -> Keys:
    matrix = _numbers(given, place)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{place}: an adjacency matrix is square, but this has {matrix.shape}")
    if is_sparse(matrix):
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    if not np.isfinite(values).all():
        raise InputError(f"{place}: an entry is not finite; write 0 where there is no link")
    weights = {(i, j): weight
               for i, j, weight in zip(rows.tolist(), columns.tolist(), values.tolist())
               if i != j and weight != 0}
    directed = any((j, i) not in weights for i, j in weights)
    if not directed and not np.allclose(
            list(weights.values()), [weights[j, i] for i, j in weights], rtol=1e-9, atol=0):
        directed = True
    names = getattr(given, "columns", range(matrix.shape[0]))
    return {"directed": directed,
            "nodes": [{"id": i, "label": str(name)} for i, name in enumerate(names)],
            "links": [{"source": i, "target": j, "weight": weight}
                      for (i, j), weight in weights.items() if directed or i < j]}


def _numbers(given: Any, place: str) -> Any:
    """A dense array, or a sparse one with each entry once, of doubles."""
    try:
        if np.iscomplexobj(given):
            raise ValueError("they are complex")
        if not is_sparse(given):
            return np.asarray(given, dtype=np.float64)
        matrix = given.astype(np.float64).tocsr(copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"{place}: expected an array of real numbers: {error}") from None
    matrix.sum_duplicates()
    return matrix


def _pair(given: Any, place: str) -> tuple[Any, NDArray[Any] | None]:
    if not isinstance(given, tuple):
        given = (given, None)
    if len(given) != 2:
        raise InputError(f"{place}: expected (X, y), but this tuple has {len(given)} items")
    features = _numbers(given[0], place)
    if features.ndim == 1 and given[1] is None:
        features = features.reshape(1, -1)  # a node's one point
    if features.ndim != 2 or 0 in features.shape:
        raise InputError(f"{place}: expected a matrix with a row for each sample, but the shape is "
                         f"{features.shape}; a list is one item for each node")
    if given[1] is None:
        return features, None
    targets = np.asarray(given[1])
    if targets.shape not in ((features.shape[0],), (features.shape[0], 1)):
        raise InputError(f"{place}: X has {features.shape[0]} rows, so y must have as many "
                         f"targets, but its shape is {targets.shape}")
    return features, targets.ravel()


def _stacked(pairs: Sequence[tuple[Any, Any]], place: str) -> tuple[Any, Any]:
    for i, (features, targets) in enumerate(pairs):
        if features.shape[1] != pairs[0][0].shape[1]:
            raise InputError(f"{place}[{i}]: it has {features.shape[1]} columns where the first "
                             f"node has {pairs[0][0].shape[1]}; a list is one item for each "
                             "node, and (X, y) is a tuple")
        if (targets is None) != (pairs[0][1] is None):
            raise InputError(f"{place}[{i}]: either every node has targets, or none has")
    parts, targets = zip(*pairs)
    joined = None if targets[0] is None else np.concatenate(targets)
    if not any(map(is_sparse, parts)):
        return np.vstack(parts), joined
    import scipy.sparse

    return scipy.sparse.vstack([scipy.sparse.csr_matrix(part) for part in parts]), joined


def _write_sparse(file: BinaryIO, matrix: Any) -> None:
    entries = matrix.tocoo()
    file.write(b"%%MatrixMarket matrix coordinate real general\n")
    file.write(b"%d %d %d\n" % (*matrix.shape, entries.nnz))
    step = 100_000
    for first in range(0, entries.nnz, step):
        part = slice(first, first + step)
        columns = entries.row[part] + 1, entries.col[part] + 1, entries.data[part]
        lines = map("%d %d %r\n".__mod__, zip(*(each.tolist() for each in columns)))
        file.write("".join(lines).encode())


def _write_labels(file: BinaryIO, targets: NDArray[Any]) -> None:
    text = io.StringIO()
    labels = (int(label) if isinstance(label, bool) else label for label in targets.tolist())
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [["y"], *(["NA" if label is None else label] for label in labels)])
    file.write(text.getvalue().encode())
