// Relaxed ADMM, with penalty rho and relaxation r. Node i keeps a vector z_ij for each neighbour:
//
//   x = argmin f(x) - x' sum_j z_ij + rho d |x|^2 / 2
//   send q = 2 rho x - z_ij to j
//   on q from j:  z_ij = (1 - r) z_ij + r q
//
// A lost or late message only skips one step of one z_ij, so it converges under loss and without
// rounds. With r = 1/2 and rho = 2c it is ADMM.
//
// Source: relaxed Peaceman-Rachford splitting, applied to the dual of the consensus problem.
#include <consensim/algorithms/admm/admm.hpp>
#include <consensim/algorithms/built_in.hpp>

namespace consensim {
namespace {

struct RelaxedAdmm {
  static constexpr RoundTraits traits{
      .messages = Messages::addressed, .link_vectors = 1, .one_by_one = true, .asynchronous = true};

  static Declaration declare() {
    return {
        "relaxed_admm",
        "ADMM with a state for each link, which survives loss and runs without rounds.",
        {admm_penalty_parameter(), parameter("relaxation", types::fraction(),
                                             "The weight of a new message against the old state.")
                                       .or_else(0.5)
                                       .tuned({[](const Scales&) { return 0.7; }, 30})}};
  }

  struct State {
    Vector x;
  };

  explicit RelaxedAdmm(const Settings& settings)
      : rho(settings["penalty"].real()), r(settings["relaxation"].real()) {}

  void compute(Sender& node, State state) const {
    Vector total = node.scratch() = node.link_state(0);
    for (NodeId j = 1; j < node.degree(); ++j) total += node.link_state(j);
    state.x = node.solve(-total, rho * node.degree());
    node.send_each([&](NodeId j) { return 2 * rho * state.x - node.link_state(j); });
  }

  void absorb(Receiver& node, State /*state*/) const {
    for (NodeId j = 0; j < node.degree(); ++j) {
      if (node.fresh(j)) node.link_state(j) = (1 - r) * node.link_state(j) + r * node.message(j);
    }
  }

  double rho;
  double r;
};

}  // namespace

Method methods::relaxed_admm() { return round_method<RelaxedAdmm>(); }

}  // namespace consensim
