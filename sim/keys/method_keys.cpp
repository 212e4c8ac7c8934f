// The keys that a method gets from the engine, and where they or the method do not fit.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/sim/node.hpp>
#include <consensim/sim/nodes/walk.hpp>
#include <consensim/sim/simulate.hpp>
#include <consensim/topologies/iteration_graph.hpp>

namespace consensim {
namespace {

bool declares(const Method& method, std::string_view key) {
  return std::ranges::any_of(method.declaration.parameters,
                             [&](const Parameter& own) { return same_name(own.name, key); });
}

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

void detail::add_engine_keys(Method& method) {
  std::vector<Parameter>& parameters = method.declaration.parameters;
  method.takes_mixing = method.layout.weights != Weights::unit && !declares(method, "mixing");
  if (method.takes_mixing) parameters.push_back(mixing_parameter());
  if (method.knows.tree) {
    parameters.push_back(parameter("server", types::integer(0, limits::nodes),
                                   "The node at the root of the spanning tree.")
                             .or_else(0));
  }
  if (const std::string known = describe(method.knows); !known.empty()) {
    method.declaration.help += " Its nodes must know " + known + " beforehand.";
  }
}

std::string describe(const Knows& knows) {
  std::vector<std::string> facts;
  if (knows.spectrum) facts.emplace_back("the ends of the graph's spectrum");
  if (knows.curvature) facts.emplace_back("the costs' smoothness and convexity");
  if (knows.tree) facts.emplace_back("a spanning tree");
  return facts.empty() ? "" : list_of(facts, "and");
}

Mixing mixing_of(const Method& method, const Settings& settings) {
  if (method.layout.weights == Weights::unit) return Mixing::unit;
  return method.takes_mixing ? read_mixing(settings) : Mixing::metropolis;
}

std::string objection(const Method& method, const Settings& settings, const Topology& topology,
                      const Network& network) {
  const Needs needs = method.needs(settings);
  if (needs.delivery && network.lossy() && !network.retransmit) {
    return "needs every message to arrive, which takes network.retransmit here";
  }
  return objection_to_graph(method, needs.graphs, topology, network);
}

Notes warnings_about(const Method& method, const Network& network) {
  const bool resent =
      network.sync == Sync::local || (network.retransmit && network.sync != Sync::barrier);
  const bool drops =
      (network.links_fail() && !network.retransmit) || (network.crashes.any() && !resent);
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
  warn_if(drops, Messages::changes,
          "its messages add up at the receiver, so one that is lost for good biases the method "
          "from then on");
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
