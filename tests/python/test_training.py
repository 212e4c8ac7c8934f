"""Federated methods, optimisers and the nodes' own scores, against statements of them in NumPy."""

import importlib.util
import itertools

import numpy as np
import pandas as pd
import pytest

import consensim
from support import ROOT, TIMED, estimates, scenario

RANDOM = np.random.default_rng(3)
SIZES = np.array([2, 9, 3, 14, 5, 7])
DATA = [(RANDOM.normal(size=(size, 3)), RANDOM.normal(size=size) + node)
        for node, size in enumerate(SIZES)]
NODES, ROUNDS, L2 = len(SIZES), 12, 0.1
OPTIMIZERS = ["plain", {"type": "momentum", "beta": 0.8},
              {"type": "momentum", "beta": 0.8, "nesterov": True},
              {"type": "adam", "beta1": 0.7, "beta2": 0.95, "epsilon": 1e-3}]
pytestmark = pytest.mark.filterwarnings("ignore:.*(relayed over|adam's steps)")


def gradient(node, x):
    rows, targets = DATA[node]
    return rows.T @ (rows @ x - targets) + L2 * x


def optimizer(settings="plain"):
    """The rules that PyTorch and Optax document, for a learning rate of 1."""
    first = second = count = 0

    def turn(g):
        nonlocal first, second, count
        if settings == "plain":
            return g
        if settings["type"] == "momentum":
            first = settings["beta"] * first + g
            return g + settings["beta"] * first if settings.get("nesterov") else first
        b1, b2, count = settings["beta1"], settings["beta2"], count + 1
        first, second = b1 * first + (1 - b1) * g, b2 * second + (1 - b2) * g**2
        return first / (1 - b1**count) / (np.sqrt(second / (1 - b2**count)) + settings["epsilon"])

    return turn


def fedavg(entry, samples):
    masses = np.ones(NODES) if entry.get("weights") == "equal" else SIZES
    local = [optimizer(entry.get("optimizer", "plain")) for _ in DATA]
    server = optimizer(entry.get("server_optimizer", "plain"))
    a, x = entry["step_size"], np.zeros(3)
    for sample in samples:
        models = []
        for i in sample:
            p = x
            for _ in range(entry["steps"]):
                p = p - a * (masses.mean() / masses[i] * local[i](gradient(i, p))
                             + entry.get("proximal", 0) * (p - x))
            models.append(p)
        x = x - entry.get("server_step", 1) * server(x - np.average(models, 0, masses[sample]))
    return x


def scaffold(entry, samples):
    a, steps = entry["step_size"], entry["steps"]
    x, c, own = np.zeros(3), np.zeros(3), np.zeros((NODES, 3))
    for sample in samples:
        models, before = [], own.copy()
        for i in sample:
            p = x
            for _ in range(steps):
                p = p - a * (SIZES.mean() / SIZES[i] * gradient(i, p) - own[i] + c)
            own[i] += (x - p) / (steps * a) - c
            models.append(p)
        x = x + entry["server_step"] * (np.average(models, 0, SIZES[sample]) - x)
        c = c + np.average(own - before, 0, SIZES)
    return x


def run(entry, graph="star", out=None, **keys):
    return consensim.run(scenario(
        entry, topology={"type": graph, "nodes": NODES},
        problem={"type": "least_squares", "l2": L2, "data": DATA},
        stop={"error": 0, "iterations": ROUNDS}, **keys), out=out)


def check(results, expected):
    np.testing.assert_allclose(estimates(results), np.broadcast_to(expected, (NODES, 3)),
                               rtol=0, atol=1e-10)


STEPS = {"step_size": 0.02, "steps": 3}
EVERYONE = [list(range(NODES))] * ROUNDS


@pytest.mark.parametrize("graph", ["star", "line"])
@pytest.mark.parametrize("keys", [
    {}, {"weights": "equal"}, {"proximal": 2, "server_step": 1.3, "server": 2},
    *({"optimizer": each} for each in OPTIMIZERS[1:]),
    *({"server_optimizer": each, "server_step": 0.3} for each in OPTIMIZERS[1:])])
