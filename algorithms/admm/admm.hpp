// Decentralised consensus ADMM, with penalty c, on the values x^ that nodes last sent:
//
//   x       = argmin f(x) + x'(lambda - c sum_j (x^_i + x^_j)) + c d |x|^2
//   send
//   lambda += c sum_j (x^_i - x^_j)
//
// Source: the base method of Liu, Xu, Wu, Tian and Ling, "Communication-Censored ADMM for
// Decentralized Consensus Optimization". Its variants differ only in the rule for what to send.
#pragma once

#include <consensim/algorithms/parts/sending.hpp>

namespace consensim {

inline Parameter admm_penalty_parameter() {
  return parameter("penalty", types::positive(),
                   "How strongly a node is pulled towards its neighbours.")
      .tuned({consensus_penalty});
}

template <class Send>
struct AdmmWith {
  struct State {
    Vector x;
    Vector dual;  // lambda / (c unit)
  };

  explicit AdmmWith(const Settings& settings) : c(settings["penalty"].real()), send(settings) {}

  void compute(Sender& node, State state) const {
    const double d = node.degree();
    state.x =
        node.solve(c * unit * (state.dual - d * node.sent() - node.neighbour_sum()), 2 * c * d);
    send(node, state.x);
  }

  void absorb(Receiver& node, State state) const { state.dual += node.disagreement(); }

  double c;
  double unit = 1;  // what a 1 in a message stands for
  Send send;
};

}  // namespace consensim
