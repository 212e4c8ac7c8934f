#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/study/tune/scales.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {
namespace {

// A starting point needs no more than a sample of the nodes. Bounds are cheaper than probes.
constexpr NodeId probed_nodes = 8;
constexpr NodeId bounded_nodes = 256;
// As a share of the distance to the optimum: a step over which the curvature hardly changes.
constexpr double short_step = 1e-3;
// Of a usual run, in updates of each node.
constexpr double usual_length = 200;

NodeId stride_for(const Problem& problem, NodeId sample) {
  return 1 + (problem.nodes() - 1) / sample;
}

// Asks a few nodes for their gradients near the optimum, where a run spends most of its iterations,
// or else at the start.
void probe_costs(const Problem& problem, bool at_optimum, Scales& scales) {
  enum Row { centre, moved, here, there };
  Rows rows(4, problem.dimension());
  if (at_optimum) rows[centre] = problem.optimum();
  scales.distance = norm(rows[centre]);
  const auto costs = problem.costs();
  int probes = 0;
  for (NodeId node = 0; node < problem.nodes();
       node += stride_for(problem, probed_nodes), ++probes) {
    costs->gradient(node, rows.data(centre), rows.data(here));
    // The node's own minimiser is at least this far away.
    if (scales.smoothness > 0)
      scales.distance = std::max(scales.distance, norm(rows[here]) / scales.smoothness);
    const double each =
        short_step * (scales.distance > 0 ? scales.distance : 1) / std::sqrt(problem.dimension());
    const Stream signs = Stream().child(node);
    rows[moved] = rows[centre];
    for (int i = 0; i < problem.dimension(); ++i)
      rows.data(moved)[i] += signs.uniform(i) < 0.5 ? each : -each;
    costs->gradient(node, rows.data(moved), rows.data(there));
    rows[there] -= rows[here];
    rows[moved] -= rows[centre];
    scales.curvature += dot(rows[there], rows[moved]) / squared_norm(rows[moved]);
  }
  scales.curvature /= probes;
}

}  // namespace

Scales scales_of(const Topology& topology, const Problem& problem, Metric metric) {
  const Spectrum spectrum = rough_spectrum(topology);
  Scales scales{.nodes = static_cast<double>(topology.nodes()),
                .degree = static_cast<double>(topology.links()) / topology.nodes(),
                .connectivity = spectrum.connectivity,
                .laplacian_max = spectrum.largest,
                .convexity = types::unbounded,
                .iterations = usual_length};
  for (NodeId node = 0; node < problem.nodes(); node += stride_for(problem, bounded_nodes)) {
    const Curvature curvature = problem.curvature(node);
    scales.smoothness = std::max(scales.smoothness, curvature.most);
    scales.convexity = std::min(scales.convexity, curvature.least);
  }
  probe_costs(problem, info_of(metric).needs_optimum, scales);
  if (!(scales.distance > 0)) scales.distance = 1;
  // Gradients do not show a kink. Seen from afar, one of slope 1 curves by this much.
  if (!problem.smooth() || !(scales.curvature > 0)) {
    scales.curvature = std::max(1 / scales.distance, scales.curvature);
  }
  scales.smoothness = std::max(scales.smoothness, scales.curvature);
  return scales;
}

}  // namespace consensim
