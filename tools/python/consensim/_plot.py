"""The figure of Results.plot."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pandas import DataFrame

from ._native import InputError

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, MaxNLocator
except ModuleNotFoundError as missing:
    raise ImportError("results.plot() needs Matplotlib: pip install matplotlib") from missing

Numbers = NDArray[np.float64]

# Okabe and Ito's colours suit colour-blind readers, and the dashes a page in black and white.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_TITLES = {"iteration": "iterations", "time_s": "simulated time (s)",
           "relative_squared": "relative squared error", "relative": "relative error",
           "rms": "RMS error", "max": "largest error"}
_MOST_POINTS = 12


def draw(runs: DataFrame, traces: DataFrame, swept: list[str], costs: Sequence[str], y: str,
         metric: str, given: Any) -> Figure:
    costs = ["iteration" if cost == "iterations" else cost for cost in costs]
    if not costs:
        costs = ["iteration", "bits", "time_s" if (traces["time_s"] > 0).any() else "messages"]
    columns = list(traces.columns[1:traces.columns.get_loc("algorithm")])
    for name in (*costs, y):
        if name not in columns:
            raise InputError(f"plot: the traces have no {name!r}, but {', '.join(columns)}")
    points = traces[swept].astype(str).agg(", ".join, axis=1) if swept else traces["run"] * 0
    panels = _panels(max(points.nunique(), 1), len(costs), given)
    labels = list(runs["algorithm"].unique())
    for row, (point, own) in zip(panels, traces.groupby(points, sort=False)):
        for axes, cost in zip(row, costs):
            _draw_panel(axes, _tuned_for(own, cost), labels, cost, y)
        row[0].set_ylabel(_title(metric if y == "error" and metric else y), fontsize=9)
        if swept:
            row[0].set_title(_literal(f"{', '.join(swept)} = {point}"), loc="left", fontsize=9)
    figure = panels[0, 0].figure
    assert isinstance(figure, Figure)
    lines = panels[0, 0].get_lines()[-len(labels):]
    names = [_literal(_legend_entry(runs, label)) for label in labels]
    if given is None:
        figure.legend(lines, names, loc="outside upper center", frameon=False, fontsize=9,
                      ncols=min(len(labels), len(costs) + 1))
    else:
        panels[0, 0].legend(lines, names, frameon=False, fontsize=8)
    return figure


def _tuned_for(traces: DataFrame, cost: str) -> DataFrame:
    """The runs that a comparison on `cost` is fair on, where there are runs for each cost."""
    if "tuned_for" not in traces:
        return traces
    wanted = traces["tuned_for"] == {"iteration": "iterations", "time_s": "time"}.get(cost, cost)
    return traces[wanted if wanted.any() else traces["tuned_for"] == traces["tuned_for"].iloc[0]]


def _panels(rows: int, columns: int, given: Any) -> NDArray[Any]:
    if given is not None:
        if np.size(given) != rows * columns:
            raise InputError(f"plot: this figure has {rows} x {columns} panels, but ax has "
                             f"{np.size(given)}")
        return np.asarray(given, dtype=object).reshape(rows, columns)
    if rows > _MOST_POINTS:
        raise InputError(f"plot: {rows} sweep points are more than the {_MOST_POINTS} that fit; "
                         "results.summary has a row for each")
    # The width of one column of a paper, or of two.
    figure = pyplot.figure(figsize=(3.4 if columns == 1 else 7, 0.5 + 2.1 * rows),
                           layout="constrained")
    # Unknown to pyplot from here on, or a notebook would show it twice.
    pyplot.close(figure)
    return np.asarray(figure.subplots(rows, columns, sharey=True, squeeze=False))


def _draw_panel(axes: Axes, traces: DataFrame, labels: list[str], cost: str, y: str) -> None:
    for index, label in enumerate(labels):
        x, low, middle, high = _quartiles(traces[traces["algorithm"] == label], cost, y)
        colour = _COLOURS[index % len(_COLOURS)]
        axes.plot(x, middle, color=colour, linestyle=_DASHES[index % len(_DASHES)], linewidth=1.4)
        axes.fill_between(x, low, high, color=colour, alpha=0.15, linewidth=0)
    if (traces[y] >= 0).all() and (traces[y] > 0).any() and y not in ("objective", "test_error"):
        axes.set_yscale("log")
        # A run that diverges would flatten all the others.
        start = traces.groupby("run")[y].first().max()
        if start > 0 and traces[y].max() > 100 * start:
            axes.set_ylim(traces[y][traces[y] > 0].min() / 2, 100 * start)
    ends = traces.groupby("algorithm")[cost].max()
    if ends.max() > 30 * ends[ends > 0].min():
        axes.set_xscale("log")
    else:
        axes.set_xlim(left=0)
        axes.xaxis.set_major_locator(MaxNLocator(4))
        if ends.max() >= 10_000:
            axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    axes.set_xlabel(_title(cost), fontsize=9)
    axes.tick_params(labelsize=8)
    axes.grid(linewidth=0.4, alpha=0.4)
    axes.spines[["top", "right"]].set_visible(False)


def _quartiles(traces: DataFrame, cost: str, y: str) -> tuple[Numbers, Numbers, Numbers, Numbers]:
    """Over the trials, up to their median cost. One that has ended keeps its last value."""
    trials = [(run[cost].to_numpy(float), run[y].to_numpy(float))
              for _, run in traces.groupby("run")]
    if not trials:
        return (np.empty(0),) * 4
    x = np.unique(np.concatenate([spent for spent, _ in trials]))
    x = x[x <= np.quantile([spent[-1] for spent, _ in trials], 0.5, method="higher")]
    x = x[np.unique(np.linspace(0, len(x) - 1, 250).round().astype(int))]
    values = [_between(x, spent, np.nan_to_num(value, nan=1e300, posinf=1e300))
              for spent, value in trials]
    low, middle, high = np.quantile(values, [0.25, 0.5, 0.75], axis=0)
    return x, low, middle, high


def _between(x: Numbers, known: Numbers, values: Numbers) -> Numbers:
    """Errors fall geometrically, so they are interpolated in their logarithms."""
    if (values <= 0).any():
        return np.asarray(np.interp(x, known, values))
    return np.asarray(np.exp(np.interp(x, known, np.log(values))))


def _legend_entry(runs: DataFrame, label: str) -> str:
    """Failed runs have no trace, and the figure must not hide them."""
    statuses = runs["status"][runs["algorithm"] == label]
    failed = (statuses == "failed").sum()
    return f"{label} ({failed} of {len(statuses)} runs failed)" if failed else label


def _title(column: str) -> str:
    return _TITLES.get(column, column.replace("_", " "))


def _literal(text: str) -> str:
    return text.replace("$", r"\$")
