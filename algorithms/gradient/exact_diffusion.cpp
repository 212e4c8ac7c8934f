// Exact diffusion, with step a and the Metropolis mixing W:
//
//   psi' = x - a grad g(x)
//   send phi = psi' + x - psi
//   x    = (I + W) / 2 phi
//
// Source: a baseline that the Walk ADMM paper names without stating; this is our reading.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct ExactDiffusion {
  static constexpr RoundTraits traits{.weights = Weights::metropolis};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {"exact_diffusion",
            "Adapt, correct, combine: exact, for smooth costs.",
            {step_size_parameter(gradient_step)}};
  }

  struct State {
    Vector x;
    Vector psi;
  };

  explicit ExactDiffusion(const Settings& settings) : step(settings["step_size"]) {}

  void compute(Sender& node, State state) const {
    const auto adapted = state.x - step(node.iteration()) * node.gradient(state.x);
    node.broadcast(adapted + state.x - state.psi);
    state.psi = adapted;
  }

  void absorb(Receiver& node, State state) const {
    state.x = node.sent() - 0.5 * node.disagreement();
  }

  Schedule step;
};

}  // namespace

Method methods::exact_diffusion() { return round_method<ExactDiffusion>(); }

}  // namespace consensim
