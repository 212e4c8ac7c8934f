// Decentralised local SGD, with step a, K steps and the mixing W. G is the gradient or its
// estimate:
//
//   K times:  x -= a G(x)
//   send x
//   x = W x
//
// Where the nodes' data differ, it stops short of the optimum by a distance that grows with K a.
//
// Source: Koloskova, Loizou, Boreiri, Jaggi and Stich, "A Unified Theory of Decentralized SGD with
// Changing Topology and Local Updates".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct LocalSgd {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .asynchronous = true};
  static constexpr bool takes_optimizer = true;
  static Needs needs(const Settings& /*settings*/) {
    return {.smooth = true, .graphs = Graphs::balanced};
  }

  static Declaration declare() {
    return {"local_sgd",
            "Several gradient steps, then one gossip; inexact with a constant step.",
            {step_size_parameter(inexact_step), steps_parameter()}};
  }

  struct State {
    Vector x;
  };

  explicit LocalSgd(const Settings& settings)
      : step(settings["step_size"]), steps(settings["steps"].integer()) {}

  void compute(Sender& node, State state) const {
    const double a = step(node.iteration());
    node.repeat(steps, [&] { state.x -= a * node.gradient(state.x); });
    node.broadcast(state.x);
  }

  void absorb(Receiver& node, State state) const { state.x -= node.disagreement(); }

  Schedule step;
  std::int64_t steps;
};

}  // namespace

Method methods::local_sgd() { return round_method<LocalSgd>(); }

}  // namespace consensim
