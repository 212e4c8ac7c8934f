"""A result folder as DataFrames."""

from __future__ import annotations

import html
import io
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import InputError

if TYPE_CHECKING:  # both take long to import, and the command needs neither
    from matplotlib.figure import Figure
    from pandas import DataFrame

_TEXT_COLUMNS = ("algorithm", "type", "name", "status", "statuses", "reason", "notes", "parameters",
                 "tuned_for", "split_value")


def load(folder: str | os.PathLike[str]) -> Results:
    """Opens a result folder of this or any earlier release, and writes nothing to it."""
    return Results(Path(folder))


class Results:
    """The result files of a study. `folder` is where they are kept, if anywhere."""

    def __init__(self, folder: Path, kept: bool = True, part: str = "") -> None:
        _native.check_folder(folder)
        self.folder = folder if kept else None
        # All at once, so that a later study in the same folder cannot get mixed in.
        self._files = {file.name: file.read_bytes() for file in (folder / part).iterdir()
                       if file.suffix in (".csv", ".json", ".html", ".keys") and file.is_file()}
        for name in ("runs.csv", "summary.csv", "traces.csv", "scenario.json"):
            if name not in self._files:
                raise InputError(f"{folder}: no {name}; finish the study or merge its shards")

    @cached_property
    def runs(self) -> DataFrame:
        """A row for each run."""
        return self._read("runs")

    @cached_property
    def summary(self) -> DataFrame:
        """A row for each sweep point and algorithm."""
        return self._read("summary")

    @cached_property
    def traces(self) -> DataFrame:
        """Each run's progress, followed by its algorithm, sweep point and trial."""
        return self._with_runs(self._read("traces"))

    @cached_property
    def estimates(self) -> DataFrame:
        """Each node's last estimate, followed by the run's algorithm, sweep point and trial."""
        if "estimates.csv" not in self._files:
            raise LookupError('this study kept no estimates; set "record": {"estimates": true}')
        return self._with_runs(self._read("estimates"))

    @cached_property
    def nodes(self) -> DataFrame:
        """What each node spent, followed by the run's algorithm, sweep point and trial."""
        if "nodes.csv" not in self._files:
            raise LookupError('this study kept nothing by node; set "record": {"nodes": true}')
        return self._with_runs(self._read("nodes"))

    @cached_property
    def report(self) -> str:
        """The text of report.html."""
        if "report.html" in self._files:
            return self._files["report.html"].decode()
        with self._on_disk() as folder:
            _native.write_report(folder)
            return (folder / "report.html").read_text("utf-8")

    def plot(self, *costs: str, y: str = "error", ax: Any = None) -> Figure:
        """Draws `y` against each of `costs`, by default three. All are columns of `traces`.

        A line is the median over trials, and its band their middle half. A sweep has a row of
        panels for each point. Where methods were tuned for each cost, a panel shows the runs tuned
        for its own. `ax` gives Matplotlib axes to draw in, one for each panel.
        """
        from ._plot import MOST_POINTS, draw

        columns = list(self._read("traces", rows=0).columns[1:])
        # A cost may go without its unit, as it does in a scenario.
        bare = {name.removesuffix("_s").removesuffix("_j"): name for name in columns}
        costs = tuple(bare.get(name, name) for name in costs)
        for name in (*costs, y):
            if name not in (*columns, "iterations"):
                raise InputError(f"plot: the traces have no {name!r}, but {', '.join(columns)}")
        return draw(self._page_data(y, MOST_POINTS), costs, y, ax)

    def __repr__(self) -> str:
        sentence, table, footnotes = self._shown
        return "\n".join([sentence, table.to_string(index=False), *footnotes])

    def _repr_html_(self) -> str:
        sentence, table, footnotes = self._shown
        parts = [f"<p><b>{html.escape(sentence)}</b></p>",
                 table.to_html(index=False, border=0, max_rows=60)]
        parts += [f"<p>{html.escape(line)}</p>" for line in footnotes]
        if "report.html" in self._files or _native.report_available():
            parts.append(f'<iframe srcdoc="{html.escape(self.report)}" title="Report" '
                         'style="width: 100%; height: 720px; border: 0"></iframe>')
        return "\n".join(parts)

    @contextmanager
    def _on_disk(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in self._files.items():
                Path(scratch, name).write_bytes(content)
            yield Path(scratch)

    def _page_data(self, y: str = "error", least_points: int = 1) -> Any:
        """What the report shows, as tools/report/page_data.hpp describes it."""
        with self._on_disk() as folder:
            return json.loads(_native.page_data(folder, y, least_points).decode(errors="replace"))

    @cached_property
    def _shown(self) -> tuple[str, DataFrame, list[str]]:
        """The answer, the table and the lines beneath it."""
        import pandas as pd

        data = self._page_data()
        known = {cost["id"]: cost for cost in data["costs"]}
        answer = data["answer"]
        costs = [known[name] for name in answer["columns"]]
        table = pd.DataFrame([
            {"algorithm": data["methods"][cell["method"]],
             **{key["path"]: key["values"][at] for key, at in zip(data["keys"], point["values"])},
             "statuses": "; ".join(f"{name} {runs}" for name, runs in cell["statuses"].items()),
             **{cost["noun"]: _amount(cell[cost["id"]], cost["key"], "final" in point["verdicts"])
                for cost in costs},
             **_error(cell.get("error"), data["accuracy"])}
            for point in data["points"] for cell in (point["cells"][at] for at in point["order"])])
        if answer["measure"] == "final" and not table.empty:
            table.insert(1 + len(data["keys"]), table.columns[-1], table.pop(table.columns[-1]))
        if answer["allConverged"]:
            table.pop(table.columns[-1])
        if answer["allConverged"] or answer["allAtBudget"]:
            table.pop("statuses")
        each = any(point["tunedFor"] == "each" for point in data["points"])
        legend = "All runs converged. " if answer["allConverged"] else ""
        legend += f"Costs are medians{', each from runs tuned for it' if each else ''}."
        if any("spent" in cell[cost["id"]] for point in data["points"] for cell in point["cells"]
               for cost in costs if "final" not in point["verdicts"]):
            legend += " (...) was spent with runs that did not converge."
        missing_rows = [line for line in data["omitted"] if "summary.csv" in line]
        return answer["sentence"], table, [legend, *data["caveats"], *missing_rows]

    def _with_runs(self, table: DataFrame) -> DataFrame:
        each = json.loads(self._files["scenario.json"]).get("tune", {}).get("objective") == "each"
        columns = list(self.runs.columns)
        swept = columns[columns.index("type") + 1:columns.index("trial")]
        names = self.runs[["run", "algorithm", *swept, *["tuned_for"] * each, "trial"]]
        if each:
            names = names.assign(tuned_for=[cost if isinstance(cost, str) else ""
                                            for cost in names.tuned_for])
        return table.merge(names, on="run")

    @cached_property
    def _swept_as_text(self) -> list[str]:
        """The swept keys with labels such as "1.10" or "007", which a number would not keep."""
        def spelling(text: str) -> str | None:
            for kind in (int, float):
                with suppress(ValueError):
                    return str(kind(text))
            return None

        found = []
        for path, values in json.loads(self._files["scenario.json"]).get("sweep", {}).items():
            labels = [each.get("label") if isinstance(each, dict) else each for each in values]
            texts = {label for label in labels if isinstance(label, str)}
            if isinstance(values, list) and (any(spelling(text) != text for text in texts)
                                             or len(set(map(float, texts))) < len(texts)):
                found.append(path)
        return found

    def _read(self, name: str, rows: int | None = None) -> DataFrame:
        import pandas as pd

        # Before 3.1, pandas rounds the last digit wrongly unless it is asked not to.
        is_old = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
        exact: dict[str, Any] = {"float_precision": "round_trip"} if is_old else {}
        text_columns = dict.fromkeys((*_TEXT_COLUMNS, *self._swept_as_text), str)
        table: DataFrame = pd.read_csv(
            io.BytesIO(self._files[f"{name}.csv"]), low_memory=False, keep_default_na=False,
            na_values=[""], nrows=rows, dtype=text_columns, **exact)
        for column in table:
            if pd.api.types.infer_dtype(table[column]) == "string":
                # The apostrophe is there for spreadsheets.
                table[column] = table[column].str.replace(r"^'(?='*[=+\-@\t\r])", "", regex=True)
        return table


def _error(error: float | None, as_accuracy: bool) -> dict[str, str]:
    if as_accuracy:
        return {"accuracy": "-" if error is None else f"{100 * (1 - error):#.3g}".rstrip(".") + "%"}
    return {"error": "-" if error is None else f"{error:.3g}"}


def _amount(own: dict[str, float], cost: str, on_error: bool) -> str:
    if "spent" in own:
        spent = _native.amount_text(cost, own["spent"])
        return spent if on_error else f"({spent})"
    return _native.amount_text(cost, own["median"]) if "median" in own else "-"
