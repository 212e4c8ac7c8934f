// Dual decomposition, or zero-gradient-sum, with step c. Each node first sends argmin f. Then:
//
//   u += c sum_j (x^_j - x^_i)
//   x  = argmin f(x) - u'x
//   send; the event-triggered form only when |x - x^| >= threshold(k)
//
// Source: baselines that the censored ADMM paper names without stating; this is our reading.
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/sending.hpp>

namespace consensim {
namespace {

double dual_step(const Scales& scales) { return scales.convexity / scales.laplacian_max; }

template <class Send>
struct DualDecompositionWith {
  static constexpr RoundTraits traits{.opening = true};
  static Needs needs(const Settings& /*settings*/) { return {.strongly_convex = true}; }

  struct State {
    Vector x;
    Vector u;
  };

  explicit DualDecompositionWith(const Settings& settings)
      : step(settings["step_size"]), send(settings) {}

  void compute(Sender& node, State state) const {
    // Nothing has been sent before the opening exchange, so it leaves u at 0.
    state.u -= step(node.iteration()) * node.disagreement();
    state.x = node.solve(-state.u, 0);
    if (node.iteration() == 0) return node.broadcast(state.x);
    send(node, state.x);
  }

  Schedule step;
  Send send;
};

struct DualDecomposition : DualDecompositionWith<SendAlways> {
  using DualDecompositionWith::DualDecompositionWith;

  static Declaration declare() {
    return {"dual_decomposition",
            "Gradient ascent on the dual; needs strongly convex costs.",
            {step_size_parameter(dual_step)}};
  }
};

struct EtZgs : DualDecompositionWith<SendCensored> {
  using DualDecompositionWith::DualDecompositionWith;

  static Declaration declare() {
    return {"et_zgs",
            "Event-triggered zero-gradient-sum: dual decomposition, censored.",
            {step_size_parameter(dual_step), threshold_parameter()}};
  }
};

}  // namespace

Method methods::dual_decomposition() { return round_method<DualDecomposition>(); }
Method methods::et_zgs() { return round_method<EtZgs>(); }

}  // namespace consensim
