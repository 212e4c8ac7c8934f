"""Graphs and adjacency matrices as node-link JSON."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._native import InputError, names_links
from ._tables import as_numbers, is_frame, is_numbered, is_sparse, plain_scalar, same_labels

Tree = dict[str, Any]


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "edges") and not is_frame(value)


def is_adjacency(given: Any) -> bool:
    """Any other table is left to the readers of files, which tell its form or refuse it."""
    shape = np.shape(given)
    if is_sparse(given) or len(shape) != 2:
        return True
    if not is_frame(given):
        return not (shape[0] > shape[1] in (2, 3) or shape[0] == 2 and shape[1] > 3)
    if same_labels(given.index, given.columns):
        return True
    return (shape[0] == shape[1] and not names_links([str(name) for name in given.columns])
            and (is_numbered(given.index) or is_numbered(given.columns))
            and all(dtype.kind in "biuf" for dtype in given.dtypes))


def node_link(graph: Any) -> Tree:
    index = {node: i for i, node in enumerate(graph.nodes)}
    nodes = [_attributes(own, "id", "name", "label") | {"id": index[node], "label": str(node)}
             for node, own in graph.nodes(data=True)]
    links = [_attributes(own, "source", "target") | {"source": index[a], "target": index[b]}
             for a, b, own in graph.edges(data=True)]
    return {"directed": bool(graph.is_directed()), "nodes": nodes, "links": links}


def _attributes(given: Mapping[Any, Any], *left_out: str) -> Tree:
    plain = {str(name): _plain_attribute(value) for name, value in given.items()
             if str(name).lower() not in left_out}
    return {name: value for name, value in plain.items() if value is not None}


def _plain_attribute(value: Any) -> object:
    """None for what is missing, or what no reader uses."""
    value = plain_scalar(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return _plain_attribute(value[()])
    if isinstance(value, list | tuple | np.ndarray):
        return [_plain_attribute(item) for item in value]
    if value is None or isinstance(value, Mapping) or isinstance(value, float) and np.isinf(value):
        return None
    return value if isinstance(value, int | float) else str(value)


def matrix_as_node_link(given: Any, place: str) -> Tree:
    names = None
    if is_frame(given):
        if same_labels(given.index, given.columns):
            given = given.reindex(columns=given.index)
        names = given.index if is_numbered(given.columns) else given.columns
        given = given.infer_objects()
    matrix = as_numbers(given, place)
    if matrix is None:
        raise InputError(f"{place}: expected an array of real numbers; a matrix of durations is "
                         '{"type": "latency_matrix", "path": matrix}')
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{place}: an adjacency matrix is square, but this has {matrix.shape}")
    if is_sparse(matrix):
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    # As in a file, neither a missing entry nor an infinite distance is a link.
    weights = {(i, j): weight
               for i, j, weight in zip(rows.tolist(), columns.tolist(), values.tolist())
               if i != j and weight != 0 and abs(weight) < float("inf")}
    missing = set(zip(rows[np.isnan(values)].tolist(), columns[np.isnan(values)].tolist()))
    given_links = [(i, j) for i, j in weights if (j, i) not in missing]
    kinds = list(given.dtypes) if is_frame(given) else [getattr(given, "dtype", None)]
    rounding = 1e-6 if np.float32 in kinds else 1e-9
    directed = not np.allclose([weights[link] for link in given_links],
                               [weights.get((j, i), np.nan) for i, j in given_links],
                               rtol=rounding, atol=0)
    return {"directed": directed,
            "nodes": [{"id": i, "label": str(name)}
                      for i, name in enumerate(range(matrix.shape[0]) if names is None else names)],
            "links": [{"source": i, "target": j, "weight": weight}
                      for (i, j), weight in weights.items()
                      if directed or i < j or (j, i) not in weights]}
