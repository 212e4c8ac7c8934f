// AD-PSGD, with step a and no rounds. Over and over, a node
//
//   takes g = G(x), averages x with one random neighbour's, and sets x -= a g.
//
// Exchanges take time and overlap, so think of a model as two halves. A node sends one of its own
// away, and gets one of the neighbour's back. One that is asked while it waits has only a half at
// home, and splits that evenly with the caller's. So the sum of the models is kept exactly, and
// without overlap both nodes end at their mean.
//
// Source: Lian, Zhang, Zhang and Liu, "Asynchronous Decentralized Parallel Stochastic Gradient
// Descent". The handling of overlap is ours.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/sim/method/events.hpp>

namespace consensim {
namespace {

struct AdPsgd {
  static constexpr EventTraits traits{.scalars = 1};  // whether it is a reply
  static constexpr bool takes_optimizer = true;
  static Needs needs(const Settings& /*settings*/) { return {.smooth = true, .delivery = true}; }

  static Declaration declare() {
    return {"ad_psgd",
            "No rounds: after each gradient a node averages with one random neighbour; inexact "
            "with a constant step.",
            {step_size_parameter(inexact_step)}};
  }

  struct State {
    Vector x;
    Vector gradient;
    ScalarRef waiting;
  };

  explicit AdPsgd(const Settings& settings) : step(settings["step_size"]) {}

  static Bits size(const Node& node) {
    return {node.dimension() * node.real_bits() + 1, node.model_size() * node.real_bits() + 1};
  }

  void on_timer(EventNode& node, State state) const {
    state.gradient = node.gradient(state.x);
    node.send(static_cast<NodeId>(node.random().below(node.degree())), size(node), state.x, 0);
    state.waiting = 1;
  }

  void on_message(EventNode& node, State state, const Message& message) const {
    const Vector mean = node.scratch() = 0.5 * (state.x + message.value());
    if (message.scalar() == 0) {
      node.send(message.from(), size(node), state.waiting == 1 ? mean : state.x, 1);
      state.x = mean;
    } else if (state.waiting == 1) {  // or else it has crashed since it asked
      state.x = mean - step(node.iteration()) * state.gradient;
      state.waiting = 0;
      node.set_timer(0);
    }
  }

  Schedule step;
};

}  // namespace

Method methods::ad_psgd() { return event_method<AdPsgd>(); }

}  // namespace consensim
