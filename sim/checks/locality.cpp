#include <algorithm>
#include <bit>
#include <functional>
#include <optional>

#include <fmt/format.h>

#include <consensim/core/numbers/denormals.hpp>
#include <consensim/sim/checks/locality.hpp>
#include <consensim/sim/nodes/round_nodes.hpp>
#include <consensim/sim/nodes/run_knowledge.hpp>

namespace consensim {
namespace {

using NodeSet = std::function<bool(NodeId)>;

// Each node is pulled towards a random point of its own, and a changed node towards another.
// Gradients are bounded, so that no step size makes the numbers overflow, which would hide a
// difference.
class RandomPulls final : public Costs {
 public:
  RandomPulls(int dimension, const NodeSet& changed) : dimension_(dimension), changed_(changed) {}

  Work gradient(NodeId node, const double* x, double* out) override {
    return fill(node, out,
                [&](int j, double point) { return std::clamp(x[j] - point, -3.0, 3.0); });
  }
  Work prox(NodeId node, const double* v, double /*step*/, double* out) override {
    return fill(node, out, [&](int j, double point) { return 0.9 * v[j] + 0.1 * point; });
  }
  Work solve(NodeId node, const double* v, double s, double* out) override {
    return fill(node, out, [&](int j, double point) { return (point - v[j]) / (1 + s); });
  }

 private:
  Work fill(NodeId node, double* out, auto coordinate) const {
    const Stream points = Stream().child(changed_(node) ? "changed" : "data").child(node);
    for (int j = 0; j < dimension_; ++j) out[j] = coordinate(j, 4 * points.uniform(j) - 2);
    return {};
  }

  int dimension_;
  const NodeSet& changed_;
};

std::uint64_t hash_of(const double* numbers, std::size_t count, std::uint64_t hash) {
  for (std::size_t i = 0; i < count; ++i) {
    hash = Stream(hash).bits(std::bit_cast<std::uint64_t>(numbers[i]));
  }
  return hash;
}

std::uint64_t hash_of_sent(const Outbox& outbox, NodeId node) {
  std::uint64_t hash = outbox.payloads()[node];
  outbox.for_each_transmission(
      node, false, [&](LinkSet links, std::int64_t bits, const double* sent) {
        hash = hash_of(sent, outbox.values().stride(), Stream(hash + links.first).bits(bits));
      });
  return hash;
}

struct Conduct {
  // For each exchange and then each node, a hash of its estimate and of what it sent.
  std::vector<std::uint64_t> hashes;
  bool sends = false;

  bool operator==(const Conduct&) const = default;
};

bool no_node(NodeId /*node*/) { return false; }

// Some nodes have other data than usual, and some hear other messages.
Conduct conduct_of(const Setup& setup, std::size_t exchanges, const NodeSet& other_data,
                   const NodeSet& other_messages) {
  const Topology& topology = setup.topology;
  const int dimension = setup.problem.dimension();
  RandomPulls costs(dimension, other_data);
  const auto behaviour = setup.method.make(setup.experiment.settings, RunKnowledge(setup));
  RoundNodes nodes(setup, static_cast<detail::RoundBehaviour&>(*behaviour), false);
  nodes.replace_costs(costs);

  // In place of any message, a node hears one of these.
  Rows noise(2, nodes.outbox().values().dimension());
  for (int j = 0; j < 2 * noise.dimension(); ++j) noise.data()[j] = Stream().uniform(j);
  std::vector<std::uint32_t> rows;
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    rows.insert(rows.end(), topology.degree(node), other_messages(node) ? 1 : 0);
  }
  const std::vector<std::uint32_t> fresh(topology.links(), 1);

  Conduct conduct;
  Exchange exchange = nodes.timetable().first();
  for (std::size_t i = 0; i < exchanges; ++i, exchange = nodes.timetable().after(exchange)) {
    nodes.compute(0, topology.nodes(), exchange);
    nodes.listen(0, topology.nodes(), {noise.data(), rows.data(), fresh.data()});
    nodes.absorb(0, topology.nodes(), exchange);
    for (NodeId node = 0; node < topology.nodes(); ++node) {
      const std::uint64_t sent = hash_of_sent(nodes.outbox(), node);
      conduct.hashes.push_back(hash_of(nodes.states()[node], dimension, sent));
      // What is sent last is not always read until the next exchange.
      conduct.sends |= nodes.outbox().sent(node) && 2 * i < exchanges;
    }
  }
  return conduct;
}

// The first place in which the two differ at a node that was not changed.
std::optional<std::size_t> first_leak(const Conduct& before, const Conduct& after, NodeId nodes,
                                      const NodeSet& changed) {
  for (std::size_t i = 0; i < before.hashes.size(); ++i) {
    if (before.hashes[i] != after.hashes[i] && !changed(i % nodes)) return i;
  }
  return std::nullopt;
}

// One node, and then halves by each binary digit. For any two nodes, some half has only the first.
std::vector<NodeSet> sets_to_change(NodeId nodes) {
  std::vector<NodeSet> sets{[](NodeId node) { return node == 0; }};
  for (std::uint64_t digit = 1; digit < nodes; digit *= 2) {
    sets.emplace_back([digit](NodeId node) { return (node & digit) == 0; });
    sets.emplace_back([digit](NodeId node) { return (node & digit) != 0; });
  }
  return sets;
}

// Long enough to catch what a method does only now and then, unless exchanges are dear.
std::size_t exchanges_for(const Experiment& experiment, std::size_t runs) {
  const Topology& topology = experiment.topology;
  const double rows = experiment.method.rounds.one_by_one ? topology.links() : topology.nodes();
  const double numbers = (experiment.problem.dimension() + 10.0) * rows * static_cast<double>(runs);
  return static_cast<std::size_t>(std::clamp(1e7 / numbers, 4.0, 120.0));
}

}  // namespace

bool ignores_messages(const Experiment& experiment) {
  if (experiment.method.shape != Shape::rounds) return false;
  const NoDenormals no_denormals;
  const RunOptions options{.trial = Stream()};
  const Setup setup{experiment, options};
  const std::size_t exchanges = exchanges_for(experiment, 2);
  const Conduct usual = conduct_of(setup, exchanges, no_node, no_node);
  return usual.sends && conduct_of(setup, exchanges, no_node, std::not_fn(no_node)) == usual;
}

std::string objection_to_peeking(const Experiment& experiment) {
  if (!experiment.method.together) return "";
  const NoDenormals no_denormals;
  const RunOptions options{.trial = Stream()};
  const Setup setup{experiment, options};
  const NodeId nodes = experiment.topology.nodes();
  const std::vector<NodeSet> sets = sets_to_change(nodes);
  const std::size_t exchanges = exchanges_for(experiment, sets.size());
  const Conduct usual = conduct_of(setup, exchanges, no_node, no_node);
  for (const NodeSet& changed : sets) {
    const auto leak =
        first_leak(usual, conduct_of(setup, exchanges, changed, changed), nodes, changed);
    if (!leak) continue;
    if (conduct_of(setup, exchanges, no_node, no_node) != usual) {
      return "does not repeat itself: it must draw from its nodes' own random numbers, and keep "
             "nothing from one run to the next";
    }
    return fmt::format(
        "reads other nodes' rows: when only {} changed, node {} changed too in exchange {}, though "
        "no message had reached it",
        &changed == &sets.front() ? "the data of node " + experiment.topology.name(0)
                                  : "other nodes' data",
        experiment.topology.name(*leak % nodes), *leak / nodes + 1);
  }
  return "";
}

}  // namespace consensim
