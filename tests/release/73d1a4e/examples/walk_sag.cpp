// A token method: the stochastic average gradient on a walk, with step a. The token carries x and
// the mean m of the gradients that the n nodes last took. Its holder does:
//
//   m += (grad g(x) - its last gradient) / n
//   x -= a m
#include <consensim/plugin.hpp>

using namespace consensim;

struct WalkSag {
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true}; }

  static Declaration declare() {
    const auto start = [](const Scales& scales) { return gradient_step(scales) / scales.nodes; };
    return {"walk_sag",
            "A token steps along the mean of the nodes' last gradients.",
            {step_size_parameter(start)}};
  }

  struct State {
    Vector x;
    Vector gradient;
  };
  struct Token {
    Vector x;
    Vector mean;
  };

  explicit WalkSag(const Settings& settings) : step(settings["step_size"]) {}

  void visit(Node& node, State state, Token token) const {
    const Vector gradient = node.gradient(token.x);
    token.mean += (gradient - state.gradient) / node.nodes();
    state.gradient = gradient;
    token.x -= step(node.iteration()) * token.mean;
    state.x = token.x;
  }

  Schedule step;
};

void consensim_plugin(Registry& registry) { registry.add(token_method<WalkSag>()); }
