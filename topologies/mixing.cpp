#include <cmath>

#include <fmt/format.h>

#include <consensim/topologies/blueprints/components.hpp>
#include <consensim/topologies/mixing.hpp>

namespace consensim {
namespace {

// In the order of their enumeration.
std::vector<std::string> mixing_names() {
  return {"metropolis", "lazy", "max_degree", "best_constant", "given"};
}

std::string flaw_of_given(const Topology& topology) {
  const std::span<const double> weights = topology.own_weights();
  if (weights.empty()) return "it needs a graph whose every edge has a \"weight\"";
  Blueprint mixed{.nodes = topology.nodes()};
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    double total = 0;
    for (LinkId link = topology.first_link(node); link < topology.first_link(node + 1); ++link) {
      if (!std::isfinite(weights[link])) {
        return fmt::format("the edge between nodes {} and {} must have one weight, both ways",
                           topology.name(node), topology.name(topology.receiver(link)));
      }
      total += weights[link];
      if (weights[link] != 0) mixed.edges.push_back({node, topology.receiver(link)});
    }
    // Weights that were kept in single precision add up to a little more.
    if (total > 1 + 1e-6) {
      return fmt::format("the weights of node {} add up to {}, which leaves its own negative",
                         topology.name(node), total);
    }
  }
  return Components(mixed).connected() ? "" : "its edges of weight 0 cut the graph apart";
}

}  // namespace

Parameter mixing_parameter() {
  return parameter("mixing", types::choice(mixing_names()),
                   "The weights of the links; metropolis if left out.")
      .optional();
}

Mixing read_mixing(const Settings& settings) {
  if (!settings.has("mixing")) return Mixing::metropolis;
  const std::vector<std::string> names = mixing_names();
  return static_cast<Mixing>(std::ranges::find(names, settings["mixing"].text()) - names.begin());
}

std::string mixing_flaw(const Topology& topology, Mixing rule) {
  if (rule != Mixing::best_constant && rule != Mixing::given) return "";
  if (!topology.plain()) return "it needs an undirected graph that does not change";
  return rule == Mixing::given ? flaw_of_given(topology) : "";
}

std::vector<double> mixing_weights(const Topology& topology, Mixing rule) {
  if (rule == Mixing::given) return {topology.own_weights().begin(), topology.own_weights().end()};
  std::vector<double> weights;
  if (rule == Mixing::unit) return weights;
  if (rule == Mixing::best_constant) {
    weights.assign(topology.links(), topology.remembered("best constant", [&] {
      return 2 / (laplacian_connectivity(topology).value + laplacian_largest(topology).value);
    }));
    return weights;
  }
  NodeId largest = 0;
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    largest = std::max(largest, topology.degree(node));
  }
  weights.reserve(topology.links());
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    for (const NodeId other : topology.neighbours(node)) {
      weights.push_back(
          weight_by_degrees(rule, topology.degree(node), topology.degree(other), largest));
    }
  }
  return weights;
}

Spectrum mixing_spectrum(const Topology& topology, Mixing rule) {
  const auto end = [&](const char* which, auto find) {
    return topology.remembered(
        fmt::format("{} end under rule {}", which, static_cast<int>(rule)),
        [&] { return find(topology, mixing_weights(topology, rule)).value; });
  };
  return {end("low", laplacian_connectivity), end("high", laplacian_largest)};
}

}  // namespace consensim
