#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include <consensim/algorithms/local/federation.hpp>

namespace consensim {

std::vector<Parameter> Federation::parameters(std::vector<Parameter> own) {
  std::vector<Parameter> all{
      step_size_parameter(gradient_step), steps_parameter(),
      parameter("participation", up_to_one(),
                "The share of the nodes that is drawn for each round, rounded, and at least one. "
                "Below 1, every node must be the server's neighbour.")
          .or_else(1),
      parameter("weights", types::choice({"rows", "equal"}),
                "What a node counts for in the server's mean: its rows times the problem's "
                "`weight`, or the same as any other.")
          .or_else("rows"),
      parameter("server_step", types::positive(),
                "How far the server moves towards the mean of the nodes' models.")
          .or_else(1)
          .tuned({[](const Scales&) { return 1.0; }, 100})};
  std::ranges::move(own, std::back_inserter(all));
  return all;
}

Needs Federation::needs(const Settings& settings) {
  return {.smooth = true, .star = settings["participation"].real() < 1};
}

Theory Federation::theory(const Settings& settings, const InstanceFacts& facts) {
  const auto server = static_cast<NodeId>(settings["server"].integer());
  const NodeId hops = facts.most_hops_from(server);
  if (hops == 1) return {};
  return {
      {fmt::format("not every node is the server's neighbour, so sums and models are relayed "
                   "over up to {} hops",
                   hops)}};
}

Federation::Federation(const Settings& settings, const Knowledge& knowledge)
    : step(settings["step_size"]),
      steps(settings["steps"].integer()),
      server_step(settings["server_step"].real()),
      tree_(knowledge.tree()),
      server_(static_cast<NodeId>(settings["server"].integer())),
      shares_(knowledge.masses()),
      draws_(knowledge.shared_stream().child("participation")) {
  const auto nodes = static_cast<double>(shares_.size());
  const double mean = std::accumulate(shares_.begin(), shares_.end(), 0.0) / nodes;
  const bool equal = settings["weights"].text() == "equal";
  for (double& share : shares_) share = equal ? 1 : share / mean;
  drawn_ = static_cast<NodeId>(std::max(std::round(settings["participation"].real() * nodes), 1.0));
  if (samples() && tree_.height > 1) {
    settings["participation"].refuse("below 1, every node must be the server's neighbour");
  }
}

// The nodes are shuffled, and the first are drawn. In each pass places pair off, and each pair
// swaps on a coin, so one node's place can be followed without those of the others.
bool Federation::is_drawn(NodeId node, std::int64_t iteration) const {
  if (!samples()) return true;
  const std::uint64_t nodes = shares_.size();
  const Stream round = draws_.child(iteration);
  std::uint64_t place = node;
  constexpr int passes = 32;  // each halves the chance that a node has not moved at random
  for (int pass = 0; pass < passes; ++pass) {
    const Stream coins = round.child(pass);
    const std::uint64_t sum = Random(coins).below(nodes);
    const std::uint64_t partner = sum >= place ? sum - place : sum + nodes - place;
    if (coins.uniform(1 + std::max(place, partner)) < 0.5) place = partner;
  }
  return place < drawn_;
}

bool Federation::due(const LinkAt& link) const {
  const bool up = goes_up(link.exchange);
  const auto [child, parent] = up ? std::pair(link.from, link.to) : std::pair(link.to, link.from);
  if (tree_.parent[child] != parent) return false;
  if (samples()) return is_drawn(child, link.iteration);
  return tree_.depth[child] ==
         (up ? tree_.height - link.exchange : link.exchange - tree_.height + 1);
}

bool Federation::trains(Sender& node, ScalarRef has_model) const {
  if (node.exchange() != working_exchange()) return false;
  if (!is_drawn(node.id(), node.iteration())) {
    node.idle();
    return false;
  }
  // All start from the same model. A node that is seldom drawn has no use for its last one.
  if (node.iteration() == 1 && !samples()) has_model = 1;
  const bool ready = has_model != 0 || node.id() == server_;
  if (samples()) has_model = 0;
  return ready;
}

}  // namespace consensim
