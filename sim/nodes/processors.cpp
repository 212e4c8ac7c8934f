#include <cmath>
#include <numeric>

#include <consensim/sim/nodes/processors.hpp>

namespace consensim {
namespace {

// The start of a shuffle, so that a larger fraction keeps the stragglers of a smaller one.
std::vector<bool> choose_stragglers(NodeId nodes, double fraction, Stream stream) {
  const auto count = static_cast<NodeId>(std::floor(fraction * nodes + 0.5));
  if (count == 0) return {};
  std::vector<NodeId> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  std::vector<bool> slow(nodes);
  Random random(stream);
  for (NodeId i = 0; i < count; ++i) {
    std::swap(order[i], order[i + random.below(nodes - i)]);
    slow[order[i]] = true;
  }
  return slow;
}

}  // namespace

Processors::Processors(const Setup& setup, const Network& network)
    : network_(network),
      priced_(network.work.any()),
      computes_(setup.noise("compute")),
      stragglers_(choose_stragglers(setup.topology.nodes(), network.straggler_fraction,
                                    setup.options.trial.child("stragglers"))),
      speeds_(network.work.speed.draw(setup.topology.nodes(), setup.options.trial.child("speed"))) {
  const std::optional<double> compute = network.compute.constant();
  if (compute && network.compute_by_node.empty() && (stragglers_.empty() || *compute == 0)) {
    fixed_compute_ = round_to_time(*compute);
  }
}

Time Processors::varying_compute(NodeId node, std::uint64_t draw) const {
  return rounded_for(node, network_.compute_by_node.empty()
                               ? network_.compute.sample(computes_.child(draw).bits(node))
                               : static_cast<double>(network_.compute_by_node[node]));
}

Time Processors::add_prices(NodeId node, const Work& work) const {
  const WorkPrices& prices = network_.work;
  double usual = static_cast<double>(work.gradient_rows) * prices.row +
                 static_cast<double>(work.solves) * prices.solve;
  if (!speeds_.empty() && work.flops > 0) {
    usual += static_cast<double>(work.flops) * 1e9 / speeds_[node];
  }
  return rounded_for(node, usual);
}

Time Processors::rounded_for(NodeId node, double usual) const {
  const bool slow = !stragglers_.empty() && stragglers_[node];
  return round_to_time(slow ? usual * network_.straggler_slowdown : usual);
}

}  // namespace consensim
