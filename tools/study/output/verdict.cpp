#include <algorithm>
#include <array>
#include <utility>

#include <consensim/study/output/verdict.hpp>

namespace consensim {
namespace {

std::optional<Estimate> ratio_between(const Contender& rival, const Contender& winner) {
  std::vector<double> ours, theirs;
  for (std::size_t i = 0; i < rival.trials.size(); ++i) {
    const auto twin = std::ranges::lower_bound(winner.trials, rival.trials[i]);
    if (twin == winner.trials.end() || *twin != rival.trials[i]) continue;
    ours.push_back(rival.amounts[i]);
    theirs.push_back(winner.amounts[twin - winner.trials.begin()]);
  }
  return paired_ratio(ours, theirs);
}

// There is no ratio to a cost of 0, so then the means' intervals must lie apart.
bool is_beaten(const Contender& rival, const Contender& winner,
               const std::optional<Estimate>& ratio) {
  if (ratio) return ratio->low.value_or(0) > 1;
  const std::optional<double> low = mean_interval(rival.amounts).low;
  const std::optional<double> high = mean_interval(winner.amounts).high;
  return low && high && *low > *high;
}

std::vector<std::size_t> rank_by_median(const CostColumn& cost,
                                        std::span<const Contender> contenders) {
  std::vector<std::pair<double, std::size_t>> medians;
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    const Contender& contender = contenders[i];
    if (!contender.always_converged) continue;
    if (cost.is_work() && std::ranges::max(contender.amounts) == 0) continue;
    medians.emplace_back(median(contender.amounts), i);
  }
  std::ranges::sort(medians);
  std::vector<std::size_t> ranking;
  ranking.reserve(medians.size());
  for (const auto& entry : medians) ranking.push_back(entry.second);
  return ranking;
}

// For a verdict that has a winner and rivals.
void weigh_rivals(Verdict& verdict, std::span<const Contender> contenders) {
  const Contender& winner = contenders[verdict.ranking.front()];
  std::vector<std::size_t> tied, unbeaten;
  for (const std::size_t rival : std::span(verdict.ranking).subspan(1)) {
    const auto& ratio = verdict.ratios[rival] = ratio_between(contenders[rival], winner);
    if (median(contenders[rival].amounts) == median(winner.amounts)) tied.push_back(rival);
    if (!is_beaten(contenders[rival], winner, ratio)) unbeaten.push_back(rival);
  }
  if (!tied.empty()) {
    verdict.kind = Verdict::Kind::tie;
    verdict.level = tied;
  } else if (winner.trials.size() == 1) {
    verdict.kind = Verdict::Kind::single;
  } else {
    verdict.kind = unbeaten.empty() ? Verdict::Kind::clear : Verdict::Kind::close;
    verdict.level = unbeaten;
  }
}

}  // namespace

bool Verdict::is_best(std::size_t contender) const {
  if (ranking.empty()) return false;
  return contender == ranking.front() ||
         (kind == Kind::tie && std::ranges::count(level, contender) > 0);
}

std::string_view name_of(Verdict::Kind kind) {
  constexpr auto names = std::to_array<std::string_view>(
      {"none", "unshared", "alone", "tie", "single", "close", "clear"});
  return names.at(static_cast<std::size_t>(kind));
}

Verdict reach_verdict(const CostColumn& cost, std::span<const Contender> contenders) {
  Verdict verdict{.ranking = rank_by_median(cost, contenders)};
  verdict.ratios.resize(contenders.size());
  const auto converged = std::ranges::count_if(contenders, &Contender::always_converged);
  if (verdict.ranking.size() > 1) {
    weigh_rivals(verdict, contenders);
  } else if (std::ssize(verdict.ranking) < converged) {
    verdict.kind = Verdict::Kind::unshared;
    verdict.ranking.clear();
  } else if (converged == 1) {
    verdict.kind = Verdict::Kind::alone;
  }
  return verdict;
}

}  // namespace consensim