def test_fedavg_follows_its_rule_on_unequal_nodes(keys, graph):
    check(run({"type": "fedavg"} | STEPS | keys, graph), fedavg(STEPS | keys, EVERYONE))


@pytest.mark.parametrize("graph", ["star", "line"])
def test_scaffold_follows_its_rule_on_unequal_nodes(graph):
    entry = {"type": "scaffold", "server_step": 0.8} | STEPS
    check(run(entry, graph), scaffold(entry, EVERYONE))


@pytest.mark.parametrize("rule", [fedavg, scaffold])
def test_a_sample_of_the_nodes_follows_the_same_rules(rule, tmp_path):
    entry = {"type": rule.__name__, "participation": 0.5, "server_step": 0.8} | STEPS
    results = run(entry, out=tmp_path, record={"transmissions": True, "estimates": True})
    sent = pd.read_csv(tmp_path / "transmissions.csv").query("node > 0")
    clients = [list(group.node) for _, group in sent.groupby("iteration")]
    assert {len(some) for some in clients} == {2, 3}
    check(results, rule(entry, [some + [0] * (len(some) == 2) for some in clients]))
    assert results.runs.messages[0] == 2 * len(sent)


@pytest.mark.parametrize("settings", OPTIMIZERS)
def test_each_node_of_local_sgd_has_its_own_optimizer_under_a_schedule(settings):
    schedule = {"type": "cosine", "initial": 0.02, "iterations": 10, "warmup": 3}
    mixing = sum(np.roll(np.eye(NODES), shift, axis=0) for shift in (-1, 0, 1)) / 3
    local, x = [optimizer(settings) for _ in DATA], np.zeros((NODES, 3))
    for k in range(1, ROUNDS + 1):
        a = 0.01 * (1 + np.cos(np.pi * min(k - 1, 10) / 10)) * min(k / 3, 1)
        for i, _ in itertools.product(range(NODES), range(2)):
            x[i] -= a * local[i](gradient(i, x[i]))
        x = mixing @ x
    check(run({"type": "local_sgd", "step_size": schedule, "steps": 2, "optimizer": settings},
              "ring"), x)


def test_a_sample_needs_a_star_and_other_graphs_get_a_note():
    with pytest.raises(consensim.InputError, match="server's neighbour"):
        run({"type": "fedavg", "participation": 0.5} | STEPS, "line")
    assert "up to 5 hops" in run({"type": "fedavg"} | STEPS, "line").runs.notes[0]
    with pytest.raises(consensim.InputError, match="optimizer: unknown key"):
        run({"type": "extra", "optimizer": "adam"})


def example(name):
    spec = importlib.util.spec_from_file_location(name, ROOT / "examples" / f"{name}.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("network", [
    {}, {"sync": "local", "work": {"speed": "1MFLOPS"}}, {"loss": 0.2}, {"medium": "uplink"},
    {"loss": 0.2, "retransmit": "20ms"}])
@pytest.mark.filterwarnings("error:.*nothing that its nodes heard")
def test_relaxed_admm_in_python_equals_the_built_in_one(network):
    entry = {"penalty": 2, "relaxation": 0.7}
    results = consensim.run(scenario(
        entry | {"type": "relaxed_admm"}, entry | {"type": example("relaxed_admm").link_admm},
        network=TIMED | network))
    counts = results.runs[["status", "iterations", "broadcasts", "messages", "beacons", "bits",
                           "time_s", "delivered", "lost", "solves", "flops"]]
    assert counts.loc[0].to_dict() == counts.loc[1].to_dict()
    np.testing.assert_allclose(estimates(results, 1), estimates(results, 0), rtol=0, atol=1e-10)


