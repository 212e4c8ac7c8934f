// Gradient descent in which a node works in iteration k only with probability p = 1 - r^k. Working
// nodes send x, and mix with the neighbours that worked too:
//
//   x = prox_{b h}(x + (1 - laziness) sum_{working j} w_ij (x_j - x_i) - b grad g(x)),  b = a / p
//
// Source: a baseline that the event-triggered LALM paper names without stating; our reading.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct IdlingDgd {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .one_by_one = true};

  static Declaration declare() {
    Type below_one = types::probability();
    below_one.excludes_high = true;
    return {
        "idling_dgd",
        "Gradient descent in which nodes idle at random, less and less often.",
        {step_size_parameter(inexact_step),
         parameter("idle_ratio", below_one, "A node idles in iteration k with chance idle_ratio^k.")
             .tuned({[](const Scales&) { return 0.95; }, 100}),
         parameter("laziness", below_one,
                   "The share of each link's weight that stays with the node.")
             .or_else(0)
             .tuned({[](const Scales&) { return 0.1; }, 100})}};
  }

  struct State {
    Vector x;
  };

  explicit IdlingDgd(const Settings& settings)
      : step(settings["step_size"]),
        idling(Schedule::geometric(settings["idle_ratio"].real())),
        mixing(1 - settings["laziness"].real()) {}

  void compute(Sender& node, State state) const {
    if (node.random().uniform() < idling(node.iteration())) return node.idle();
    node.broadcast(state.x);
  }

  void absorb(Receiver& node, State state) const {
    if (!node.has_sent()) return;
    const double b = step(node.iteration()) / (1 - idling(node.iteration()));
    Vector next = node.scratch() = state.x - b * node.gradient(state.x);
    for (NodeId j = 0; j < node.degree(); ++j) {
      if (node.fresh(j)) next += mixing * node.weight(j) * (node.message(j) - state.x);
    }
    state.x = node.prox(next, b);
  }

  Schedule step;
  Schedule idling;
  double mixing;
};

}  // namespace

Method methods::idling_dgd() { return round_method<IdlingDgd>(); }

}  // namespace consensim
