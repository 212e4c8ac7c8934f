// Gradient push, with step a. B gives a node and each of its receivers an equal share of its value,
// so the weights w, from 1, undo what the graph's imbalance does to u:
//
//   u = B (u - a G(x));  w = B w;  x = u / w
//
// With a constant step it stops short of the optimum.
//
// Source: Nedic and Olshevsky, "Distributed Optimization over Time-Varying Directed Graphs".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct PushSum {
  static constexpr RoundTraits traits{
      .messages = Messages::shares, .asynchronous = true, .scalars = 1};
  static constexpr bool takes_optimizer = true;
  static Needs needs(const Settings& /*settings*/) {
    return {.smooth = true, .graphs = Graphs::any};
  }

  static Declaration declare() {
    return {"push_sum",
            "Gradient descent for any directed or changing graph; inexact with a constant step.",
            {step_size_parameter(inexact_step)}};
  }

  struct State {
    Vector x;
    Vector u;
    ScalarRef w;
  };

  explicit PushSum(const Settings& settings) : step(settings["step_size"]) {}

  void start(Node& /*node*/, State state) const { state.w = 1; }

  void compute(Sender& node, State state) const {
    const double share = 1.0 / (node.out_degree() + 1);
    node.broadcast(share * (state.u - step(node.iteration()) * node.gradient(state.x)),
                   share * state.w);
  }

  void absorb(Receiver& node, State state) const {
    state.u = node.sent() + node.neighbour_sum();
    state.w = node.sent_scalar() + node.neighbour_scalar_sum();
    state.x = state.u / state.w;
  }

  Schedule step;
};

}  // namespace

Method methods::push_sum() { return round_method<PushSum>(); }

}  // namespace consensim
