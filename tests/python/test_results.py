import csv
import json
import re
import shutil

import numpy as np
import pytest

import consensim
from support import ADMM, ROOT, command, interrupted, saved, scenario

RELEASED = sorted(file.parent for file in (ROOT / "tests/release").glob("*/*/format.json"))


@pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)
def test_a_released_folder_opens_whole_and_stays_as_it_is(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    results = consensim.load(copy)
    for name in ("runs", "summary", "traces", "estimates"):
        with open(folder / f"{name}.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        table = getattr(results, name)
        assert (len(table), list(table.columns[:len(rows[0])])) == (len(rows), list(rows[0]))
        if "error" in rows[0]:
            assert list(table.error) == [float(row["error"]) for row in rows]
    assert repr(results).startswith(results._page_data()["answer"]["sentence"] + "\n")
    assert "<iframe" in results._repr_html_() and "vega" in results.report
    assert results.plot().axes
    assert sorted(each.name for each in copy.iterdir()) == sorted(
        each.name for each in folder.iterdir())


def test_other_folders_are_refused(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(consensim.InputError, match="not a folder of consensim's results"):
        consensim.load(tmp_path)
    with pytest.raises(consensim.InputError, match="not consensim's results"):
        consensim.run(scenario(ADMM), out=tmp_path)
    assert [each.name for each in tmp_path.iterdir()] == ["thesis.tex"]


def test_a_file_gives_the_bytes_that_the_command_gives(tmp_path):
    file = saved(tmp_path, scenario("admm", "walk_admm", trials=2, stop={"error": 1e-6}))
    results = consensim.run(file, out=tmp_path / "ours")
    assert command("run", file, "--out", tmp_path / "theirs").returncode == 0
    for name in ("runs.csv", "summary.csv", "traces.csv", "scenario.json", "report.html"):
        assert (results.folder / name).read_bytes() == (tmp_path / "theirs" / name).read_bytes()
    with pytest.raises(LookupError, match="record"):
        results.estimates


def test_users_text_stays_text():
    labels = ["=1+1", "NA", "007", "<script>$x^$", "_hidden"]
    results = consensim.run(scenario(*(ADMM | {"label": label} for label in labels)))
    assert list(results.runs.algorithm) == labels
    assert "<script>" not in results._repr_html_()
    assert all(label in str(results) for label in labels)
    figure = results.plot()
    figure.draw_without_rendering()
    assert len(figure.legends[0].texts) == len(labels)


def test_the_figure_shows_the_median_trial(tmp_path):
    results = consensim.run(scenario(ADMM, trials=3, stop={"error": 0, "iterations": 30},
                                     sweep={"topology.nodes": [8, 12]}))
    figure = results.plot("messages")
    assert [axes.get_title("left") for axes in figure.axes] == [
        "topology.nodes = 8", "topology.nodes = 12"]
    own = results.traces[results.traces["topology.nodes"] == 12]
    medians = own.groupby("messages").error.median()
    line = figure.axes[1].lines[0]
    x = line.get_xdata()
    assert (x[0], x[-1]) == (0, medians.index[-1])
    at_rows = np.isin(x, medians.index)
    assert at_rows.sum() > 10
    assert line.get_ydata()[at_rows] == pytest.approx(list(medians[x[at_rows]]), rel=1e-9)
    figure.savefig(tmp_path / "figure.pdf")
    with pytest.raises(consensim.InputError, match="no 'seconds'.*time_s"):
        results.plot("seconds")


def test_the_figure_has_the_reports_curve_when_most_runs_diverge():
    results = consensim.run(scenario({"type": "extra", "step_size": 0.05}, trials=5,
                                     stop={"error": 1e-8, "iterations": 400}))
    assert 3 <= (results.runs.status == "diverged").sum() < 5
    page = json.loads(re.search(r'id="study"[^>]*>(.*?)</script>', results.report, re.S)[1])

    def members(packed):
        (shape, values), = packed.items()
        return dict(zip(page["shapes"][int(shape)], values))

    curve = members(members(members(page["packed"])["curves"][0])["iterations"])
    line = results.plot("iterations").axes[0].lines[0]
    assert line.get_xdata()[-1] == results.runs.iterations.max()
    assert np.log10(line.get_ydata()) == pytest.approx(np.cumsum(curve["median"]["d"]) / 1000,
                                                       abs=1e-3)


def test_an_objective_below_zero_is_drawn_as_it_is():
    results = consensim.run(scenario(ADMM, problem={"type": "quadratic", "data": "synthetic"},
                                     record={"metrics": ["objective"]}))
    line = results.plot("bits", y="objective").axes[0].lines[0]
    assert line.get_ydata()[-1] == results.runs.objective[0] < 0


def test_each_panel_shows_the_runs_tuned_for_its_cost():
    results = consensim.run(scenario("coca", tune={"objective": "each"},
                                     stop={"error": 1e-6, "iterations": 2000}))
    runs = results.runs.set_index("tuned_for")
    assert runs.messages["messages"] < runs.messages["iterations"]
    by_iterations, by_messages = results.plot("iterations", "messages").axes
    assert by_iterations.lines[0].get_xdata()[-1] == runs.iterations["iterations"]
    assert by_messages.lines[0].get_xdata()[-1] == runs.messages["messages"]
    assert set(results.traces.tuned_for) == set(results.estimates.tuned_for) == set(runs.index)
    answer, _, row, legend = str(results).splitlines()
    assert answer.startswith("coca reaches the target")
    shown = [int(cell.replace(",", "")) for cell in row.split()[3:6]]  # after the time
    assert shown == [runs[cost][cost] for cost in ("iterations", "broadcasts", "messages")]
    assert "each from runs tuned for it" in legend


def test_the_printed_table_has_the_winner_first_and_explains_only_what_it_shows():
    slow = ADMM | {"label": "slow", "penalty": 30}
    results = consensim.run(scenario(slow, ADMM, stop={"error": 1e-6, "iterations": 20000}))
    _, heading, first, _, legend, *_ = str(results).splitlines()
    assert first.split()[0] == "admm" and "statuses" not in heading and "error" not in heading
    assert legend == "All runs converged. Costs are medians."
    assert [axes.get_xlabel() for axes in results.plot("flops", "time").axes] == [
        "flops", "simulated time (s)"]
    at_budget = str(consensim.run(scenario(slow, ADMM, stop={"error": 0, "messages": 500})))
    assert "(" not in at_budget and "budget_limit" not in at_budget


INTERRUPTED = """
import os, sys, consensim

journal = os.path.join(sys.argv[1], "journal.bin")

def endless(nodes):
    while True:
        yield nodes.broadcast(nodes.zeros())
        # Past the test for reading other rows, and admm's run, which may have come second.
        if nodes.iteration == 500 and os.path.getsize(journal) > 100:
            print("under way", flush=True)
            while sys.argv[2] == "stuck":
                nodes.zeros()
        yield nodes.zeros()

study = {"topology": {"type": "ring", "nodes": 5},
         "problem": {"type": "average", "data": "synthetic"},
         "algorithms": [{"type": "admm", "penalty": 1}, endless],
         "stop": {"iterations": 10 ** 12}}
try:
    consensim.run(study, out=sys.argv[1], jobs=1)
except KeyboardInterrupt:
    print("stopped", flush=True)
    kept = os.path.getsize(journal)
    results = consensim.run(study | {"algorithms": study["algorithms"][:1]}, out=sys.argv[1])
    print(results.runs.status[0], 0 < kept == os.path.getsize(journal))
"""


@pytest.mark.parametrize("how", ["yielding", "stuck"])
def test_ctrl_c_stops_a_study_and_keeps_its_finished_runs(tmp_path, how):
    status, output, errors = interrupted(INTERRUPTED, tmp_path, how)
    assert (output, status) == ("stopped\nconverged True\n", 0), errors
    assert "finished runs are kept" in errors
