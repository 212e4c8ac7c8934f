#include <fmt/format.h>

#include <consensim/sim/checks/objections.hpp>
#include <consensim/sim/engine/routes.hpp>
#include <consensim/sim/nodes/crashes.hpp>
#include <consensim/sim/nodes/walk.hpp>
#include <consensim/topologies/iteration_graph.hpp>

namespace consensim {
namespace {

std::string objection_to_graph(const Method& method, Graphs graphs, const Topology& topology,
                               const Network& network) {
  if (topology.plain()) return "";
  if (graphs == Graphs::plain || method.knows.spectrum || method.knows.tree ||
      method.rounds.turns || method.shape == Shape::events ||
      method.rounds.messages == Messages::changes) {
    return "needs an undirected graph that does not change";
  }
  if (topology.changes() && method.shape == Shape::token)
    return "needs a graph that does not change";
  if (topology.changes() && network.sync == Sync::async) {
    return "has no common iterations under \"async\", by which the graph could change";
  }
  const bool mixes = method.layout.weights != Weights::unit;
  if ((graphs == Graphs::balanced || mixes) && !is_balanced(topology)) {
    return "needs links that go both ways, or else every node to send to and hear from the same "
           "number";
  }
  return "";
}

}  // namespace

std::string objection(const Method& method, const Settings& settings, const Problem& problem) {
  const Needs needs = method.needs(settings);
  if (needs.smooth && !problem.smooth()) {
    return "needs smooth costs, with no l1, box or distance term";
  }
  if (needs.strongly_convex && !problem.solvable()) {
    return "needs strongly convex costs, which a custom cost is not known to be";
  }
  for (NodeId node = 0; needs.strongly_convex && node < problem.nodes(); ++node) {
    if (problem.curvature(node).least <= 0) {
      return fmt::format(
          "needs a strongly convex cost at every node, and that of node {} is not (problem.l2 "
          "would make it so)",
          node);
    }
  }
  return "";
}

std::string objection(const Method& method, const Network& network) {
  const bool unfit =
      network.sync == Sync::async && method.shape == Shape::rounds && !method.rounds.asynchronous;
  return unfit ? "needs rounds, so it cannot run under \"async\"" : "";
}

std::string objection(const Method& method, const Settings& settings, const Topology& topology,
                      const Network& network) {
  const Needs needs = method.needs(settings);
  if (needs.delivery && network.lossy() && !network.resends()) {
    return "needs every message to arrive, which takes network.retransmit here";
  }
  if (needs.star && topology.plain()) {
    const std::int64_t server = settings["server"].integer();
    if (server < topology.nodes() && topology.degree(server) + 1 < topology.nodes()) {
      return "draws the nodes that take part, so it needs every node to be the server's neighbour";
    }
  }
  return objection_to_graph(method, needs.graphs, topology, network);
}

std::string objection_to_mode(const Method& method, const Network& network,
                              const RunOptions& options) {
  if (!method.together) return "";
  const char* mode = nullptr;
  if (network.sync == Sync::async) {
    mode = "under \"async\"";
  } else if (network.sync == Sync::deadline) {
    mode = "under \"deadline\"";
  } else if (network.crashes.any()) {
    mode = "where nodes crash";
  } else if (network.sync == Sync::local && needs_events(network, options)) {
    mode =
        "under \"local\" with loss, outages, a medium that nodes compete for, record.events or "
        "--engine events";
  }
  return mode != nullptr ? fmt::format("updates all nodes at once, so it cannot run {}", mode) : "";
}

Notes warnings_about(const Method& method, const Network& network) {
  // The same words for every method, so that a study says them once.
  const bool in_general = network.loses_for_good() && method.shape != Shape::token &&
                          method.rounds.messages != Messages::addressed;
  const bool drops = (network.loses_for_good() && !in_general) ||
                     (network.crashes.any() && !resends_after_crashes(method, network));
  const bool late = network.sync == Sync::deadline || network.sync == Sync::async;
  Notes notes;
  const auto warn_if = [&](bool happens, Messages messages, const char* effect) {
    if (!happens || method.rounds.messages != messages) return;
    notes.push_back(fmt::format("{}: {}", method.declaration.name, effect));
  };
  warn_if(drops, Messages::shares,
          "a message that is lost for good takes its share of the mass with it, so the method may "
          "miss the optimum");
  warn_if(late, Messages::shares,
          "a node gives away most of its mass in each update, so the method can diverge when a "
          "message takes longer than one");
  warn_if(drops, method.rounds.cumulative ? method.rounds.messages : Messages::changes,
          "its messages add up at the receiver, so one that is lost for good biases the method "
          "from then on");
  if (in_general) {
    notes.emplace_back(
        R"(network: messages can be lost for good, which makes most methods, but not relaxed_admm, miss the optimum; to send them again, set network.retransmit, as in "10ms")");
  }
  return notes;
}

void check_fit(const Method& method, const Settings& settings, const Topology& topology) {
  if (method.shape == Shape::token) {
    [[maybe_unused]] const Walk checked(settings["walk"], topology, Stream());
  }
  if (method.knows.tree && settings["server"].integer() >= topology.nodes()) {
    settings["server"].refuse(fmt::format("nodes are numbered from 0 to {}", topology.nodes() - 1));
  }
  const std::string flaw = mixing_flaw(topology, mixing_of(method, settings));
  if (!flaw.empty()) settings["mixing"].refuse(flaw);
}

}  // namespace consensim
