"""The figure of Results.plot."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._native import InputError

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.ticker import EngFormatter, MaxNLocator
except ModuleNotFoundError as missing:
    raise ImportError("results.plot() needs Matplotlib: pip install matplotlib") from missing

# Okabe and Ito's colours suit colour-blind readers, and the dashes a page in black and white.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))
_TITLES = {"relative_squared": "relative squared error", "relative": "relative error",
           "rms": "RMS error", "max": "largest error", "node_test_error": "test error at the nodes",
           "worst_test_error": "test error of the worst node"}
_ACCURACIES = {"test_error": "accuracy of the mean model (%)",
               "node_test_error": "accuracy at the nodes (%)",
               "worst_test_error": "accuracy of the worst node (%)"}
_NO_CURVE: dict[str, list[float]] = {"x": [], "median": [], "low": [], "high": []}
MOST_POINTS = 12


def draw(data: Any, names: Sequence[str], y: str, given: Any) -> Figure:
    """`data` is the report's, with curves of `y`."""
    known = {cost["id"]: cost for cost in data["costs"]}
    known["iteration"] = known["iterations"]
    if not names:
        timed = any(curve["time_s"]["x"][-1] > 0 for curve in data["curves"] if "time_s" in curve)
        names = ["iterations", "bits", "time_s" if timed else "messages"]
    if others := set(names) - set(known):
        raise InputError(f"plot: {others.pop()!r} is no cost; give it as y")
    costs = [known[name] for name in names]
    labels, keys = data["methods"], data["keys"]
    title = (y == "error" and data["metric"]) or y
    panels = _panels(len(data["points"]), len(costs), given)
    for index, (row, point) in enumerate(zip(panels, data["points"])):
        own = {curve["method"]: curve for curve in data["curves"] if curve["point"] == index}
        for axes, cost in zip(row, costs):
            curves = [own.get(method, {}).get(cost["id"]) for method in range(len(labels))]
            _draw_panel(axes, [_as_shown(curve or _NO_CURVE, data) for curve in curves], cost,
                        linear=data["accuracy"] or y == "objective" or y in _ACCURACIES)
            if y == "error" and data["accuracy"]:
                _mark_target(axes, data, point)
        titles = _ACCURACIES if data["accuracy"] else _TITLES
        row[0].set_ylabel(titles.get(title, title.replace("_", " ")), fontsize=9)
        if keys:
            paths = ", ".join(key["path"] for key in keys)
            values = ", ".join(key["values"][at] for key, at in zip(keys, point["values"]))
            row[0].set_title(_literal(f"{paths} = {values}"), loc="left", fontsize=9)
    figure = panels[0, 0].figure
    assert isinstance(figure, Figure)
    lines = [line for line in panels[0, 0].get_lines()
             if line.get_gid() != "target"][-len(labels):]
    names = [_literal(_legend_entry(data, method)) for method in range(len(labels))]
    if given is None:
        figure.legend(lines, names, loc="outside upper center", frameon=False, fontsize=9,
                      ncols=min(len(labels), len(costs) + 1))
    else:
        panels[0, 0].legend(lines, names, frameon=False, fontsize=8)
    return figure


def _panels(rows: int, columns: int, given: Any) -> NDArray[Any]:
    if given is not None:
        if np.size(given) != rows * columns:
            raise InputError(f"plot: this figure has {rows} x {columns} panels, but ax has "
                             f"{np.size(given)}")
        return np.asarray(given, dtype=object).reshape(rows, columns)
    if rows > MOST_POINTS:
        raise InputError(f"plot: {rows} sweep points are more than the {MOST_POINTS} that fit; "
                         "results.summary has a row for each")
    # The width of one column of a paper, or of two.
    figure = pyplot.figure(figsize=(3.4 if columns == 1 else 7, 0.5 + 2.1 * rows),
                           layout="constrained")
    # Unknown to pyplot from here on, or a notebook would show it twice.
    pyplot.close(figure)
    return np.asarray(figure.subplots(rows, columns, sharey=True, squeeze=False))


def _as_shown(curve: Any, data: Any) -> Any:
    if not data["accuracy"]:
        return curve
    return curve | {part: [100 * (1 - error) for error in curve[part]]
                    for part in ("median", "low", "high")}


def _mark_target(axes: Axes, data: Any, point: Any) -> None:
    swept = {key["path"]: key["values"][at] for key, at in zip(data["keys"], point["values"])}
    error = float(swept.get("stop.error", data["target"]))
    if error == 0:
        return
    level = 100 * (1 - error)
    axes.axhline(level, color="0.4", linewidth=0.8, linestyle=(0, (2, 2)), zorder=1, gid="target")
    axes.annotate(f"target {level:.3g}%", (0, level), xycoords=("axes fraction", "data"),
                  xytext=(2, 1), textcoords="offset points", ha="left", va="bottom", color="0.3",
                  fontsize=7)


def _draw_panel(axes: Axes, curves: list[Any], cost: Any, linear: bool) -> None:
    for index, curve in enumerate(curves):
        x, colour = curve["x"], _COLOURS[index % len(_COLOURS)]
        axes.plot(x[:len(curve["median"])], curve["median"], color=colour, linewidth=1.4,
                  linestyle=_DASHES[index % len(_DASHES)])
        if curve["low"]:
            axes.fill_between(x, curve["low"], curve["high"], color=colour, alpha=0.15, linewidth=0)
    values = np.concatenate([curve[part] for curve in curves for part in ("median", "low", "high")])
    if (values >= 0).all() and (values > 0).any() and not linear:
        axes.set_yscale("log")
        # A run that diverges would flatten all the others.
        start = max(curve["median"][0] for curve in curves if curve["x"])
        if start > 0 and values.max() > 100 * start:
            axes.set_ylim(values[values > 0].min() / 2, 100 * start)
    ends = [end for curve in curves for end in curve["x"][-1:] if end > 0] or [0]
    if max(ends) > 30 * min(ends):
        axes.set_xscale("log")
    else:
        axes.set_xlim(left=0)
        axes.xaxis.set_major_locator(MaxNLocator(4))
        if max(ends) >= 10_000:
            axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    name, unit = cost["name"].lower(), cost["unit"]
    needs_unit = unit and not name.startswith(f"{unit}s")  # "flops" needs no "(flop)"
    axes.set_xlabel(f"{name} ({unit})" if needs_unit else name, fontsize=9)
    axes.tick_params(labelsize=8)
    axes.grid(linewidth=0.4, alpha=0.4)
    axes.spines[["top", "right"]].set_visible(False)


def _legend_entry(data: Any, method: int) -> str:
    """Failed runs have no trace, and the figure must not hide them."""
    statuses = sum((Counter[str](cell["statuses"]) for point in data["points"]
                    for cell in point["cells"] if cell["method"] == method), Counter[str]())
    label, failed = str(data["methods"][method]), statuses["failed"]
    return f"{label} ({failed} of {statuses.total()} runs failed)" if failed else label


def _literal(text: str) -> str:
    return text.replace("$", r"\$")
