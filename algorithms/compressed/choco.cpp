// CHOCO-SGD, with step a, gossip step g, compressor C and the mixing W. h is a node's public copy
// of its x, which it and its neighbours all keep:
//
//   x -= a G(x)
//   send q = C(x - h);  h += q
//   x += g (W h - h)
//
// Source: Koloskova, Stich and Jaggi, "Decentralized Stochastic Optimization and Gossip Algorithms
// with Compressed Communication"; this is our statement of it.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/compressor.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct Choco {
  static constexpr RoundTraits traits{.weights = Weights::metropolis,
                                      .messages = Messages::changes};
  static constexpr bool takes_optimizer = true;
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {"choco",
            "Gradient descent with compressed gossip; inexact with a constant step.",
            {step_size_parameter(inexact_step), gossip_step_parameter(), compressor_parameter()}};
  }

  struct State {
    Vector x;
  };

  Choco(const Settings& settings, const Knowledge& knowledge)
      : step(settings["step_size"]),
        g(settings["gossip_step"].real()),
        compress(read_compressor(settings, knowledge)) {}

  void compute(Sender& node, State state) const {
    state.x -= step(node.iteration()) * node.gradient(state.x);
    const Vector q = node.scratch() = state.x - node.sent();
    node.broadcast(compress(node, q), q);
  }

  void absorb(Receiver& node, State state) const { state.x -= g * node.disagreement(); }

  Schedule step;
  double g;
  Compress compress;
};

}  // namespace

Method methods::choco() { return round_method<Choco>(); }

}  // namespace consensim
