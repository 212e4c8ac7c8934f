// Push-pull, with step a. R averages a node and its senders, and B gives a node and each of its
// receivers an equal share of its value. y, which tracks the gradient, starts at G(0):
//
//   x = R (x - a y)
//   y = B y + G(new x) - G(old x)
//
// Source: Pu, Shi, Xu and Nedic, "Push-Pull Gradient Methods for Distributed Optimization in
// Networks".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct PushPull {
  static constexpr RoundTraits traits{.messages = Messages::shares, .parts = 2};
  static Needs needs(const Settings& /*settings*/) {
    return {.smooth = true, .graphs = Graphs::any};
  }

  static Declaration declare() {
    return {"push_pull",
            "Nodes pull estimates and push gradients: exact on any directed or changing graph.",
            {step_size_parameter(tracking_step)}};
  }

  struct State {
    Vector x;
    Vector y;
    Vector gradient;  // at x
  };

  explicit PushPull(const Settings& settings) : step(settings["step_size"]) {}

  void start(Node& node, State state) const { state.y = state.gradient = node.gradient(state.x); }

  void compute(Sender& node, State state) const {
    node.broadcast(state.x - step(node.iteration()) * state.y, state.y / (node.out_degree() + 1));
  }

  void absorb(Receiver& node, State state) const {
    state.x = (node.sent(0) + node.neighbour_sum(0)) / (1 + node.total_weight());
    const Vector gradient = node.gradient(state.x);
    state.y = node.sent(1) + node.neighbour_sum(1) + gradient - state.gradient;
    state.gradient = gradient;
  }

  Schedule step;
};

}  // namespace

Method methods::push_pull() { return round_method<PushPull>(); }

}  // namespace consensim