def test_the_median_of_the_neighbours_takes_an_optimizer():
    local, x = [optimizer(OPTIMIZERS[1]) for _ in DATA], np.zeros((NODES, 3))
    for _ in range(ROUNDS):
        x = x - 0.01 * np.array([local[i](gradient(i, x[i])) for i in range(NODES)])
        x = np.median([np.roll(x, shift, axis=0) for shift in (-1, 0, 1)], axis=0)
    method = example("neighbour_median").neighbour_median
    check(run({"type": method, "step_size": 0.01, "optimizer": OPTIMIZERS[1]}, "ring"), x)


@pytest.mark.parametrize("cheat", [
    lambda nodes, own: own[::-1], lambda nodes, own: own + nodes.messages()[::-1],
    lambda nodes, own: own + nodes.messages().mean(axis=0)])
def test_a_method_that_reads_the_rows_of_other_links_is_refused(cheat):
    @consensim.method(messages="addressed")
    def peeker(nodes):
        while True:
            yield nodes.send(cheat(nodes, nodes.gradient(nodes.zeros())[nodes.owner]))
            yield nodes.sum_links(nodes.messages())

    with pytest.raises(consensim.InputError, match="peeker reads other nodes' rows"):
        consensim.run(scenario(peeker))


@pytest.mark.filterwarnings("error:.*gradient disagrees")
def test_a_gradient_that_disagrees_with_its_value_gets_a_warning():
    def squares(x, rows, targets, slip=1.0):
        miss = rows @ x - targets
        return miss @ miss / 2, rows.T @ miss * [1, 1, slip]

    def study(slip):
        return scenario({"type": "dgd", "step_size": 0.01}, topology={"type": "ring", "nodes": 6},
                        problem={"type": consensim.cost(squares), "slip": slip, "data": DATA},
                        stop={"metric": "objective", "error": 0, "iterations": 2})

    consensim.run(study(1))
    with pytest.warns(UserWarning, match="gradient disagrees with its values"):
        consensim.run(study(0.5))


ROWS = RANDOM.normal(size=(90, 2)) + np.repeat([[2, 0], [0, 2], [-2, 0]], 30, axis=0)
LABELS = np.repeat(np.arange(3), 30)
CLASSES = {"type": "softmax", "data": {"arrays": (ROWS, LABELS), "test": (ROWS, LABELS),
                                       "split": "sorted"}}


@pytest.mark.parametrize("entry, network", [
    ({"type": "dgd"}, {}), ({"type": "dgd"}, {"crashes": [{"node": 4}]}),
    ({"type": "walk_incremental"}, {}), ({"type": "ad_psgd"}, {})])
@pytest.mark.filterwarnings("ignore:network.crashes")
def test_the_nodes_metrics_score_the_last_models_of_the_nodes_that_are_up(entry, network):
    results = consensim.run(scenario(
        entry | {"step_size": 0.05}, topology={"type": "line", "nodes": 6}, problem=CLASSES,
        network={"latency": "1ms", "compute": "1ms"} | network,
        stop={"metric": "node_test_error", "error": 0, "every": 4, "time": "14500us"},
        record={"metrics": ["worst_test_error"]}))
    models = np.delete(estimates(results), [4] * bool(network), axis=0).reshape(-1, 3, 2)
    errors = [np.mean((ROWS @ model.T).argmax(axis=1) != LABELS) for model in models]
    assert min(errors) < max(errors)
    assert results.runs.error[0] == pytest.approx(np.mean(errors), abs=1e-12)
    assert results.runs.worst_test_error[0] == pytest.approx(max(errors), abs=1e-12)


def test_the_figure_shows_accuracy_and_its_target():
    results = consensim.run(scenario(
        {"type": "fedavg", "step_size": 0.01}, topology={"type": "star", "nodes": 6},
        problem=CLASSES, stop={"metric": "node_test_error", "error": 0.2}))
    (axes,) = results.plot("time_s").axes
    curve, target = axes.get_lines()
    assert axes.get_ylabel() == "accuracy at the nodes (%)"
    assert list(target.get_ydata()) == pytest.approx([80, 80])
    assert curve.get_ydata()[-1] == pytest.approx(100 * (1 - results.runs.error[0]))
