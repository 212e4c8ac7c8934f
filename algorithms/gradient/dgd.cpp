// Decentralised gradient descent, with step a and Metropolis weights w:
//
//   x = prox_{a h}(x + sum_j w_ij (x^_j - x^_i) - a grad g(x))
//   send; the event-triggered form only when |x - x^| >= threshold(k)
//
// With a constant step it stops short of the optimum, by a distance in proportion to the step.
//
// Source: baselines that the event-triggered LALM paper names without stating; this is our reading.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/sending.hpp>

namespace consensim {
namespace {

template <class Send>
struct DgdWith {
  static constexpr RoundTraits traits{.weights = Weights::metropolis, .asynchronous = true};
  static constexpr bool takes_optimizer = true;

  struct State {
    Vector x;
  };

  explicit DgdWith(const Settings& settings) : step(settings["step_size"]), send(settings) {}

  void compute(Sender& node, State state) const {
    const double a = step(node.iteration());
    state.x = node.prox(state.x - node.disagreement() - a * node.gradient(state.x), a);
    send(node, state.x);
  }

  Schedule step;
  Send send;
};

struct Dgd : DgdWith<SendAlways> {
  using DgdWith::DgdWith;

  static Declaration declare() {
    return {"dgd",
            "Decentralised gradient descent; inexact with a constant step.",
            {step_size_parameter(inexact_step)}};
  }
};

struct EtDgd : DgdWith<SendCensored> {
  using DgdWith::DgdWith;

  static Declaration declare() {
    return {"et_dgd",
            "Event-triggered gradient descent: dgd, censored.",
            {step_size_parameter(inexact_step), threshold_parameter()}};
  }
};

}  // namespace

Method methods::dgd() { return round_method<Dgd>(); }
Method methods::et_dgd() { return round_method<EtDgd>(); }

}  // namespace consensim
