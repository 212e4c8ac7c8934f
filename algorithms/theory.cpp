#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <consensim/algorithms/theory.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {
namespace {

// LALM is proven to converge when diag(eta - L_i) - beta * Laplacian is positive definite, with L_i
// the smoothness of node i's cost.
Theory lalm_theory(const Experiment& experiment) {
  const double eta = experiment.settings["proximal"].real();
  const double beta = experiment.settings["penalty"].real();
  std::vector<double> smoothness(experiment.topology.nodes());
  double row_bound = 0;
  for (NodeId node = 0; node < smoothness.size(); ++node) {
    smoothness[node] = experiment.problem.curvature(node).most;
    row_bound = std::max(row_bound, smoothness[node] + 2 * beta * experiment.topology.degree(node));
  }
  // Gershgorin's bound often settles it without an eigenvalue.
  if (eta > row_bound || eta > largest_eigenvalue(experiment.topology, beta, smoothness)) return {};
  return {
      .warnings = {"(proximal - L) I - penalty * Laplacian is not positive definite, so the "
                   "convergence theorem does not apply; a larger \"proximal\" would restore it"}};
}

// Theorems 2 and 3 of the quantised ADMM paper: at a fixed point the common value is within
// (1/2 + 2 c E / sum of the strong convexities) sqrt(dimension) resolution of the optimum.
Theory qc_admm_theory(const Experiment& experiment, Metric metric) {
  const Problem& problem = experiment.problem;
  double convexity = 0;
  for (NodeId node = 0; node < problem.nodes(); ++node) convexity += problem.curvature(node).least;
  if (convexity == 0 || metric == Metric::objective_gap) return {};
  const double pull =
      experiment.settings["penalty"].real() * experiment.topology.links() / convexity;
  const double distance =
      (0.5 + pull) * std::sqrt(problem.dimension()) * experiment.settings["resolution"].real();
  if (metric == Metric::rms || metric == Metric::max) return {.error_bound = distance};
  const double size = norm(problem.optimum());
  const double relative = size > 0 ? distance / size : distance * std::sqrt(problem.nodes());
  return {.error_bound = metric == Metric::relative ? relative : relative * relative};
}

// A token method can reach the optimum only if the token meets every node's cost.
Theory walk_theory(const Experiment& experiment) {
  const Settings walk = experiment.settings["walk"];
  if (!walk.value().is_list()) return {};
  std::vector<bool> visited(experiment.topology.nodes());
  for (const double node : walk.reals()) {
    if (node < experiment.topology.nodes()) visited[static_cast<NodeId>(node)] = true;
  }
  const auto missed = std::find(visited.begin(), visited.end(), false);
  if (missed == visited.end()) return {};
  return {.warnings = {fmt::format("the walk never visits node {}, whose estimate stays at 0",
                                   missed - visited.begin())}};
}

}  // namespace

Theory theory_of(const Experiment& experiment, Metric metric) {
  const std::string& name = experiment.method.declaration.name;
  if (name == "lalm" || name == "et_lalm") return lalm_theory(experiment);
  if (name == "qc_admm") return qc_admm_theory(experiment, metric);
  if (experiment.method.shape == Shape::token) return walk_theory(experiment);
  return {};
}

}  // namespace consensim
