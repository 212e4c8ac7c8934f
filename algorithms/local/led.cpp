// Local exact diffusion, with step a, K steps and the mixing W' = (I + W) / 2:
//
//   p = x;  K times:  p -= a G(p) + y / K
//   send p
//   x  = W' p
//   y += p - x
//
// Source: Alghunaim, "Local Exact-Diffusion for Decentralized Optimization and Learning".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct Led {
  static constexpr RoundTraits traits{.weights = Weights::metropolis};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {"led",
            "Exact diffusion with several gradient steps for each message.",
            {step_size_parameter(gradient_step), steps_parameter()}};
  }

  struct State {
    Vector x;  // and p, until it has been sent
    Vector y;
  };

  explicit Led(const Settings& settings)
      : step(settings["step_size"]), steps(settings["steps"].integer()) {}

  void compute(Sender& node, State state) const {
    const double a = step(node.iteration());
    const double each = 1.0 / static_cast<double>(steps);
    node.repeat(steps, [&] { state.x -= a * node.gradient(state.x) + each * state.y; });
    node.broadcast(state.x);
  }

  void absorb(Receiver& node, State state) const {
    state.x -= 0.5 * node.disagreement();
    state.y += 0.5 * node.disagreement();
  }

  Schedule step;
  std::int64_t steps;
};

}  // namespace

Method methods::led() { return round_method<Led>(); }

}  // namespace consensim
