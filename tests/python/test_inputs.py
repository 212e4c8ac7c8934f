import json
import shutil

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import consensim
from support import ADMM, command, estimates, regression, saved, scenario

EXACT = {"error": 1e-22, "iterations": 5000}


def on(topology, algorithm=ADMM, **keys):
    return consensim.run(scenario(algorithm, topology=topology, **keys))


def fit(data, kind="least_squares", **keys):
    return on({"type": "ring", "nodes": 4}, problem={"type": kind, "data": data} | keys, stop=EXACT)


def test_the_first_example():
    rows, targets = regression(340, 5)

    def my_method(nodes, penalty):
        dual = nodes.zeros()
        while True:
            pull = nodes.degree * nodes.sent() + nodes.neighbour_sum()
            x = nodes.solve(dual - penalty * pull, 2 * penalty * nodes.degree)
            yield nodes.broadcast(x)
            dual += penalty * nodes.disagreement()
            yield x

    results = consensim.run({"topology": nx.karate_club_graph(),
                             "problem": {"type": "logistic", "l2": 1, "data": (rows, targets > 0)},
                             "algorithms": ["admm", "coca", my_method], "trials": 10})
    assert list(results.summary.converged) == [10, 10, 10]
    assert (set(results.runs.edges), len(results.estimates)) == ({78}, 30 * 34)
    assert set(results.traces.algorithm) == {"admm", "coca", "my_method"}
    signs = np.where(targets > 0, 1, -1)
    x = estimates(results, 29).mean(axis=0)
    gradient = 34 * x - rows.T @ (signs / (1 + np.exp(signs * (rows @ x))))
    assert np.linalg.norm(gradient) < 1e-2


@pytest.mark.parametrize("form", [
    lambda graph: graph, nx.to_numpy_array, nx.to_scipy_sparse_array, nx.to_pandas_adjacency,
    lambda graph: nx.to_numpy_array(graph).astype(bool) | np.eye(10, dtype=bool)])
def test_every_form_of_a_graph_gives_the_runs_of_its_edges(form):
    graph = nx.petersen_graph()
    listed = on({"type": "edges", "nodes": 10, "edges": list(graph.edges)})
    np.testing.assert_array_equal(estimates(on(form(graph))), estimates(listed))


def test_nodes_keep_their_order_and_names():
    graph = nx.Graph([("=b", (0, 1)), ((0, 1), "NA"), ("NA", 0)])
    points = [np.array([float(i)]) for i in range(4)]
    results = on(graph, {"type": "dgd", "step_size": 1},
                 problem={"type": "average", "data": points}, stop={"iterations": 1})
    assert list(results.estimates.name) == ["=b", "(0, 1)", "NA", "0"]
    assert results.estimates.x0.is_monotonic_increasing


def test_link_attributes_time_the_links():
    graph = nx.path_graph(3)
    nx.set_edge_attributes(graph, {(0, 1): {"latency": "3ms", "km": np.float32(1000)},
                                   (1, 2): {"latency": "7ms", "km": 200}})
    keys = {"network": {"delay": 0}, "stop": {"iterations": 10}}
    assert on(graph, **keys).runs.time_s[0] == pytest.approx(0.07)
    by_length = {"graph": graph, "latency": {"attribute": "km", "unit": "km"}}
    assert on(by_length, **keys).runs.time_s[0] == pytest.approx(0.05)


def test_link_attributes_are_found_in_any_case_or_said_to_be_unused():
    graph = {"graph": nx.Graph([(0, 1, {"Latency": 5, "loss": 0.5})]), "latency": {"unit": "ms"}}
    with pytest.warns(UserWarning, match='"loss" is not used'):
        results = on(graph, network={"delay": 0}, stop={"iterations": 10, "error": 0})
    assert results.runs.time_s[0] == pytest.approx(0.05)


@pytest.mark.parametrize("form", [lambda graph: graph, nx.to_numpy_array])
def test_a_directed_graph_keeps_its_directions(form):
    graph = nx.cycle_graph(5, nx.DiGraph)
    graph.add_edge(0, 2)
    results = on(form(graph), {"type": "push_sum", "step_size": 0.01}, stop={"iterations": 10})
    assert results.runs.messages[0] == 60
    with pytest.raises(consensim.InputError, match="admm needs an undirected graph"):
        on(form(graph))


def by_node(rows, targets, convert=np.asarray):
    cuts = [3, 4, 30]
    return list(zip(map(convert, np.split(rows, cuts)), np.split(targets, cuts)))


