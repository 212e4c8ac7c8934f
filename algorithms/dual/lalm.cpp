// The linearised augmented Lagrangian method, with proximal weight eta and penalty beta:
//
//   x  = prox_{h / eta}(x + (z - grad g(x) - beta sum_j (x^_i - x^_j)) / eta)
//   send; the event-triggered form only when |x - x^| >= threshold(k)
//   z -= beta sum_j (x^_i - x^_j)
//
// Source: Liu, Li and Shi, "Resource-aware Exact Decentralized Optimization Using Event-triggered
// Broadcasting".
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/sending.hpp>

namespace consensim {
namespace {

// The starting points meet the paper's condition, eta > L + beta * (largest Laplacian eigenvalue).
Parameter proximal_parameter() {
  return parameter("proximal", types::positive(),
                   "One over the step size; must outweigh the costs' curvature.")
      .tuned({[](const Scales& scales) { return 2 * scales.smoothness; }});
}

Parameter penalty_parameter() {
  return parameter("penalty", types::positive(),
                   "How strongly a node is pulled towards its neighbours.")
      .tuned({[](const Scales& scales) { return 0.8 * scales.smoothness / scales.laplacian_max; }});
}

template <class Send>
struct LalmWith {
  // It is proven to converge when diag(eta - L_i) - beta * Laplacian is positive definite, with L_i
  // the smoothness of node i's cost.
  static Theory theory(const Settings& settings, const InstanceFacts& facts) {
    const double eta = settings["proximal"].real();
    const double penalty = settings["penalty"].real();
    std::vector<double> smoothness(facts.nodes());
    double row_bound = 0;
    for (NodeId node = 0; node < facts.nodes(); ++node) {
      smoothness[node] = facts.smoothness(node);
      row_bound = std::max(row_bound, smoothness[node] + 2 * penalty * facts.degree(node));
    }
    // Gershgorin's bound often settles it without an eigenvalue.
    if (eta > row_bound || eta > facts.largest_eigenvalue(penalty, smoothness)) return {};
    return {
        .warnings = {"(proximal - L) I - penalty * Laplacian is not positive definite, so the "
                     "convergence theorem does not apply; a larger \"proximal\" would restore it"}};
  }

  struct State {
    Vector x;
    Vector z;
  };

  explicit LalmWith(const Settings& settings)
      : step(1 / settings["proximal"].real()), beta(settings["penalty"].real()), send(settings) {}

  void compute(Sender& node, State state) const {
    const auto descent = state.z - node.gradient(state.x) - beta * node.disagreement();
    state.x = node.prox(state.x + step * descent, step);
    send(node, state.x);
  }

  void absorb(Receiver& node, State state) const { state.z -= beta * node.disagreement(); }

  double step;  // 1 / eta
  double beta;
  Send send;
};

struct Lalm : LalmWith<SendAlways> {
  using LalmWith::LalmWith;

  static Declaration declare() {
    return {"lalm",
            "Linearised augmented Lagrangian: one gradient step in place of ADMM's subproblem.",
            {proximal_parameter(), penalty_parameter()}};
  }
};

struct EtLalm : LalmWith<SendCensored> {
  using LalmWith::LalmWith;

  static Declaration declare() {
    return {"et_lalm",
            "Event-triggered LALM: a node stays silent while its value has hardly moved.",
            {proximal_parameter(), penalty_parameter(), threshold_parameter()}};
  }
};

}  // namespace

Method methods::lalm() { return round_method<Lalm>(); }
Method methods::et_lalm() { return round_method<EtLalm>(); }

}  // namespace consensim
