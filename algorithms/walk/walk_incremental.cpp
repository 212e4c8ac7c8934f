// Incremental gradient descent on a walk, with step a. The holder of the token x updates it,
//
//   x = prox_{a h}(x - a grad g(x))
//
// and keeps that as its estimate. With a constant step it stops short of the optimum.
//
// Source: a baseline that the Walk ADMM paper names without stating; this is our reading.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/token.hpp>

namespace consensim {
namespace {

struct WalkIncremental {
  // On other directed graphs some nodes are visited more often, and their costs would weigh more.
  static Needs needs(const Settings& /*settings*/) { return {.graphs = Graphs::balanced}; }

  static Declaration declare() {
    return {"walk_incremental",
            "A token takes one gradient step at each node; inexact with a constant step.",
            {step_size_parameter(inexact_step)}};
  }

  struct State {
    Vector x;
  };
  struct Token {
    Vector x;
  };

  explicit WalkIncremental(const Settings& settings) : step(settings["step_size"]) {}

  void visit(Node& node, State state, Token token) const {
    const double a = step(node.iteration());
    state.x = token.x = node.prox(token.x - a * node.gradient(token.x), a);
  }

  Schedule step;
};

}  // namespace

Method methods::walk_incremental() { return token_method<WalkIncremental>(); }

}  // namespace consensim
