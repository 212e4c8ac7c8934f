#include <consensim/core/numbers/wide.hpp>
#include <consensim/sim/links/failures.hpp>

namespace consensim {
namespace {

[[gnu::always_inline]] inline void mark_arrivals(Stream draws, double loss, std::int8_t* arrives,
                                                 std::size_t count) {
  for (std::size_t link = 0; link < count; ++link) {
    arrives[link] = draws.child(link).uniform(0) < loss ? 0 : -1;
  }
}

}  // namespace

Failures::Failures(const Setup& setup, const Network& network)
    : topology_(setup.topology),
      loss_(network.loss),
      by_link_(loss_.worst_link.has_value()),
      stream_(setup.noise("loss")),
      mark_arrivals_(widest<mark_arrivals>()) {
  if (loss_.good_to_bad > 0) {
    // Links start in the chain's stationary law, so the first tries are like any others.
    const Stream states = setup.noise("loss state");
    bad_.resize(topology_.links());
    for (LinkId link = 0; link < topology_.links(); ++link) {
      bad_[link] = states.uniform(link) < loss_.share_bad();
    }
  }
  if (!network.outages.empty()) outages_.resize(topology_.nodes());
  for (const Outage& outage : network.outages) outages_[outage.node].push_back(&outage);
}

bool Failures::judge_all(std::uint64_t draw, std::span<std::int8_t> arrives) const {
  if (!bad_.empty() || by_link_) return false;
  mark_arrivals_(stream_.child(std::uint64_t{0}).child(draw), loss_.in_good, arrives.data(),
                 arrives.size());
  return true;
}

Failures::Verdict Failures::judge(NodeId sender, LinkId link, std::uint64_t draw,
                                  std::uint32_t attempt, Time start) {
  const Stream draws = stream_.child(attempt).child(draw).child(link);
  const bool bad = !bad_.empty() && bad_[link];
  if (!bad_.empty()) {
    bad_[link] = draws.uniform(1) < (bad ? 1 - loss_.bad_to_good : loss_.good_to_bad);
  }
  double chance = bad ? loss_.in_bad : loss_.in_good;
  const std::optional<double> own = by_link_ ? topology_.own_loss(link) : std::nullopt;
  chance = own.value_or(chance);
  if (chance >= 1 && (own || loss_.mean() >= 1)) return Verdict::lost_for_good;
  Verdict verdict = draws.uniform(0) < chance ? Verdict::lost : Verdict::arrives;
  if (outages_.empty()) return verdict;

  const NodeId receiver = topology_.receiver(link);
  for (const auto& [end, other] : {std::pair(sender, receiver), std::pair(receiver, sender)}) {
    for (const Outage* outage : outages_[end]) {
      if (outage->other.value_or(other) != other || start < outage->from ||
          start >= outage->until) {
        continue;
      }
      if (outage->until == never) return Verdict::lost_for_good;
      verdict = Verdict::lost;
    }
  }
  return verdict;
}

}  // namespace consensim
