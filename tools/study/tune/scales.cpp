#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <consensim/core/numbers/rows.hpp>
#include <consensim/study/tune/scales.hpp>
#include <consensim/topologies/analysis.hpp>

namespace consensim {
namespace {

// A starting point needs no more than a sample of the nodes. Bounds are cheaper than probes.
constexpr NodeId probed_nodes = 8;
constexpr NodeId bounded_nodes = 256;
// As shares of the distance to the optimum: a step over which the curvature hardly changes, and a
// shorter one that does not cross a kink.
constexpr double short_step = 1e-3;
constexpr double tiny_step = 1e-6;
// The pull towards 0 that keeps a node's own minimiser finite, as a share of its smoothness, and
// where it has none.
constexpr double light_pull = 1.0 / 3;
constexpr double faint_pull = 1e-9;
// Of a usual run, in updates of each node.
constexpr double usual_length = 200;

std::vector<NodeId> sample_of(const Problem& problem, NodeId most) {
  std::vector<NodeId> sample;
  for (NodeId node = 0; node < problem.nodes(); node += 1 + (problem.nodes() - 1) / most) {
    sample.push_back(node);
  }
  return sample;
}

// Asks a few nodes about their costs near the optimum, where a run spends most of its iterations,
// or else at the start.
class CostProbe {
 public:
  CostProbe(const Problem& problem, bool at_optimum)
      : sample_(sample_of(problem, probed_nodes)),
        costs_(problem.costs()),
        vectors_(4, problem.dimension()),
        centre_(at_optimum ? problem.optimum() : std::as_const(vectors_)[zero]) {}

  double distance() const { return norm(centre_); }

  // The typical size of the nodes' own minimisers, lightly pulled towards 0.
  double own_distance(double pull) {
    return std::sqrt(mean_of([&](NodeId node) {
      costs_->solve(node, vectors_.data(zero), pull, vectors_.data(there));
      return squared_norm(vectors_[there]);
    }));
  }

  // Of the smooth part, over a short `step` in a random direction.
  double curvature(double step) {
    return mean_of([&](NodeId node) {
      const Stream signs = Stream().child(node);
      const int dimension = vectors_.dimension();
      const double each = step / std::sqrt(dimension);
      vectors_[moved] = centre_;
      for (int i = 0; i < dimension; ++i) {
        vectors_.data(moved)[i] += signs.uniform(i) < 0.5 ? each : -each;
      }
      costs_->gradient(node, centre_.data(), vectors_.data(here));
      costs_->gradient(node, vectors_.data(moved), vectors_.data(there));
      vectors_[there] -= vectors_[here];
      vectors_[moved] -= centre_;
      return dot(vectors_[there], vectors_[moved]) / (step * step);
    });
  }

  // How steep the part that is not smooth is.
  double slope(double step) {
    return mean_of([&](NodeId node) {
      costs_->prox(node, centre_.data(), step, vectors_.data(there));
      vectors_[there] -= centre_;
      return norm(vectors_[there]) / step;
    });
  }

 private:
  enum Row { zero, moved, here, there };

  double mean_of(auto measure) const {
    double total = 0;
    for (const NodeId node : sample_) total += measure(node);
    return total / static_cast<double>(sample_.size());
  }

  std::vector<NodeId> sample_;
  std::unique_ptr<Costs> costs_;
  Rows vectors_;
  ConstVector centre_;
};

}  // namespace

Scales scales_of(const Topology& topology, const Problem& problem, Metric metric) {
  const Spectrum spectrum = rough_spectrum(topology);
  Scales scales{.nodes = static_cast<double>(topology.nodes()),
                .degree = static_cast<double>(topology.links()) / topology.nodes(),
                .connectivity = spectrum.connectivity,
                .laplacian_max = spectrum.largest,
                .convexity = types::unbounded,
                .iterations = usual_length};
  for (const NodeId node : sample_of(problem, bounded_nodes)) {
    const Curvature curvature = problem.curvature(node);
    scales.smoothness = std::max(scales.smoothness, curvature.most);
    scales.convexity = std::min(scales.convexity, curvature.least);
  }

  CostProbe probe(problem, info_of(metric).needs_optimum);
  const double pull = scales.smoothness > 0 ? light_pull * scales.smoothness : faint_pull;
  scales.distance = std::max(probe.distance(), problem.solvable() ? probe.own_distance(pull) : 0);
  if (!(scales.distance > 0)) scales.distance = 1;
  scales.curvature = std::max(probe.curvature(short_step * scales.distance), 0.0);
  if (!problem.smooth()) {
    // Seen from afar, a kink curves by its slope over its distance.
    scales.curvature += probe.slope(tiny_step * scales.distance) / scales.distance;
  }
  if (!(scales.curvature > 0)) scales.curvature = std::max(pull, short_step / scales.distance);
  scales.smoothness = std::max(scales.smoothness, scales.curvature);
  return scales;
}

}  // namespace consensim
