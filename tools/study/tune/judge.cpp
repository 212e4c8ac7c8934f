#include <algorithm>
#include <cmath>

#include <consensim/study/tune/judge.hpp>

namespace consensim {

bool Score::beats(const Score& other, double share) const {
  if (outcome != other.outcome) return outcome < other.outcome;
  return value + share * std::abs(value) < other.value;
}

bool Judge::is_hopeless(const Audition& run, std::size_t repetition) const {
  if (broke()) return false;
  const Audition& rival = leader_[repetition];
  // A candidate that stays silent costs nothing, so cost alone would never cut it off.
  if (run.effort > 6 * rival.effort) return true;
  if (!reached()) return false;

  const CostColumn& cost = *rules_.objective;
  // One repetition may be lost, and made up for in the others.
  const double most = (rules_.repetitions > 1 ? 1.3 : 1) * spent_of(cost, rival.last());
  return spent_of(cost, run.last()) >= most;
}

// There may be fewer runs than repetitions.
Score Judge::score_of(const std::vector<Audition>& runs) const {
  const Audition& latest = runs.back();
  if (latest.status == Status::failed) return {};
  if (latest.broke()) {
    return {Score::Outcome::broken, -static_cast<double>(latest.last().iterations)};
  }
  double cost = 0, rival_cost = 0, error = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    cost += runs[i].prorated(*rules_.objective, auditions_.stop().error);
    if (reached()) rival_cost += spent_of(*rules_.objective, leader_[i].last());
    error += rules_.smooths && !runs[i].reached() ? runs[i].late_error() : runs[i].last().error;
  }
  if (std::ssize(runs) == rules_.repetitions && std::ranges::all_of(runs, &Audition::reached)) {
    return {Score::Outcome::on_target, cost};
  }
  if (!reached() || !std::isfinite(cost)) {
    return {Score::Outcome::short_of_target,
            std::isnan(error) ? types::unbounded : error / static_cast<double>(runs.size())};
  }
  // What it would have cost tells the search how near a miss this was.
  return {Score::Outcome::on_target, best_.value * std::max(cost / rival_cost, 1.001)};
}

Score Judge::score(const Value& candidate) {
  std::vector<Audition> runs;
  Score score;
  while (std::ssize(runs) < rules_.repetitions) {
    const std::size_t repetition = runs.size();
    runs.push_back(
        auditions_.run(candidate, static_cast<int>(repetition) + 1, rules_.horizon,
                       [&](const Audition& run) { return is_hopeless(run, repetition); }));
    score = score_of(runs);
    const bool lost = reached() && (!runs.back().reached() || best_.beats(score, 0.2));
    if (lost || runs.back().broke()) break;
  }
  if (leader_.empty() || score < best_) {
    best_ = score;
    leader_ = std::move(runs);
  }
  return score;
}

}  // namespace consensim
