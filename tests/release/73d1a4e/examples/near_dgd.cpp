// Several exchanges in an iteration: NEAR-DGD, with step a and the Metropolis mixing W.
//
//   x -= a grad g(x)
//   t times: send x; x = W x
//
// It is exact because t grows, here by one every `period` iterations.
#include <algorithm>

#include <consensim/plugin.hpp>

using namespace consensim;

struct NearDgd {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .several_exchanges = true};
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    return {"near_dgd",
            "One gradient, then more and more rounds of gossip.",
            {step_size_parameter(gradient_step),
             parameter("period", types::integer(1), "Iterations until there is one more round.")
                 .or_else(1)}};
  }

  struct State {
    Vector x;
  };

  explicit NearDgd(const Settings& settings)
      : step(settings["step_size"]), period(settings["period"].integer()) {}

  // Past a thousand rounds, a step that cannot converge would only be slow to show it.
  int exchanges(std::int64_t iteration) const {
    return static_cast<int>(std::min<std::int64_t>(1 + (iteration - 1) / period, 1000));
  }

  void compute(Sender& node, State state) const {
    if (node.exchange() == 0) state.x -= step(node.iteration()) * node.gradient(state.x);
    node.broadcast(state.x);
  }

  void absorb(Receiver& node, State state) const { state.x -= node.disagreement(); }

  Schedule step;
  std::int64_t period;
};

void consensim_plugin(Registry& registry) { registry.add(round_method<NearDgd>()); }
