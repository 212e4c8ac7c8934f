"""What pandas and NumPy know about their data counts, as it does in a file."""

import datetime
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import consensim
from support import ADMM, estimates, scenario

pytestmark = pytest.mark.filterwarnings("error")

X = pd.DataFrame({"a": [1, 0, 2, 1], "b": [0, 1, 1, 3]})
Y = X.a + 5 * X.b


def fit(data, nodes=2, kind="least_squares", **keys):
    return consensim.run(scenario(
        ADMM, topology={"type": "complete", "nodes": nodes}, problem={"type": kind, "data": data},
        stop={"error": 1e-22, "iterations": 5000}) | keys)


def solution(data):
    return list(estimates(fit(data))[0].round(8))


def on(topology, algorithm=ADMM, **keys):
    return consensim.run(scenario(algorithm, topology=topology, stop={"iterations": 10, "error": 0},
                                  **keys))


def test_columns_are_matched_by_name():
    assert solution([(X[:2], Y[:2]), (X[2:][["b", "a"]], Y[2:])]) == [1, 5]
    assert solution({"arrays": X.assign(y=Y)[["y", "a", "b"]], "target": "y"}) == [1, 5]
    assert solution((X.to_records(index=False), Y)) == [1, 5]
    assert solution({"arrays": (X, 2 * X.a), "ignore": ["b"]}) == [2]
    for test in (X[["b", "a"]], X.to_numpy(), X.assign(note="text")):
        results = fit({"arrays": (X, Y), "test": (test, Y)}, record={"metrics": ["test_error"]})
        assert results.runs.test_error[0] < 1e-15
    with pytest.raises(consensim.InputError, match=r"data\[1\].*'b', 'c'"):
        fit([(X, Y), (X.rename(columns={"b": "c"}), Y)])


def test_rows_are_matched_by_index():
    with pytest.warns(UserWarning, match="y.to_numpy"):
        assert solution((X.sort_values("a"), Y)) == [1, 5]
    with pytest.raises(consensim.InputError, match="y.to_numpy"):
        fit((X, Y.set_axis(list("pqrs"))))
    assert solution((X, Y.set_axis(list("pqrs")).to_numpy())) == [1, 5]


@pytest.mark.parametrize("data", [
    (np.ma.masked_equal(X.replace(3, 99).to_numpy(), 99), Y),
    (X.astype("Int64").replace(3, pd.NA), Y),
    (X.astype(object).mask(X == 3, pd.NA), Y),
    (X, np.ma.masked_equal(Y.replace(16, 99).to_numpy(), 99)),
    (X, Y.astype("Int64").replace(16, pd.NA)),
    [(X[:2], Y[:2]), (X[2:].replace(3, np.nan), Y[2:])]])
def test_what_is_masked_is_missing(data):
    with pytest.raises(consensim.InputError, match='"missing": "drop"'):
        fit(data)
    with pytest.warns(UserWarning, match="dropped 1 row"):
        assert solution({"arrays": data, "missing": "drop"}) == [1, 5]


def test_a_frame_of_links_or_of_neighbours_is_its_graph():
    ring = nx.relabel_nodes(nx.cycle_graph(5), dict(enumerate("abcde")))
    expected = estimates(on(ring))
    np.testing.assert_array_equal(estimates(on(nx.to_pandas_adjacency(ring)[list("cadbe")])),
                                  expected)
    for given in (nx.to_pandas_edgelist(nx.path_graph(3)),
                  {"graph": np.array([[0, 1], [1, 2]]), "format": "edgelist"}):
        assert list(on(given).runs.iloc[0][["nodes", "edges"]]) == [3, 2]


@pytest.mark.parametrize("latency", [
    np.timedelta64(5, "ms"), np.timedelta64(5_000_000, "ns"), pd.Timedelta("5ms"),
    datetime.timedelta(milliseconds=5)])
def test_a_duration_keeps_its_unit(latency):
    links = pd.DataFrame({"source": [0, 1], "target": [1, 2], "latency": latency})
    for topology, network in [
            (nx.Graph([(0, 1, {"latency": latency})]), {}),
            (nx.path_graph(2), {"latency": latency}),
            ({"graph": links, "latency": {"attribute": "latency"}}, {}),
            ({"type": "latency_matrix", "path": np.array([[latency] * 3] * 3)}, {})]:
        assert on(topology, network=network).runs.time_s[0] == pytest.approx(0.05)


def test_a_graph_or_an_array_stands_wherever_its_file_would():
    line = nx.Graph([(0, 1, {"latency": "2ms"}), (1, 2, {"latency": "3ms"})])
    line.nodes[0]["neighbours"] = {(0, 1): np.float32(2)}
    far = np.array([[0, 2, 5], [2, 0, 3], [5, 3, 0]])
    named = pd.DataFrame(far, list("abc"), list("abc"))[list("cab")]
    for topology in ({"type": "overlay", "over": line, "shape": "complete"},
                     {"type": "latency_matrix", "path": far, "unit": "ms"},
                     {"type": "latency_matrix", "graph": named, "unit": "ms"}):
        assert on(topology, network={}).runs.time_s[0] == pytest.approx(0.05)
    places = pd.DataFrame({"y": [0, 0, 0], "x": [0, 1, 2]}, list("pqr"))
    assert on({"type": "geometric", "path": places, "radius": 1.5}).runs.edges[0] == 2
    delay = {"type": "empirical", "path": pd.Series([5, 5], [7, 9]), "unit": "ms"}
    assert on(nx.path_graph(2), network={"delay": delay}).runs.time_s[0] == pytest.approx(0.05)


