// QC-ADMM: the ADMM of admm.hpp, in which a node rounds x to multiples of the resolution, sends
// that, and takes it as its own value.
//
// Messages and the dual are kept as lattice indexes. Sums of those are exact, so a fixed point or a
// cycle repeats to the bit.
//
// Source: Zhu, Hong and Chen, "Quantized Consensus ADMM for Multi-Agent Distributed Optimization".
#pragma once

#include <consensim/algorithms/admm/admm.hpp>
#include <consensim/algorithms/parts/lattice.hpp>

namespace consensim {

struct SendQuantised {
  explicit SendQuantised(const Settings& settings) : resolution(settings["resolution"].real()) {}

  CONSENSIM_INLINE void operator()(Sender& node, Vector x) const {
    to_indexes(x, resolution);
    node.broadcast(index_bits(x), x);
    x = resolution * x;
  }

  double resolution;
};

struct QcAdmm : AdmmWith<SendQuantised> {
  static constexpr RoundTraits traits{.lattice = true};

  static Declaration declare() {
    return {"qc_admm",
            "Quantised ADMM: values are rounded to a lattice, so it settles near the optimum.",
            {admm_penalty_parameter(), resolution_parameter()}};
  }

  // Theorems 2 and 3 of the paper: at a fixed point the common value is within
  // (1/2 + 2 c E / sum of the strong convexities) sqrt(dimension) resolution of the optimum.
  static Theory theory(const Settings& settings, const InstanceFacts& facts) {
    double convexity = 0;
    for (NodeId node = 0; node < facts.nodes(); ++node) convexity += facts.convexity(node);
    if (convexity == 0) return {};
    const double pull = settings["penalty"].real() * facts.links() / convexity;
    return {.distance =
                (0.5 + pull) * std::sqrt(facts.dimension()) * settings["resolution"].real()};
  }

  explicit QcAdmm(const Settings& settings) : AdmmWith(settings) { unit = send.resolution; }
};

}  // namespace consensim
