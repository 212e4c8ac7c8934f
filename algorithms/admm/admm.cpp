// ADMM in which every node sends in every iteration. The equations are in admm.hpp.
#include <consensim/algorithms/admm/admm.hpp>
#include <consensim/algorithms/built_in.hpp>

namespace consensim {
namespace {

struct Admm : AdmmWith<SendAlways> {
  using AdmmWith::AdmmWith;

  static Declaration declare() {
    return {"admm",
            "Decentralised ADMM: each node solves its own subproblem and sends the result.",
            {admm_penalty_parameter()}};
  }
};

}  // namespace

Method methods::admm() { return round_method<Admm>(); }

}  // namespace consensim