@pytest.mark.parametrize("form", [
    lambda rows, y: (rows, y),
    lambda rows, y: (np.asfortranarray(rows), y[:, None]),
    lambda rows, y: (rows.tolist(), y.tolist()),
    lambda rows, y: (pd.DataFrame(rows), pd.Series(y)),
    lambda rows, y: (scipy.sparse.csr_matrix(rows), y),
    lambda rows, y: (scipy.sparse.coo_array(rows), y),
    lambda rows, y: {"arrays": (rows, y), "split": "shuffled"},
    by_node,
    lambda rows, y: by_node(rows, y, scipy.sparse.csc_matrix)])
def test_every_form_of_data_gives_the_least_squares_fit(form):
    rows, targets = regression()
    rows[rows < 0] = 0
    expected = np.linalg.lstsq(rows, targets, rcond=None)[0]
    np.testing.assert_allclose(estimates(fit(form(rows, targets)))[0], expected, atol=1e-9)


def test_a_list_gives_each_node_its_own_rows():
    parts = by_node(*regression())
    results = on({"type": "ring", "nodes": 4}, {"type": "dgd", "step_size": 1},
                 problem={"type": "least_squares", "data": parts}, stop={"iterations": 1})
    np.testing.assert_allclose(estimates(results), [rows.T @ own for rows, own in parts])


def test_labels_may_be_any_two_values():
    rows, targets = regression()
    fits = [estimates(fit((rows, labels), "logistic", l2=1))
            for labels in (targets > 0, np.sign(targets), np.where(targets > 0, "yes, b", "no"))]
    np.testing.assert_array_equal(fits[0], fits[1])
    np.testing.assert_array_equal(fits[0], fits[2])


ROWS, TARGETS = regression()


@pytest.mark.parametrize("data, words", [
    ((ROWS, TARGETS[1:]), r"problem.data: X has 48 rows.*\(47,\)"),
    ((np.where(ROWS > 2, np.nan, ROWS), TARGETS), "problem.data.*missing"),
    ((ROWS, np.where(TARGETS > 1, np.nan, TARGETS)), "problem.data.*missing"),
    ((ROWS * 1j, TARGETS), "problem.data: expected an array of real numbers"),
    ((ROWS[:2], TARGETS[:2]), "problem.data: it has 2 rows, fewer than the 4 nodes"),
    (ROWS, r"problem.data: this problem needs targets"),
    (by_node(ROWS, TARGETS)[:3], "3 entries, but the topology has 4 nodes"),
    ([(ROWS, TARGETS), (ROWS[:, :2], TARGETS)], r"problem.data\[1\]: it has 2 columns"),
    (object(), "problem.data: a scenario cannot hold"),
])
def test_bad_data_is_refused_in_the_users_terms(data, words):
    with pytest.raises(consensim.InputError, match=words) as caught:
        fit(data)
    assert "inputs/" not in str(caught.value)


@pytest.mark.parametrize("graph, words", [
    (np.ones((2, 3)), "topology: an adjacency matrix is square"),
    (nx.Graph([(0, 1), (2, 3)]), "topology.*connected"),
    (nx.Graph([(0, 1, {"latency": 5})]), "unit"),
])
def test_a_bad_graph_is_refused(graph, words):
    with pytest.raises(consensim.InputError, match=words):
        on(graph)


def test_bad_input_has_the_command_lines_message_and_leaves_no_folder(tmp_path):
    file = saved(tmp_path, scenario("amdm"))
    with pytest.raises(consensim.InputError) as caught:
        consensim.run(file, out=tmp_path / "out")
    assert command("check", file).stderr == f"error: {caught.value}\n"
    assert not (tmp_path / "out").exists()


def test_graphs_can_be_swept():
    graphs = [nx.petersen_graph(), nx.cycle_graph(5), {"label": "star", "value": nx.star_graph(3)}]
    results = consensim.run(
        scenario(ADMM, sweep={"topology": graphs, "algorithms.admm.penalty": np.array([1, 2])}))
    assert list(results.runs.topology[::2]) == ["Petersen Graph", "topology 1", "star"]
    assert list(results.runs.nodes) == [10, 10, 5, 5, 4, 4]


def test_the_command_repeats_a_study_from_its_folder_alone(tmp_path):
    problem = {"type": "least_squares", "data": (scipy.sparse.csr_matrix(ROWS), TARGETS)}
    consensim.run(scenario("admm", topology=nx.petersen_graph(), problem=problem),
                  out=tmp_path / "first")
    moved = shutil.move(tmp_path / "first", tmp_path / "moved")
    assert json.loads((moved / "scenario.json").read_text())["topology"]["path"][0] != "/"
    assert command("run", moved / "scenario.json", "--out", tmp_path / "again").returncode == 0
    for name in ("runs.csv", "traces.csv", "estimates.csv"):
        assert (moved / name).read_bytes() == (tmp_path / "again" / name).read_bytes()
