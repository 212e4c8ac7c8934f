"""A study that is stopped by the clock, and taken up again."""

from pathlib import Path
from typing import Any

import pytest

import consensim

STUDY: dict[str, Any] = {
    "trials": 3,
    "topology": {"type": "ring", "nodes": 6},
    "problem": {"type": "least_squares",
                "data": {"type": "synthetic", "dimension": 2, "samples": 4}},
    "algorithms": ["admm", "coca"],
}


def test_an_endless_study_gives_provisional_results(tmp_path: Path) -> None:
    endless = STUDY | {"algorithms": [{"type": "dgd", "step_size": 0.01}],
                       "stop": {"error": 0, "iterations": 10**15}}
    limit, statuses = 0.6, []
    while not statuses:
        with pytest.warns(UserWarning, match="time limit.*3 runs still to do.*provisional"):
            results = consensim.run(endless, out=tmp_path, time_limit=limit, progress=False)
        limit, statuses = 2 * limit, list(results.runs.status)
    assert statuses == ["under_way"]
    assert results.folder == tmp_path
    assert "Partial results" in repr(results)


@pytest.mark.filterwarnings("ignore:the time limit")
def test_what_a_forecast_cannot_tell_is_missing(tmp_path: Path) -> None:
    # The search leaves out the delays, and never ends.
    endless = STUDY | {"algorithms": ["dgd"], "record": {"metrics": ["consensus"]},
                       "stop": {"error": 0, "iterations": 10**15, "metric": "objective"}}
    limit = 0.3
    while (results := consensim.run(endless, out=tmp_path, time_limit=limit)).runs.empty:
        limit *= 2
    for table in (results.runs, results.traces):
        assert table.time_s.isna().all() and table.consensus.isna().all()
        assert table.messages.notna().all()
    assert "time" not in repr(results)
    assert [axes.get_xlabel() for axes in results.plot().axes][-1] == "messages"
    assert not any(len(line.get_xdata()) for line in results.plot(y="consensus").axes[0].lines)


@pytest.mark.filterwarnings("ignore:the time limit")
def test_the_final_results_do_not_depend_on_the_clock(tmp_path: Path) -> None:
    limit = 1
    while not (tmp_path / "runs.csv").exists():
        results = consensim.run(STUDY, out=tmp_path, time_limit=f"{limit}ms", progress=False)
        limit *= 2
    assert results.runs.equals(consensim.run(STUDY, progress=False).runs)


def test_a_limit_must_be_a_positive_time() -> None:
    for limit in (-1, "soon"):
        with pytest.raises(consensim.InputError, match="time_limit"):
            consensim.run(STUDY, time_limit=limit)
