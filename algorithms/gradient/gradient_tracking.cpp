// Gradient tracking, with step a and the Metropolis mixing W. y starts at grad g(0):
//
//   send x and y in one message
//   x' = W x - a y
//   y  = W y + grad g(x') - grad g(x)
//
// Source: the usual form of the method, also known as DIGing.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct GradientTracking {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .parts = 2};
  static Needs needs(const Settings& /*settings*/) {
    return {.smooth = true, .graphs = Graphs::balanced};
  }

  static Declaration declare() {
    return {
        "gradient_tracking",
        "Nodes track the mean gradient too: exact, for smooth costs, in messages twice the size.",
        {step_size_parameter(tracking_step)}};
  }

  struct State {
    Vector x;
    Vector y;
    Vector gradient;  // at x
  };

  explicit GradientTracking(const Settings& settings) : step(settings["step_size"]) {}

  void start(Node& node, State state) const { state.y = state.gradient = node.gradient(state.x); }

  void compute(Sender& node, State state) const { node.broadcast(state.x, state.y); }

  void absorb(Receiver& node, State state) const {
    state.x -= node.disagreement(0) + step(node.iteration()) * state.y;
    const Vector gradient = node.gradient(state.x);
    state.y += gradient - state.gradient - node.disagreement(1);
    state.gradient = gradient;
  }

  Schedule step;
};

}  // namespace

Method methods::gradient_tracking() { return round_method<GradientTracking>(); }

}  // namespace consensim
