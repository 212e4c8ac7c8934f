"""Uses each public name and keyword of the package, and prints what printed.txt holds."""

import networkx
import numpy as np

import consensim

COUNTS = ["algorithm", "status", "iterations", "broadcasts", "messages", "bits", "time_s",
          "gradient_rows", "solves", "flops"]


@consensim.method
def censored(nodes, penalty, threshold):
    dual = nodes.zeros()
    while True:
        v = penalty * (dual - nodes.total_weight * nodes.sent() - nodes.neighbour_sum())
        x = nodes.solve(v=v, s=2 * penalty * nodes.degree)
        moved = np.linalg.norm(x - nodes.sent(), axis=1)
        yield nodes.broadcast(x, where=moved >= threshold(nodes.iteration))
        dual += nodes.disagreement()
        yield x


@consensim.method(weights="metropolis", messages="changes", smooth=True)
def compressed(nodes, step_size, gossip_step, compressor):
    x = nodes.zeros()
    while True:
        x -= step_size * nodes.gradient(x=x)
        q, bits = compressor(x - nodes.sent(part=0))
        yield nodes.broadcast(q, bits=bits)
        x -= gossip_step * nodes.disagreement(part=0)
        yield x


@consensim.method(name="pushed", messages="shares", parts=1, scalars=1, graphs="any")
def push_sum(nodes, step_size: consensim.Schedule):
    x, u, w = nodes.zeros(), nodes.zeros(), 1
    while True:
        share = 1 / (nodes.out_degree + 1)
        u = u - step_size(nodes.iteration) * nodes.gradient(x)
        yield nodes.broadcast(share * u, share * w)
        u, w = (nodes.sent(part) + nodes.neighbour_sum(part=part) for part in (0, 1))
        x = u / w
        yield x


@consensim.method(weights="metropolis", exchanges=2, knows=("spectrum", "curvature"))
def informed(nodes, reach=consensim.tuned(0.5, span=10, fraction=True), chance=0.5):
    step = reach * nodes.spectrum[0] / nodes.curvature[1]
    x = np.zeros((nodes.count, nodes.dimension))
    while True:
        x = nodes.prox(v=x - step * nodes.gradient(x), step=step)
        nodes.add_flops(2 * nodes.dimension)
        for _ in range(2):
            header = 8 * (nodes.random.random() < chance)
            yield nodes.broadcast(x, bits=nodes.real_bits * nodes.dimension + header)
            x = nodes.mixed(part=0)
        yield x


@consensim.cost
def huber(x, X, y, delta=1.0):
    miss = X @ x - y
    slope = np.clip(miss, -delta, delta)
    return slope @ (miss - slope / 2), X.T @ slope


@consensim.cost(name="hinge", targets="signs", sparse=True)
class SquaredHinge:
    def __init__(self, features, classes, margin=1.0):
        self.dimension, self.row_flops, self.margin = features, 4 * features, margin

    def evaluate(self, x, X, y):
        short = np.maximum(self.margin - y * (X @ x), 0)
        return short @ short / 2, -X.T @ (y * short)

    def start(self, random):
        return np.full(self.dimension, 0.1)

    def predict(self, x, X):
        return np.where(X @ x > 0, 1, -1)


graph = networkx.wheel_graph(6)
for a, b, link in graph.edges(data=True):
    link.update(latency=f"{1 + a + b}ms", bandwidth="1Mbps")
X = np.sin(np.arange(144).reshape(48, 3) ** 2)
y = X @ [1, -2, 3]
study = {
    "topology": graph,
    "problem": {"type": "least_squares", "l2": 0.5, "data": (X, y)},
    "network": {"delay": {"type": "exponential", "mean": "2ms"}},
    "algorithms": [{"type": "extra", "step_size": 0.05}],
    "stop": {"error": 1e-3, "iterations": 60},
}


def show(results):
    print(results.runs[COUNTS].to_csv(index=False, header=False, float_format="%.9f"), end="")


results = consensim.run(study | {"algorithms": [
    {"type": censored, "penalty": 1, "threshold": 0.01},
    {"type": compressed, "step_size": 0.02, "gossip_step": 0.5, "compressor": "sign"},
    {"type": "pushed", "step_size": 0.02},
    {"type": informed, "reach": 0.9, "chance": 1.0},
]}, out="kept", jobs=1, plugins=[push_sum], progress=False)
show(results)

loaded = consensim.load(folder=results.folder)
print(isinstance(loaded, consensim.Results), list(loaded.summary.converged),
      loaded.estimates.groupby("algorithm").size().to_dict(),
      loaded.traces.groupby("algorithm").messages.max().to_dict(), "<html" in loaded.report)
print([len(axes.lines) > 0 for axes in loaded.plot("messages", "bits", y="error", ax=None).axes])

show(consensim.run(scenario=study | {
    "topology": networkx.to_numpy_array(graph),
    "problem": {"type": huber, "delta": 0.5, "data": [(X[i::6], y[i::6]) for i in range(6)]},
    "stop": {"metric": "gradient_norm", "error": 1e-2, "iterations": 300}}))
show(consensim.run(study | {
    "topology": {"graph": graph},
    "problem": {"type": SquaredHinge, "data": {"arrays": (X, y > 0), "test": (X, y > 0)}},
    "stop": {"metric": "test_error", "error": 0.05, "iterations": 300}}))
print(list(consensim.run(study | {"algorithms": [informed], "stop": {"error": 0.1}}).runs.status))

try:
    consensim.run(study | {"trails": 2})
except consensim.InputError as error:
    print(isinstance(error, ValueError), "trails" in str(error))
