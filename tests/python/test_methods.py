import dataclasses

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import consensim
import twins
from support import ROOT, TIMED, command, estimates, saved, scenario

COUNTS = ["status", "iterations", "broadcasts", "messages", "beacons", "bits", "time_s",
          "delivered", "lost", "gradient_rows", "solves", "flops"]
NETWORKS = {
    "barrier": TIMED,
    "local": TIMED | {"sync": "local"},
    "loss": TIMED | {"loss": 0.2},
    "retransmit": TIMED | {"loss": 0.2, "retransmit": "20ms"},
    "shared": {"latency": "2ms", "medium": "shared", "upload": "1Mbps"},
    "priced": TIMED | {"sync": "local", "real_bits": 32, "work": {"speed": "1MFLOPS"}},
}
# Several probes here send only because a method must.
pytestmark = pytest.mark.filterwarnings("ignore:.*nothing that its nodes heard")
DGD = {"type": "dgd", "step_size": 0.01}
ENTRIES = {
    "extra": {"step_size": {"type": "polynomial", "initial": 0.03, "power": 0.1}},
    "coca": {"penalty": 1, "threshold": {"type": "geometric", "initial": 1, "ratio": 0.9}},
    "choco": {"step_size": 0.01, "gossip_step": 0.4, "compressor": {"type": "top_k", "k": 2}},
    "push_sum": {"step_size": 0.01},
}


def check_twins(name, entry=None, **keys):
    entry = ENTRIES[name] | (entry or {})
    twin = getattr(twins, f"py_{name}")
    results = consensim.run(scenario(entry | {"type": name}, entry | {"type": twin}, **keys))
    built_in, ours = (results.runs.loc[run, COUNTS].to_dict() for run in (0, 1))
    assert ours == built_in
    assert ours["iterations"] > 10
    np.testing.assert_allclose(estimates(results, 1), estimates(results, 0), rtol=0, atol=1e-10)


@pytest.mark.filterwarnings("ignore:.*lost for good")
@pytest.mark.parametrize("network", NETWORKS)
@pytest.mark.parametrize("name", ENTRIES)
def test_a_twin_gives_the_counts_times_and_estimates_of_the_built_in_method(name, network):
    check_twins(name, network=NETWORKS[network])


@pytest.mark.parametrize("name", ["extra", "coca", "choco"])
def test_twins_agree_on_more_nodes_than_the_engine_absorbs_at_once(name):
    check_twins(name, topology={"type": "ring", "nodes": 300}, network=NETWORKS["priced"])


@pytest.mark.parametrize("name", ["extra", "coca"])
def test_twins_agree_on_a_cost_that_is_not_smooth(name):
    check_twins(name, problem=scenario()["problem"] | {"l1": 0.5})


def test_twins_agree_on_a_directed_graph_and_with_other_weights():
    edges = [[i, (i + 1) % 6] for i in range(6)] + [[0, 3], [4, 1]]
    graph = {"type": "edges", "nodes": 6, "edges": edges, "directed": True}
    check_twins("push_sum", topology=graph)
    check_twins("extra", {"mixing": "lazy"})


@pytest.mark.filterwarnings("ignore:.*in place of the built-in")
def test_a_method_of_the_same_name_makes_the_same_random_compressions():
    entry = ENTRIES["choco"] | {"compressor": {"type": "qsgd", "levels": 4}}
    built_in, ours = (consensim.run(scenario(entry | {"type": kind}))
                      for kind in ("choco", dataclasses.replace(twins.py_choco, name="choco")))
    np.testing.assert_allclose(estimates(ours), estimates(built_in), rtol=0, atol=1e-10)


def test_a_method_is_tuned_as_the_built_in_one_is_on_any_number_of_threads():
    study = scenario("extra", twins.py_extra, trials=3, stop={"error": 1e-8})
    alone, shared = (consensim.run(study, jobs=jobs).runs for jobs in (1, 3))
    assert_frame_equal(alone, shared)
    assert set(alone.status) == {"converged"}
    assert list(alone.iterations[3:]) == list(alone.iterations[:3])


