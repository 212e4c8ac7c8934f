// Federated averaging over a spanning tree, with step a and K steps:
//
//   K times:  x -= a G(x)
//   level by level, deepest first:  send the parent the sum of x over this node and all below it
//   level by level, from the server:  x = the mean, which is sent on to the children
//
// Source: McMahan, Moore, Ramage, Hampson and Aguera y Arcas, "Communication-Efficient Learning of
// Deep Networks from Decentralized Data", with every node taking part in every round.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct FedAvg {
  static constexpr RoundTraits traits{.several_exchanges = true, .scheduled = true};
  static constexpr Knows knows{.tree = true};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {"fedavg",
            "Several gradient steps, then the exact mean through a server.",
            {step_size_parameter(gradient_step), steps_parameter()}};
  }

  struct State {
    Vector x;
    Vector sum;
  };

  FedAvg(const Settings& settings, const Knowledge& knowledge)
      : step(settings["step_size"]), steps(settings["steps"].integer()), tree(knowledge.tree()) {}

  int exchanges(std::int64_t /*iteration*/) const { return 2 * tree.height; }
  bool goes_up(int exchange) const { return exchange < tree.height; }
  bool due(const LinkAt& link) const {
    if (goes_up(link.exchange)) {
      return tree.parent[link.from] == link.to &&
             tree.depth[link.from] == tree.height - link.exchange;
    }
    return tree.parent[link.to] == link.from &&
           tree.depth[link.from] == link.exchange - tree.height;
  }

  void compute(Sender& node, State state) const {
    if (node.exchange() == 0) {
      const double a = step(node.iteration());
      node.repeat(steps, [&] { state.x -= a * node.gradient(state.x); });
      state.sum = state.x;
    }
    if (node.out_degree() > 0) node.broadcast(goes_up(node.exchange()) ? state.sum : state.x);
  }

  void absorb(Receiver& node, State state) const {
    if (node.total_weight() == 0) return;
    if (goes_up(node.exchange())) {
      state.sum += node.neighbour_sum();
      if (tree.depth[node.id()] == 0) state.x = state.sum / node.nodes();
    } else {
      state.x = node.neighbour_sum();
    }
  }

  Schedule step;
  std::int64_t steps;
  Knowledge::Tree tree;
};

}  // namespace

Method methods::fedavg() { return round_method<FedAvg>(); }

}  // namespace consensim