def test_weights_in_single_precision_mix():
    weights = ((1 - np.eye(4)) / 3).astype(np.float32)
    given = {"type": "dgd", "step_size": 0.001, "mixing": "given"}
    np.testing.assert_allclose(estimates(on(weights, given)),
                               estimates(on((1 - np.eye(4)) / 3, given)), atol=1e-6)


def test_a_graph_gives_its_links_their_loss():
    graph = nx.complete_graph(3)
    nx.set_edge_attributes(graph, {(0, 1): 1.0, (1, 2): 1.0, (0, 2): np.float32(0.25)}, "pdr")
    for form in (graph, nx.to_pandas_edgelist(graph)):
        with pytest.warns(UserWarning, match="dropped 1 link"):
            results = on({"graph": form, "delivery": {"attribute": "pdr"}, "min_delivery": 0.5})
        assert results.runs.edges[0] == 2


@pytest.mark.parametrize("seed", range(4))
def test_permuted_frames_give_what_their_files_give(seed, tmp_path):
    random = np.random.default_rng(seed)
    frame = pd.DataFrame(random.normal(size=(30, 3)), columns=["a", "b c", "y"])
    frame["client"] = random.permutation(np.resize([3, 20, 100], 30))
    frame["flag"] = random.random(30) < 0.5
    frame.loc[random.integers(30), "a"] = np.nan
    if seed % 2:
        frame["colour"] = pd.Categorical(random.choice(["red", "#blue", 'a "b", c'], 30))
    keys = {"missing": "drop", "categories": "one_hot",
            "split": {"type": "column", "column": "client"}}

    def shuffled(table):
        return table.sample(frac=1, random_state=random).sample(frac=1, axis=1, random_state=random)

    def run(data):
        with pytest.warns(UserWarning, match="dropped 1 row"):
            return fit(data | keys, 3, stop={"iterations": 5, "metric": "test_error", "error": 0},
                       record={"nodes": True})

    training, test = shuffled(frame), shuffled(frame)
    training.to_csv(tmp_path / "training.csv", index=False, quoting=2)
    test.to_csv(tmp_path / "test.csv", index=False, quoting=2)
    files = run({"type": "file", "path": tmp_path / "training.csv", "target": "y",
                 "test": {"path": tmp_path / "test.csv"}})
    frames = run({"arrays": (training.drop(columns="y"), shuffled(training).y),
                  "test": (shuffled(test).drop(columns="y"), test.y)})
    np.testing.assert_array_equal(estimates(frames), estimates(files))
    assert frames.runs.error[0] == pytest.approx(files.runs.error[0], rel=1e-12)
    assert list(frames.nodes.split_value) == list(files.nodes.split_value) == ["3", "20", "100"]


@pytest.mark.parametrize("seed", range(4))
def test_permuted_graphs_give_what_their_files_give(seed, tmp_path):
    random = np.random.default_rng(seed)
    graph = nx.connected_watts_strogatz_graph(8, 4, 0.5, seed=seed)
    if seed % 2:
        graph = nx.relabel_nodes(graph, lambda node: f"site {node}")
    for form in (nx.to_pandas_adjacency, nx.to_pandas_edgelist):
        frame = form(graph).sample(frac=1, random_state=random)
        frame = frame.sample(frac=1, axis=1, random_state=random)
        frame.to_csv(tmp_path / "graph.csv")
        ours, theirs = on(frame), on({"type": "file", "path": tmp_path / "graph.csv"})
        pd.testing.assert_frame_equal(ours.estimates, theirs.estimates)
        assert list(ours.runs.iloc[0][["nodes", "edges"]]) == [8, 16]


def test_labels_that_look_like_numbers_stay_apart():
    values = [{"label": "1.1", "value": 4}, {"label": "1.10", "value": 5}]
    results = on({"type": "ring", "nodes": 4}, sweep={"topology.nodes": values})
    assert list(results.summary["topology.nodes"]) == ["1.1", "1.10"]
    assert set(results.traces["topology.nodes"]) == {"1.1", "1.10"}
    assert len(results.plot("time").axes) == 2


@consensim.method(weights="metropolis")
def gossip(nodes):
    x = nodes.gradient(nodes.zeros())
    while True:
        yield nodes.broadcast(x)
        x = nodes.mixed()
        yield x


def test_a_method_can_be_pickled():
    copy = pickle.loads(pickle.dumps(gossip))
    np.testing.assert_array_equal(estimates(on(nx.path_graph(3), copy)),
                                  estimates(on(nx.path_graph(3), gossip)))
