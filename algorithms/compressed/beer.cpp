// BEER, with step a, gossip step g, compressor C and the mixing W. v tracks the mean gradient from
// G(0), and h and k are the public copies of x and v:
//
//   x += g (W h - h) - a v
//   v += g (W k - k) + G(new x) - G(old x)
//   send C(x - h) and C(v - k), which are added to h and k
//
// Source: Zhao, Li, Li, Richtarik and Chi, "BEER: Fast O(1/T) Rate for Decentralized Nonconvex
// Optimization with Communication Compression"; this is our statement of it.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/compressor.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct Beer {
  static constexpr RoundTraits traits{
      .weights = Weights::metropolis, .messages = Messages::changes, .parts = 2};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    const auto start = [](const Scales& scales) { return tracking_step(scales) / 10; };
    return {"beer",
            "Gradient tracking with compressed gossip: exact, in few bits a message.",
            {step_size_parameter(start), gossip_step_parameter(), compressor_parameter()}};
  }

  struct State {
    Vector x;
    Vector v;
    Vector gradient;  // at x
  };

  Beer(const Settings& settings, const Knowledge& knowledge)
      : step(settings["step_size"]),
        g(settings["gossip_step"].real()),
        compress(read_compressor(settings, knowledge)) {}

  void start(Node& node, State state) const { state.v = state.gradient = node.gradient(state.x); }

  void compute(Sender& node, State state) const {
    state.x -= g * node.disagreement(0) + step(node.iteration()) * state.v;
    const Vector gradient = node.gradient(state.x);
    state.v += gradient - state.gradient - g * node.disagreement(1);
    state.gradient = gradient;

    const Vector to_h = node.scratch() = state.x - node.sent(0);
    const Vector to_k = node.scratch() = state.v - node.sent(1);
    const Bits first = compress(node, to_h);
    node.broadcast(node.together(first, compress(node, to_k)), to_h, to_k);
  }

  Schedule step;
  double g;
  Compress compress;
};

}  // namespace

Method methods::beer() { return round_method<Beer>(); }

}  // namespace consensim
