// COCA: the ADMM of admm.hpp, in which a node sends only when |x - x^| >= threshold(k).
//
// Source: Liu, Xu, Wu, Tian and Ling, "Communication-Censored ADMM for Decentralized Consensus
// Optimization".
#include <consensim/algorithms/admm/admm.hpp>
#include <consensim/algorithms/built_in.hpp>

namespace consensim {
namespace {

struct Coca : AdmmWith<SendCensored> {
  using AdmmWith::AdmmWith;

  static Declaration declare() {
    return {"coca",
            "Censored ADMM: a node stays silent while its value has hardly moved.",
            {admm_penalty_parameter(), threshold_parameter()}};
  }
};

}  // namespace

Method methods::coca() { return round_method<Coca>(); }

}  // namespace consensim
