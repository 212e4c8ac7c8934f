// EXTRA, and with a non-smooth cost PG-EXTRA, with step a and the Metropolis mixing W:
//
//   x' = prox_{a h}(W x - a grad g(x) + s)
//   s += (W x - x) / 2
//   send x'
//
// Source: a baseline that the Walk ADMM paper names without stating; this is our reading.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct Extra {
  static constexpr RoundTraits traits{.weights = Weights::metropolis};

  static Declaration declare() {
    return {"extra",
            "Gradient descent with a correction that makes it exact.",
            {step_size_parameter(gradient_step)}};
  }

  struct State {
    Vector x;
    Vector s;
  };

  explicit Extra(const Settings& settings) : step(settings["step_size"]) {}

  void compute(Sender& node, State state) const {
    const double a = step(node.iteration());
    const auto mixed = state.x - node.disagreement();
    state.x = node.prox(mixed - a * node.gradient(state.x) + state.s, a);
    state.s -= 0.5 * node.disagreement();
    node.broadcast(state.x);
  }

  Schedule step;
};

}  // namespace

Method methods::extra() { return round_method<Extra>(); }

}  // namespace consensim
