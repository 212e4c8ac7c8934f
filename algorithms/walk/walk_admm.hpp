// Walk ADMM, with penalty beta. The token x is the mean of y - z / beta over the n nodes, and its
// holder updates:
//
//   y  = argmin f(y) + beta / 2 |x - y + z / beta|^2,  or linearised  x + (z - grad g(y)) / beta
//   z += beta (x - y)
//   x += (the change in y - z / beta) / n
//
// Source: Yin, Mao, Yuan, Gu and Sayed, "A Communication-Efficient Random-Walk Algorithm for
// Decentralized Optimization". As printed, its (12) and (13) lack the factor 1 / n, and z in (11b')
// its division by beta.
#pragma once

#include <consensim/sim/method/token.hpp>

namespace consensim {

struct WalkAdmm {
  static Needs needs(const Settings& settings) {
    return {.smooth = settings["linearized"].flag(), .graphs = Graphs::any};
  }

  static Declaration declare() {
    const auto start = [](const Scales& scales) { return scales.smoothness; };
    return {
        "walk_admm",
        "ADMM carried by one token on a walk: few messages, one at a time.",
        {parameter("penalty", types::positive(), "How strongly a node is pulled towards the token.")
             .tuned({start}),
         parameter("linearized", types::flag(),
                   "One gradient step in place of the subproblem; needs smooth costs.")
             .or_else(false)}};
  }

  struct State {
    Vector y;
    Vector u;  // z / beta
  };
  struct Token {
    Vector x;
  };

  explicit WalkAdmm(const Settings& settings)
      : beta(settings["penalty"].real()), linearized(settings["linearized"].flag()) {}

  void visit(Node& node, State state, Token token) const {
    const Vector before = node.scratch() = state.y - state.u;
    if (linearized) {
      state.y = token.x + state.u - (1 / beta) * node.gradient(state.y);
    } else {
      state.y = node.solve(-beta * (token.x + state.u), beta);
    }
    state.u += token.x - state.y;
    token.x += (1.0 / node.nodes()) * (state.y - state.u - before);
  }

  double beta;
  bool linearized;
};

}  // namespace consensim