def test_parameters_come_from_the_signature():
    seen = []

    def probe(nodes, rho=consensim.tuned(lambda scales: 1 / scales.nodes, fraction=True), count=2,
              beta=1.0, fast=False, word="a", extra=None):
        seen.append((rho, count, beta, fast, word, extra))
        while True:
            yield nodes.broadcast(nodes.zeros())
            yield nodes.zeros()

    consensim.run(scenario({"type": probe, "rho": 0, "beta": 3, "extra": [1]}))
    assert repr(seen[-1]) == "(0.0, 2, 3.0, False, 'a', [1])"
    with pytest.warns(UserWarning):  # that it never converges
        consensim.run(scenario(probe))
    assert any(abs(rho - 1 / 12) < 1e-3 for rho, *_ in seen)
    with pytest.raises(consensim.InputError, match=r"algorithms\[0\].rho.*1"):
        consensim.run(scenario({"type": probe, "rho": 2}))
    with pytest.raises(consensim.InputError, match="bta.*beta"):
        consensim.run(scenario({"type": probe, "bta": 2}))


def test_several_exchanges_and_knowledge_match_the_matrices():
    points = np.arange(6.0).reshape(6, 1) ** 2
    known = []

    @consensim.method(weights="metropolis", exchanges=2, knows=["spectrum", "curvature"])
    def gossip(nodes):
        known[:] = [*nodes.spectrum, *nodes.curvature]
        x = -nodes.gradient(nodes.zeros()) / nodes.curvature[1]
        while True:
            for _ in range(2):
                nodes.add_flops(7)
                yield nodes.broadcast(x)
                x = nodes.mixed()
            yield x

    data = {"type": "inline", "nodes": [{"point": point} for point in points]}
    results = consensim.run(scenario(gossip, topology={"type": "ring", "nodes": 6},
                                     problem={"type": "average", "data": data},
                                     stop={"iterations": 3}))
    mixing = sum(np.roll(np.eye(6), shift, axis=0) for shift in (-1, 0, 1)) / 3
    np.testing.assert_allclose(estimates(results), np.linalg.matrix_power(mixing, 6) @ points)
    np.testing.assert_allclose(known[:2], [1 / 3, 4 / 3])
    assert results.runs.messages[0] == 3 * 2 * 12
    assert results.traces.flops.diff().iloc[-1] == 2 * 7 * 6


CHEATS = {
    "the mean": lambda nodes, x: x.mean(axis=0) + 0 * x,
    "a neighbour": lambda nodes, x: (x + np.roll(x, 1, axis=0)) / 2,
    "one node": lambda nodes, x: x + 1e-9 * x[7],
    "a norm": lambda nodes, x: x / (1 + np.linalg.norm(x)),
    "what others sent": lambda nodes, x: x + 1e-3 * nodes.sent()[::-1],
    "now and then": lambda nodes, x: x[::-1] if nodes.iteration % 100 == 0 else x,
}


@pytest.mark.parametrize("cheat", CHEATS)
def test_a_method_that_reads_other_rows_is_refused_by_name(cheat):
    @consensim.method(weights="metropolis")
    def peeker(nodes, step_size):
        x = nodes.zeros()
        while True:
            yield nodes.broadcast(CHEATS[cheat](nodes, x - step_size * nodes.gradient(x)))
            x = nodes.mixed()
            yield x

    with pytest.raises(consensim.InputError, match=r"algorithms\[1\]: peeker reads other nodes'"):
        consensim.run(scenario("admm", peeker))


def test_a_method_must_draw_from_its_own_random_numbers():
    def noisy(nodes, own=True):
        random = nodes.random if own else np.random.default_rng()
        while True:
            yield nodes.broadcast(random.normal(size=(nodes.count, nodes.dimension)))
            yield nodes.sent()

    first, second = (consensim.run(scenario(noisy, trials=2)) for _ in range(2))
    assert_frame_equal(first.estimates, second.estimates)
    assert not np.array_equal(estimates(first, 0), estimates(first, 1))
    with pytest.raises(consensim.InputError, match="noisy does not repeat itself"):
        consensim.run(scenario({"type": noisy, "own": False}))


