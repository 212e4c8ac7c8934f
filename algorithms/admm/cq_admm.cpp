// Censored and quantised ADMM: COCA that sends only the lattice indexes of its change.
//
//   when |x - x^| >= threshold(k):  r = threshold(k) / sqrt(dimension)
//                                   t = round((x - x^) / r), which is sent
//                                   x^ += r t, at both ends
//
// Rounding leaves |x - x^| at most half the threshold, so COCA's proof of exact convergence holds.
//
// Source: ours, composed from COCA and QC-ADMM.
#include <consensim/algorithms/admm/admm.hpp>
#include <consensim/algorithms/built_in.hpp>
#include <consensim/algorithms/parts/lattice.hpp>

namespace consensim {
namespace {

struct SendQuantisedChange : SendCensored {
  using SendCensored::SendCensored;

  CONSENSIM_INLINE void operator()(Sender& node, Vector x) const {
    if (!due(node, x)) return;
    const double resolution = threshold(node.iteration()) / std::sqrt(node.dimension());
    Vector change = node.scratch() = x - node.sent();
    // Once the threshold has decayed to nothing, the lattice is finer than the numbers themselves.
    if (!(norm(change) < 0x1p52 * resolution)) return node.broadcast(change);
    to_indexes(change, resolution);
    node.broadcast(index_bits(change), resolution * change);
  }
};

struct CqAdmm : AdmmWith<SendQuantisedChange> {
  using AdmmWith::AdmmWith;

  static constexpr RoundTraits traits{.messages = Messages::changes};

  static Declaration declare() {
    return {"cq_admm",
            "Censored ADMM that sends quantised changes: exact, in few bits.",
            {admm_penalty_parameter(), threshold_parameter()}};
  }
};

}  // namespace

Method methods::cq_admm() { return round_method<CqAdmm>(); }

}  // namespace consensim
