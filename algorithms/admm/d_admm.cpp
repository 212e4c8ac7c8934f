// D-ADMM, with penalty rho. The graph is coloured, and colour by colour, on the newest values:
//
//   x      = argmin f(x) + x'(gamma - rho sum_j x_j) + rho d |x|^2 / 2
//   send
//   gamma += rho sum_j (x_i - x_j), after the last colour
//
// Source: a baseline that the censored ADMM paper names without stating; this is our reading.
#include <consensim/algorithms/admm/admm.hpp>
#include <consensim/algorithms/built_in.hpp>

namespace consensim {
namespace {

struct DAdmm {
  static constexpr RoundTraits traits{.turns = true};

  static Declaration declare() {
    return {"d_admm",
            "ADMM in which the colours of the graph take turns: fewer iterations, each longer.",
            {admm_penalty_parameter()}};
  }

  struct State {
    Vector x;
    Vector gamma;
  };

  explicit DAdmm(const Settings& settings) : rho(settings["penalty"].real()) {}

  void compute(Sender& node, State state) const {
    state.x = node.solve(state.gamma - rho * node.neighbour_sum(), rho * node.degree());
    node.broadcast(state.x);
  }

  void absorb(Receiver& node, State state) const { state.gamma += rho * node.disagreement(); }

  double rho;
};

}  // namespace

Method methods::d_admm() { return round_method<DAdmm>(); }

}  // namespace consensim