@pytest.mark.parametrize("keys, mode", [
    ({"network": TIMED | {"sync": "async", "compute": "1ms"}}, "async"),
    ({"network": {"sync": {"type": "deadline", "period": "5ms"}}}, "deadline"),
    ({"network": {"sync": "local", "loss": 0.1, "retransmit": "1ms"}}, "local"),
    ({"network": {"sync": "local"}, "record": {"events": 10}}, "record.events"),
])
def test_modes_that_call_nodes_one_at_a_time_are_refused_by_name(keys, mode):
    with pytest.raises(consensim.InputError, match=f"py_extra updates all nodes at once.*{mode}"):
        consensim.run(scenario(twins.py_extra, **keys))


def faulty(nodes, fault=""):
    x = nodes.zeros()
    while True:
        if fault == "no broadcast":
            yield x
        yield nodes.broadcast(x[:, :2] if fault == "shape" else x)
        if fault == "raise" and nodes.iteration == 5:
            raise KeyError("lost")
        if fault == "two broadcasts":
            yield nodes.broadcast(x)
        if fault == "return":
            return
        yield x[0] if fault == "estimate" else x


@pytest.mark.parametrize("fault, words", [
    ("raise", r'(?s)Traceback.*test_methods.py", line \d+, in faulty.*KeyError: .lost.'),
    ("shape", r"a message must have the shape \(12, 5\), but has the shape \(12, 2\)"),
    ("estimate", r"test_methods.py, line \d+: the estimate .* shape \(5,\)"),
    ("no broadcast", r"line \d+: expected `yield nodes.broadcast"),
    ("two broadcasts", "yield the estimate first"),
    ("return", "the method returned"),
])
def test_a_fault_fails_only_its_own_run(fault, words):
    with pytest.warns(UserWarning) as warned:
        runs = consensim.run(scenario({"type": faulty, "fault": fault}, DGD)).runs
    assert list(runs.status) == ["failed", "iteration_limit"]
    assert runs.reason[:1].str.contains(words).all()
    assert "1 of 2 runs failed" in str(warned[-1].message)


def test_nodes_are_of_no_use_after_their_run():
    kept = []

    def keeper(nodes):
        kept.append(nodes)
        yield from faulty(nodes)

    consensim.run(scenario(keeper))
    with pytest.raises(ValueError, match="while it runs"):
        kept[0].zeros()


def test_the_command_takes_a_python_plugin(tmp_path):
    file = saved(tmp_path, scenario("nids", stop={"error": 1e-8}))
    ran = command("run", file, "--plugin", ROOT / "examples/nids.py", "--out", tmp_path / "out")
    assert (ran.returncode, "nids" in ran.stdout) == (0, True), ran.stderr
    assert list(consensim.load(tmp_path / "out").runs.status) == ["converged"]
    assert "step_size" in command("list", "nids", "--plugin", ROOT / "examples/nids.py").stdout

    (tmp_path / "bad.py").write_text("import consensim\n1 / 0\n")
    ran = command("check", file, "--plugin", "bad.py", cwd=tmp_path)
    assert ran.returncode == 2
    assert ran.stderr.startswith("error: --plugin bad.py: line 2: ZeroDivisionError")


SOURCE = """
import numpy as np
import consensim

SHIFT = np.array([0.0])

def pull(x):
    return 0.5 * x + SHIFT

@consensim.method
def own(nodes, factor=1.0):
    while True:
        yield nodes.broadcast(pull(nodes.gradient(nodes.zeros())))
        yield factor * nodes.sent()
"""


@pytest.mark.parametrize("old, new, to_do", [
    ("import consensim", "import consensim  # a comment\n", 0),
    ("yield factor *", "yield factor +", 1),
    ("0.5", "0.25", 1),
    ("[0.0]", "[1.0]", 1),
    ("consensim.method", "consensim.method(messages='changes')", 1),
])
def test_changed_source_invalidates_only_that_methods_runs(tmp_path, old, new, to_do):
    file = saved(tmp_path, scenario("own", DGD))
    for source in (SOURCE, SOURCE.replace(old, new)):
        (tmp_path / "own.py").write_text(source)
        ran = command("run", file, "--plugin", "own.py", cwd=tmp_path)
    assert f"; {to_do} to do" in ran.stderr
