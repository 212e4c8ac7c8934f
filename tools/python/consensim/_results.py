"""A result folder as DataFrames."""

from __future__ import annotations

import html
import io
import json
import os
import tempfile
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import InputError

if TYPE_CHECKING:  # both take long to import, and the command needs neither
    from matplotlib.figure import Figure
    from pandas import DataFrame

_TEXT_COLUMNS = ("algorithm", "type", "name", "status", "statuses", "reason", "notes", "parameters",
                 "tuned_for")


def load(folder: str | os.PathLike[str]) -> Results:
    """Opens a result folder of this or any earlier release, and writes nothing to it."""
    return Results(Path(folder))


class Results:
    """The result files of a study. `folder` is where they are kept, if anywhere."""

    def __init__(self, folder: Path, kept: bool = True) -> None:
        _native.check_folder(folder)
        self.folder = folder if kept else None
        # All at once, so that a later study in the same folder cannot get mixed in.
        self._files = {file.name: file.read_bytes() for file in folder.iterdir()
                       if file.suffix in (".csv", ".json", ".html") and file.is_file()}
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
    def report(self) -> str:
        """The text of report.html."""
        if "report.html" in self._files:
            return self._files["report.html"].decode()
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in self._files.items():
                Path(scratch, name).write_bytes(content)
            _native.write_report(Path(scratch))
            return Path(scratch, "report.html").read_text("utf-8")

    def plot(self, *costs: str, y: str = "error", ax: Any = None) -> Figure:
        """Draws `y` against each of `costs`, columns of `traces`; by default three usual ones.

        A line is the median over trials, and its band their middle half. A sweep has a row of
        panels for each point. Where methods were tuned for each cost, a panel shows the runs tuned
        for its own. `ax` gives Matplotlib axes to draw in, one for each panel.
        """
        from ._plot import draw

        metric = self._scenario.get("stop", {}).get("metric", "")
        return draw(self.runs, self.traces, self._swept, costs, y, metric, ax)

    def __repr__(self) -> str:
        return "\n".join([self._table().to_string(index=False), *self._footnotes()])

    def _repr_html_(self) -> str:
        parts = [self._table().to_html(index=False, border=0, max_rows=60)]
        parts += [f"<p>{html.escape(line)}</p>" for line in self._footnotes()]
        if "report.html" in self._files or _native.report_available():
            parts.append(f'<iframe srcdoc="{html.escape(self.report)}" title="Report" '
                         'style="width: 100%; height: 720px; border: 0"></iframe>')
        return "\n".join(parts)

    @property
    def _swept(self) -> list[str]:
        columns = list(self.summary.columns)
        return columns[columns.index("type") + 1:columns.index("trials")]

    @cached_property
    def _scenario(self) -> Any:
        return json.loads(self._files["scenario.json"])

    @property
    def _is_tuned_for_each(self) -> bool:
        return bool(self._scenario.get("tune", {}).get("objective") == "each")

    def _summary_for(self, cost: str) -> DataFrame:
        """A row for each sweep point and algorithm, from the runs that are fair on `cost`."""
        rows = self.summary
        if self._is_tuned_for_each:
            fair_first = rows.sort_values("tuned_for", key=lambda own: own != cost, kind="stable")
            rows = fair_first.drop_duplicates(["algorithm", *self._swept]).sort_index()
        return rows.reset_index(drop=True)

    def _table(self) -> DataFrame:
        usual = self._summary_for("messages")
        table = usual[["algorithm", *self._swept, "statuses"]].copy()
        for name in ("iterations", "broadcasts", "messages", "bits", "time_s"):
            table[name] = self._summary_for(name.removesuffix("_s"))[f"{name}_median"].map(_rounded)
        table["error"] = usual["error_median"].map(_rounded)
        return table

    def _footnotes(self) -> list[str]:
        caveats = json.loads(self._files.get("caveats.json", "[]"))
        each = ", each from runs tuned for it" if self._is_tuned_for_each else ""
        return [f"Costs are medians over the trials that converged{each}.", *caveats]

    def _with_runs(self, table: DataFrame) -> DataFrame:
        tuned_for = ["tuned_for"] if self._is_tuned_for_each else []
        names = self.runs[["run", "algorithm", *self._swept, *tuned_for, "trial"]]
        return table.merge(names.fillna({"tuned_for": ""}), on="run")

    def _read(self, name: str) -> DataFrame:
        import pandas as pd

        # Before 3.1, pandas rounds the last digit wrongly unless it is asked not to.
        is_old = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
        exact: dict[str, Any] = {"float_precision": "round_trip"} if is_old else {}
        table: DataFrame = pd.read_csv(
            io.BytesIO(self._files[f"{name}.csv"]), low_memory=False, keep_default_na=False,
            na_values=[""], dtype=dict.fromkeys(_TEXT_COLUMNS, str), **exact)
        for column in table.select_dtypes(exclude=["number", "bool"]):
            # The apostrophe is there for spreadsheets.
            table[column] = table[column].replace(r"^'(?='*[=+\-@\t\r])", "", regex=True)
        return table


def _rounded(number: float) -> str:
    if number != number:
        return "-"
    return f"{number:,.0f}" if 100 <= number < 1e12 else f"{number:.3g}"
