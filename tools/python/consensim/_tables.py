"""Arrays and frames as the files that they would be, with their names, masks and units."""

from __future__ import annotations

import csv
import datetime
import io
import sys
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

import numpy as np

from ._native import InputError


def is_sparse(value: object) -> bool:
    return hasattr(value, "tocoo")


def is_array(value: object) -> bool:
    return (is_sparse(value) or hasattr(value, "__array__")) and not isinstance(value, np.generic)


def is_frame(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def is_series(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].Series)


def is_numbered(labels: Any) -> bool:
    """Whether they are 0, 1, 2 and so on, which pandas gives to what has no labels."""
    return labels.dtype.kind in "iu" and np.array_equal(labels, np.arange(len(labels)))


def same_labels(first: Any, second: Any) -> bool:
    return bool(first.is_unique and second.is_unique and set(first) == set(second))


def plain_scalar(value: Any) -> Any:
    """None for every kind of missing value, and a duration as text with its unit."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, np.timedelta64 | datetime.timedelta):
        import pandas as pd

        if isinstance(value, np.timedelta64) and value.dtype == np.dtype("m8") and value == value:
            raise InputError(f"{value!r} has no unit; give one, as in np.timedelta64(5, 'ms')")
        return None if pd.isna(value) else f"{pd.Timedelta(value).value}ns"
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else str(value)
    if isinstance(value, np.generic):
        value = value.item()
    if value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return None
    return None if isinstance(value, float) and value != value else value


def as_numbers(given: Any, place: str) -> Any:
    """Doubles with NaN for what is missing, dense or sparse; or None if some cell is no number."""
    if is_frame(given) or is_series(given):
        kinds = {dtype.kind for dtype in (given.dtypes if is_frame(given) else [given.dtype])}
        if kinds <= set("biuf"):
            values = given.to_numpy(dtype=np.float64, na_value=np.nan)
            # Long ids would merge.
            return None if kinds & set("iu") and (np.abs(values) >= 2**53).any() else values
        if "c" not in kinds:
            return None
    try:
        array: Any = given if is_sparse(given) else np.ma.asarray(given)
        if np.iscomplexobj(array) or is_frame(given):
            raise ValueError("they are complex")
    except (TypeError, ValueError) as error:
        raise InputError(f"{place}: expected an array of real numbers: {error}") from None
    if is_sparse(array):
        matrix = array.astype(np.float64).tocsr(copy=True)
        matrix.sum_duplicates()
        return matrix
    if array.dtype.kind not in "biuf":
        return None
    return np.asarray(array.astype(np.float64, copy=False).filled(np.nan))


def as_cells(given: Any) -> Any:
    """An array of objects, each of which keeps its own type."""
    if is_frame(given) or is_series(given):
        return given.astype(object).to_numpy()
    array = np.ma.asarray(given)
    cells = np.fromiter(array.data.flat, object, array.size).reshape(array.shape)
    cells[np.ma.getmaskarray(array)] = None
    return cells


def with_field_names(given: Any) -> Any:
    """An array of records is a frame by another name."""
    if not isinstance(given, np.ndarray) or given.dtype.names is None:
        return given
    import pandas as pd

    return pd.DataFrame({name: as_cells(given[name]) for name in given.dtype.names}).infer_objects()


def write_csv(file: BinaryIO, header: Iterable[Any] | None, rows: Iterable[Iterable[Any]]) -> None:
    """Text is quoted, so that no reader takes it for a comment or a separator."""
    def cell(value: Any) -> Any:
        value = plain_scalar(value)
        return "NA" if value is None else str(value) if isinstance(value, bool) else value

    text = io.TextIOWrapper(file, "utf-8", "backslashreplace", newline="")
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    if header is not None:
        writer.writerow(map(str, header))
    writer.writerows(map(cell, row) for row in rows)
    text.detach()


def write_sparse(file: BinaryIO, matrix: Any) -> None:
    entries = matrix.tocoo()
    file.write(b"%%MatrixMarket matrix coordinate real general\n")
    file.write(b"%d %d %d\n" % (*matrix.shape, entries.nnz))
    step = 100_000
    for first in range(0, entries.nnz, step):
        part = slice(first, first + step)
        columns = entries.row[part] + 1, entries.col[part] + 1, entries.data[part]
        lines = map("%d %d %r\n".__mod__, zip(*(each.tolist() for each in columns)))
        file.write("".join(lines).encode())


@dataclass
class Table:
    """`values` are doubles, dense or sparse, or else objects."""

    values: Any
    names: list[str] | None = None

    @staticmethod
    def of(given: Any, place: str) -> Table:
        given = with_field_names(given)
        values = as_numbers(given, place)
        names = [str(name) for name in given.columns] if is_frame(given) else None
        return Table(as_cells(given) if values is None else values, names)

    @property
    def is_text(self) -> bool:
        return bool(self.values.dtype == object)

    def in_order_of(self, names: list[str] | None, place: str) -> Any:
        if names is None or self.names is None or self.names == names:
            return self.values
        if sorted(self.names) != sorted(names) or len(set(names)) < len(names):
            odd = sorted(set(names) ^ set(self.names))[:6] or "repeated names"
            raise InputError(f"{place}: its columns differ from an earlier node's in {odd}")
        column = {name: j for j, name in enumerate(self.names)}
        return self.values[:, [column[name] for name in names]]


def rows_and_targets(given: Any, place: str) -> tuple[Table, Table | None]:
    """From X or (X, y). The targets have a row for each of X, and one column or one-hot ones."""
    if not isinstance(given, tuple):
        given = (given, None)
    if len(given) != 2:
        raise InputError(f"{place}: expected (X, y), but this tuple has {len(given)} items")
    x, y = given
    if is_series(x) and y is None:
        x = x.to_frame().T
    features = Table.of(x, place)
    if features.values.ndim == 1 and y is None:
        features.values = features.values.reshape(1, -1)  # a node's one point
    shape = features.values.shape
    if len(shape) != 2 or 0 in shape:
        raise InputError(f"{place}: expected a matrix with a row for each sample, but the shape is "
                         f"{shape}; a list is one item for each node")
    if y is None:
        return features, None
    cells = as_cells(y.toarray() if is_sparse(y) else _aligned(y, x, place))
    if cells.ndim not in (1, 2) or len(cells) != shape[0]:
        raise InputError(f"{place}: X has {shape[0]} rows, so y must have as many targets, but its "
                         f"shape is {cells.shape}")
    cells = cells.reshape(shape[0], -1)
    names = [str(name) for name in y.columns] if is_frame(y) and cells.shape[1] > 1 else None
    return features, Table(cells, names)


def _aligned(y: Any, x: Any, place: str) -> Any:
    if not is_frame(x) or not (is_series(y) or is_frame(y)) or x.index.equals(y.index):
        return y
    by_position = "to pair them by position, give y.to_numpy()"
    if not same_labels(x.index, y.index):
        raise InputError(f"{place}: the indexes of X and y do not have the same labels, each once; "
                         + by_position)
    if is_numbered(x.index) or is_numbered(y.index):  # which may be the work of reset_index
        warnings.warn(f"{place}: paired the rows of X and y by their indexes, which are in "
                      f"different orders; {by_position}")
    return y.reindex(x.index)


def stacked(parts: Sequence[Table], place: str) -> Table:
    """The nodes' rows one after another, with their columns matched by name."""
    names = next((part.names for part in parts if part.names is not None), None)
    blocks = [part.in_order_of(names, f"{place}[{i}]") for i, part in enumerate(parts)]
    for i, block in enumerate(blocks):
        if block.shape[1] != blocks[0].shape[1]:
            raise InputError(f"{place}[{i}]: it has {block.shape[1]} columns where the first "
                             f"node has {blocks[0].shape[1]}; a list is one item for each "
                             "node, and (X, y) is a tuple")
    if len({tuple(part.names) for part in parts if part.names}) > 1 and not all(
            part.names for part in parts):
        raise InputError(f"{place}: the frames have their columns in different orders, so those "
                         "of the arrays cannot be matched; make every node's X a frame")
    if any(map(is_sparse, blocks)) and not any(part.is_text for part in parts):
        import scipy.sparse

        return Table(scipy.sparse.vstack(list(map(scipy.sparse.csr_matrix, blocks))), names)
    return Table(np.vstack([each.toarray() if is_sparse(each) else each for each in blocks]), names)
