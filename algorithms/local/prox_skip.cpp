// Decentralised ProxSkip, with step a, probability p and the mixing W' = (I + W) / 2:
//
//   x = z = x - a G(x) - y
//   on a coin of chance p that all nodes share:  send z;  x = W' z;  y += p (z - x)
//
// Source: Mishchenko, Malinovsky, Stich and Richtarik, "ProxSkip: Yes! Local Gradient Steps
// Provably Lead to Communication Acceleration! Finally!".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/rounds.hpp>

namespace consensim {
namespace {

struct ProxSkip {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .scheduled = true};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {
        "prox_skip",
        "Exact diffusion that sends only in some iterations, on a coin that all nodes share.",
        {step_size_parameter(gradient_step),
         parameter("probability", up_to_one(), "The chance that an iteration sends.")
             .or_else(0.2)
             .tuned(
                 {.start = [](const Scales&) { return 0.2; }, .span = 100, .local_work = true})}};
  }

  struct State {
    Vector x;
    Vector y;
  };

  ProxSkip(const Settings& settings, const Knowledge& knowledge)
      : step(settings["step_size"]),
        p(settings["probability"].real()),
        coins(knowledge.shared_stream()) {}

  bool sends(std::int64_t iteration) const { return coins.uniform(iteration) < p; }
  bool due(const LinkAt& link) const { return sends(link.iteration); }

  void compute(Sender& node, State state) const {
    state.x -= step(node.iteration()) * node.gradient(state.x) + state.y;
    if (sends(node.iteration())) node.broadcast(state.x);
  }

  void absorb(Receiver& node, State state) const {
    if (!node.has_sent()) return;
    state.x -= 0.5 * node.disagreement();
    state.y += p * 0.5 * node.disagreement();
  }

  Schedule step;
  double p;
  Stream coins;
};

}  // namespace

Method methods::prox_skip() { return round_method<ProxSkip>(); }

}  // namespace consensim
