// K-GT: gradient tracking with step a, K steps and the mixing W:
//
//   p = x;  K times:  p -= a (G(p) + c)
//   send p and z = (x - p) / (K a)
//   x  = W p
//   c += W z - z
//
// Source: Liu, Lin, Koloskova and Stich, "Decentralized Gradient Tracking with Local Steps".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct KGt {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .parts = 2};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {"k_gt",
            "Gradient tracking with several gradient steps for each message.",
            {step_size_parameter(tracking_step), steps_parameter()}};
  }

  struct State {
    Vector x;
    Vector c;
  };

  explicit KGt(const Settings& settings)
      : step(settings["step_size"]), steps(settings["steps"].integer()) {}

  void compute(Sender& node, State state) const {
    const double a = step(node.iteration());
    Vector p = node.scratch() = state.x;
    // z is the mean of the directions, which stays exact however small the step becomes.
    Vector total = node.scratch();
    total.set_zero();
    node.repeat(steps, [&] {
      const Vector gradient = node.gradient(p);
      p -= a * (gradient + state.c);
      total += gradient + state.c;
    });
    node.broadcast(p, total / static_cast<double>(steps));
  }

  void absorb(Receiver& node, State state) const {
    state.x = node.sent(0) - node.disagreement(0);
    state.c -= node.disagreement(1);
  }

  Schedule step;
  std::int64_t steps;
};

}  // namespace

Method methods::k_gt() { return round_method<KGt>(); }

}  // namespace consensim
