// A round method: NIDS, with step a and the Metropolis mixing W. Everything starts at 0.
//
//   psi' = x - a grad g(x)
//   send phi = psi' + x - psi
//   z += (I + W) / 2 phi - x
//   x  = prox_{a h}(z)
#include <consensim/plugin.hpp>

using namespace consensim;

struct Nids {
  static constexpr RoundTraits traits{.weights = Weights::metropolis};

  static Declaration declare() {
    return {"nids",
            "Exact proximal gradient descent, whose step does not depend on the network.",
            {step_size_parameter(gradient_step)}};
  }

  struct State {
    Vector x;  // the first member is the node's estimate
    Vector z;
    Vector psi;
  };

  explicit Nids(const Settings& settings) : step(settings["step_size"]) {}

  void compute(Sender& node, State state) const {
    const auto adapted = state.x - step(node.iteration()) * node.gradient(state.x);
    node.broadcast(adapted + state.x - state.psi);
    state.psi = adapted;
  }

  void absorb(Receiver& node, State state) const {
    state.z += node.sent() - 0.5 * node.disagreement() - state.x;
    state.x = node.prox(state.z, step(node.iteration()));
  }

  Schedule step;
};

void consensim_plugin(Registry& registry) { registry.add(round_method<Nids>()); }
