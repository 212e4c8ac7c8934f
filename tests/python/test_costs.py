import numpy as np
import pytest
import scipy.sparse

import consensim
import twins
from support import estimates, regression, scenario

STOP = {"metric": "gradient_norm", "error": 1e-20, "iterations": 40}
EXTRA = {"type": "extra", "step_size": 0.02}


def squares(x, rows, targets, factor=1.0):
    miss = rows @ x - targets
    return factor * miss @ miss / 2, factor * rows.T @ miss


def solve(problem, algorithm=EXTRA, **keys):
    return consensim.run(scenario(algorithm, problem={"data": regression()} | problem,
                                  **{"stop": STOP} | keys))


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("gradient", ["full", {"type": "minibatch", "size": 2}, "saga"])
def test_a_cost_in_python_gives_the_iterates_of_the_built_in_one(sparse, gradient):
    entry = EXTRA | {"gradient": gradient}
    ours = solve({"type": consensim.cost(sparse=sparse)(squares), "factor": 2, "l2": 0.1}, entry)
    built_in = solve({"type": "least_squares", "weight": 2, "l2": 0.1}, entry)
    np.testing.assert_allclose(estimates(ours), estimates(built_in), rtol=0, atol=1e-10)
    assert ours.runs.gradient_rows[0] == built_in.runs.gradient_rows[0]


def test_a_method_in_python_gets_sampled_gradients_of_a_cost_in_python():
    entry = EXTRA | {"gradient": {"type": "minibatch", "size": 2}}
    ours = solve({"type": consensim.cost(squares)}, entry | {"type": twins.py_extra})
    built_in = solve({"type": "least_squares"}, entry)
    np.testing.assert_allclose(estimates(ours), estimates(built_in), rtol=0, atol=1e-10)
    assert ours.runs.gradient_rows[0] == 40 * 12 * 2


@consensim.cost(targets="classes")
class Centres:
    """Each class has a centre, and the nearest one is predicted."""

    def __init__(self, features, classes):
        self.shape = classes, features
        self.dimension = classes * features

    def evaluate(self, x, rows, classes):
        miss = x.reshape(self.shape)[classes] - rows
        gradient = np.zeros(self.shape)
        np.add.at(gradient, classes, miss)
        return (miss ** 2).sum() / 2, gradient.ravel()

    def start(self, random):
        return 10 + random.random(self.dimension)

    def predict(self, x, rows):
        return ((rows[:, None] - x.reshape(self.shape)) ** 2).sum(axis=2).argmin(axis=1)


def test_a_model_has_its_own_dimension_start_and_predictions():
    rows, _ = regression(72, 2)
    names = np.array(["c", "a", "b"]).repeat(24)
    rows[names == "a"] += 20
    rows[names == "b"] -= 20
    # One of the four is labelled wrongly.
    test = scipy.sparse.csr_matrix([[20, 20], [0, 0], [-20, -20], [0, 1]]), ["a", "c", "b", "a"]
    results = solve({"type": Centres, "data": {"arrays": (rows, names), "test": test}},
                    EXTRA | {"step_size": 0.2}, stop=STOP | {"iterations": 1000},
                    record={"metrics": ["test_error"]})
    centres = [rows[names == name].mean(axis=0) for name in "abc"]
    np.testing.assert_allclose(estimates(results)[0], np.ravel(centres), atol=1e-6)
    assert results.runs.test_error[0] == 0.25


def test_a_method_that_solves_is_refused():
    with pytest.raises(consensim.InputError, match="py_coca solves subproblems"):
        solve({"type": consensim.cost(squares)}, twins.py_coca)


@pytest.mark.parametrize("answer, words", [
    (lambda x: 1 / 0, "(?s)Traceback.*ZeroDivisionError"),
    (lambda x: 1.0, r"must return \(value, gradient\)"),
    (lambda x: (1.0, 0.0), r"the gradient of bad must have the shape \(3,\)"),
])
def test_a_fault_in_a_cost_fails_the_run(answer, words):
    with pytest.warns(UserWarning, match="1 of 1 run failed"):
        results = solve({"type": consensim.cost(name="bad")(lambda x, rows, targets: answer(x))})
    assert results.runs.reason.str.contains(words).all()


def test_a_changed_cost_is_run_again(tmp_path):
    def optimum(centre):
        cost = consensim.cost(name="pull")(lambda x, rows, targets: (0.0, x - centre))
        study = scenario(EXTRA | {"step_size": 0.5}, problem={"type": cost, "data": regression()},
                         stop=STOP)
        return estimates(consensim.run(study, out=tmp_path))[0, 0]

    assert [optimum(1), optimum(2)] == pytest.approx([1, 2])
