#include <algorithm>
#include <utility>

#include <consensim/study/output/conclusions/sweep_tally.hpp>

namespace consensim {

void SweepTally::add(std::int64_t point, std::size_t measure, const Verdict& verdict,
                     Methods methods) {
  ++points_;
  ++kinds_[verdict.kind];
  std::vector<int> best;
  for (std::size_t place = 0; place < methods.size(); ++place) {
    if (verdict.is_best(place)) best.push_back(methods[place].method);
  }
  if (best.empty()) return;
  Win win{.point = point,
          .amount = median_on(measure, methods[verdict.ranking.front()]),
          .is_clear = verdict.kind == Verdict::Kind::clear,
          .is_unopposed = verdict.ranking.size() == 1 && methods.size() > 1};
  if (best.size() == 1 && verdict.ranking.size() > 1) {
    if (const auto& ratio = verdict.ratios[verdict.ranking[1]]) win.margin = ratio->value;
  }
  wins_[best].push_back(win);
}

std::vector<Lead> SweepTally::leads() const {
  std::vector<Lead> all;
  all.reserve(wins_.size());
  for (const auto& [methods, wins] : wins_) all.push_back({methods, wins});
  std::ranges::sort(all, {}, [](const Lead& lead) {
    return std::pair(-std::ssize(lead.wins), lead.wins.front().point);
  });
  return all;
}

}  // namespace consensim
