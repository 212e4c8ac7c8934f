// The ends of a graph's spectrum.
//
// On a well-knit graph Lanczos converges on the matrix itself. On a long, thin one the eigenvalues
// crowd together at both ends and it does not; but that is the kind of graph whose matrix
// factorises cheaply, and an inverse spreads them apart.
#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/random.hpp>
#include <consensim/topologies/analysis/cholesky.hpp>

namespace consensim {
namespace {

using namespace spectrum;

constexpr int first_steps = 150;

// Some seconds' worth.
int steps_allowed(const Topology& topology) {
  const double work = 4.0 * topology.nodes() + topology.links();
  return static_cast<int>(std::clamp(5e9 / work, 1.0 * first_steps, 50'000.0));
}

Values noise(const Topology& topology) {
  Values values(topology.nodes());
  for (NodeId node = 0; node < topology.nodes(); ++node) {
    values[node] = Stream().uniform(node) - 0.5;
  }
  return values;
}

Eigenvalue connectivity_directly(const Topology& topology, Values start, int steps,
                                 std::span<const double> weights = {}) {
  const Eigenvalue found = lanczos(GraphMatrix{topology, -1, {}, weights}, std::move(start),
                                   {.steps = steps, .centred = true});
  return {-found.value, found.error};
}

// Close to the slowest mode of a long graph. The noise brings in modes that symmetry would hide.
Values slope(const Topology& topology) {
  Values values = noise(topology);
  const std::vector<NodeId> distances = distances_from_rim(topology);
  for (NodeId node = 0; node < topology.nodes(); ++node) values[node] += distances[node];
  return values;
}

// A shift is above every eigenvalue exactly when shift I - matrix factorises. The closer it is, the
// better the inverse separates the largest, so each round moves it to just above the last estimate.
Eigenvalue refine_largest(const GraphMatrix& matrix, const std::vector<int>& order,
                          Eigenvalue found) {
  const Topology& topology = matrix.topology;
  double margin = found.error;
  for (int round = 0; round < 8 && !found.accurate(); ++round) {
    const double shift = found.value + margin;
    GraphMatrix shifted{topology, -matrix.weight, Values(topology.nodes(), shift), matrix.by_link};
    for (std::size_t i = 0; i < matrix.diagonal.size(); ++i) {
      shifted.diagonal[i] -= matrix.diagonal[i];
    }
    const std::optional<Operator> inverse = invert(shifted, order);
    if (!inverse) {
      margin *= 10;
      continue;
    }
    const double tolerance = 1e-11 * std::abs(shift) / margin;
    const Eigenvalue top =
        lanczos(*inverse, noise(topology), {.steps = 60, .tolerance = tolerance});
    found = {shift - 1 / top.value, top.error / (top.value * (top.value + top.error))};
    margin = found.error;
  }
  return found;
}

Eigenvalue largest_of(const GraphMatrix& matrix) {
  const Topology& topology = matrix.topology;
  const Eigenvalue found = lanczos(matrix, noise(topology), {.steps = first_steps});
  if (found.accurate()) return found;
  if (const auto order = elimination_order(topology)) return refine_largest(matrix, *order, found);
  return lanczos(matrix, noise(topology), {.steps = steps_allowed(topology)});
}

}  // namespace

Eigenvalue laplacian_connectivity(const Topology& topology, std::span<const double> weights) {
  const Eigenvalue found = connectivity_directly(topology, noise(topology), first_steps, weights);
  if (found.accurate()) return found;
  const auto order = elimination_order(topology);
  if (!order) {
    return connectivity_directly(topology, slope(topology), steps_allowed(topology), weights);
  }
  // Tying one node to the ground makes the Laplacian invertible, and for an input whose mean is 0
  // changes the solution only by a constant.
  GraphMatrix grounded{topology, 1, Values(topology.nodes()), weights};
  grounded.diagonal[order->back()] = 1;
  const Eigenvalue top = lanczos(invert(grounded, *order).value(), noise(topology),
                                 {.steps = steps_allowed(topology), .centred = true});
  return {1 / top.value, top.error / (top.value * top.value)};
}

Eigenvalue laplacian_largest(const Topology& topology, std::span<const double> weights) {
  return largest_of({topology, 1, {}, weights});
}

Spectrum rough_spectrum(const Topology& topology) {
  // Small graphs can afford the steps that make the answer exact.
  const int steps = std::clamp(steps_allowed(topology) / 50, 60, 1000);
  return {connectivity_directly(topology, slope(topology), steps).value,
          lanczos(GraphMatrix{topology, 1}, noise(topology), {.steps = 20}).value};
}

double largest_eigenvalue(const Topology& topology, double weight,
                          std::span<const double> diagonal) {
  return largest_of({topology, weight, Values(diagonal.begin(), diagonal.end())}).value;
}

}  // namespace consensim
