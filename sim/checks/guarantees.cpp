#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <consensim/sim/checks/guarantees.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {
namespace {

class ExperimentFacts final : public InstanceFacts {
 public:
  explicit ExperimentFacts(const Experiment& experiment)
      : topology_(experiment.topology), problem_(experiment.problem) {}

  NodeId nodes() const override { return topology_.nodes(); }
  LinkId links() const override { return topology_.links(); }
  NodeId degree(NodeId node) const override { return topology_.degree(node); }
  NodeId most_hops_from(NodeId node) const override {
    return std::ranges::max(distances_from(topology_, node));
  }
  int dimension() const override { return problem_.dimension(); }
  bool equal_masses() const override {
    NodeId node = 1;
    while (node < nodes() && problem_.mass(node) == problem_.mass(0)) ++node;
    return node == nodes();
  }
  double convexity(NodeId node) const override { return problem_.curvature(node).least; }
  double smoothness(NodeId node) const override { return problem_.curvature(node).most; }
  double largest_eigenvalue(double weight, std::span<const double> diagonal) const override {
    return consensim::largest_eigenvalue(topology_, weight, diagonal);
  }

 private:
  const Topology& topology_;
  const Problem& problem_;
};

// The error when every node is this far from the optimum.
std::optional<double> error_at(double distance, const Problem& problem, Metric metric) {
  if (metric == Metric::rms || metric == Metric::max) return distance;
  if (metric != Metric::relative && metric != Metric::relative_squared) return std::nullopt;
  const double size = norm(problem.optimum());
  const double relative = size > 0 ? distance / size : distance * std::sqrt(problem.nodes());
  return metric == Metric::relative ? relative : relative * relative;
}

// A token method can reach the optimum only if the token meets every node's cost.
void check_walk(const Settings& walk, NodeId nodes, Notes& warnings) {
  if (!walk.value().is_list()) return;
  std::vector<bool> visited(nodes);
  for (const double node : walk.reals()) {
    if (node < nodes) visited[static_cast<NodeId>(node)] = true;
  }
  const auto missed = std::find(visited.begin(), visited.end(), false);
  if (missed == visited.end()) return;
  warnings.push_back(fmt::format("the walk never visits node {}, whose estimate stays at 0",
                                 missed - visited.begin()));
}

}  // namespace

Guarantees guarantees_of(const Experiment& experiment, Metric metric) {
  Theory theory = experiment.method.theory(experiment.settings, ExperimentFacts(experiment));
  Guarantees guarantees{std::move(theory.warnings)};
  if (theory.distance) {
    guarantees.error_bound = error_at(*theory.distance, experiment.problem, metric);
  }
  if (experiment.method.shape == Shape::token) {
    check_walk(experiment.settings["walk"], experiment.topology.nodes(), guarantees.warnings);
  }
  return guarantees;
}

}  // namespace consensim
