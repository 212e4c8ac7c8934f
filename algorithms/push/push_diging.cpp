// Push-DIGing, with step a. B gives a node and each of its receivers an equal share of its value.
// The weight w starts at 1, and y, which tracks the gradient, at G(0):
//
//   u = B (u - a y);  w = B w;  x = u / w
//   y = B y + G(new x) - G(old x)
//
// Source: Nedic, Olshevsky and Shi, "Achieving Geometric Convergence for Distributed Optimization
// over Time-Varying Graphs".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct PushDiging {
  static constexpr RoundTraits traits{.messages = Messages::shares, .parts = 2, .scalars = 1};
  static Needs needs(const Settings& /*settings*/) {
    return {.smooth = true, .graphs = Graphs::any};
  }

  static Declaration declare() {
    return {"push_diging",
            "Gradient tracking for any directed or changing graph, by push-sum: exact.",
            {step_size_parameter(tracking_step)}};
  }

  struct State {
    Vector x;
    Vector u;
    Vector y;
    Vector gradient;  // at x
    ScalarRef w;
  };

  explicit PushDiging(const Settings& settings) : step(settings["step_size"]) {}

  void start(Node& node, State state) const {
    state.w = 1;
    state.y = state.gradient = node.gradient(state.x);
  }

  void compute(Sender& node, State state) const {
    const double share = 1.0 / (node.out_degree() + 1);
    node.broadcast(share * (state.u - step(node.iteration()) * state.y), share * state.y,
                   share * state.w);
  }

  void absorb(Receiver& node, State state) const {
    state.u = node.sent(0) + node.neighbour_sum(0);
    state.w = node.sent_scalar() + node.neighbour_scalar_sum();
    state.x = state.u / state.w;
    const Vector gradient = node.gradient(state.x);
    state.y = node.sent(1) + node.neighbour_sum(1) + gradient - state.gradient;
    state.gradient = gradient;
  }

  Schedule step;
};

}  // namespace

Method methods::push_diging() { return round_method<PushDiging>(); }

}  // namespace consensim
