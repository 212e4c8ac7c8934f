#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <consensim/study/output/verdict.hpp>
#include <consensim/study/scenario/run_keys.hpp>

namespace consensim {
namespace {

// An entrant, as one verdict sees it.
struct Contender {
  bool ranked = false;
  std::vector<std::int64_t> trials;
  std::vector<double> amounts;  // by trial
  // Why a win over it would not be clear, if there is a reason.
  std::optional<Verdict::Kind> doubt;
};

Contender contender_of(const Entrant& entrant, auto amount_of) {
  Contender contender;
  for (const Ending& ending : entrant.endings) {
    contender.trials.push_back(ending.trial);
    contender.amounts.push_back(amount_of(ending));
  }
  if (!entrant.settled) contender.doubt = Verdict::Kind::unsettled;
  return contender;
}

std::optional<Estimate> ratio_between(const Contender& rival, const Contender& winner) {
  std::vector<double> ours, theirs;
  for (std::size_t i = 0; i < rival.trials.size(); ++i) {
    const auto twin = std::ranges::lower_bound(winner.trials, rival.trials[i]);
    if (twin == winner.trials.end() || *twin != rival.trials[i]) continue;
    ours.push_back(rival.amounts[i]);
    if (rival.amounts[i] < 0) return std::nullopt;  // a ratio would have the wrong sense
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

std::vector<std::size_t> rank_by_median(std::span<const Contender> contenders) {
  std::vector<std::pair<double, std::size_t>> medians;
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    const Contender& contender = contenders[i];
    if (contender.ranked) medians.emplace_back(median(contender.amounts), i);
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

Verdict reach_verdict(std::span<const Contender> contenders) {
  Verdict verdict{.ranking = rank_by_median(contenders)};
  verdict.ratios.resize(contenders.size());
  if (verdict.ranking.size() == 1) verdict.kind = Verdict::Kind::alone;
  if (verdict.ranking.size() > 1) weigh_rivals(verdict, contenders);
  if (verdict.kind != Verdict::Kind::clear) return verdict;
  for (std::size_t rival = 0; rival < contenders.size(); ++rival) {
    const auto& doubt = contenders[rival].doubt;
    if (!doubt || rival == verdict.ranking.front()) continue;
    if (verdict.level.empty()) verdict.kind = *doubt;
    if (verdict.kind == *doubt) verdict.level.push_back(rival);
  }
  return verdict;
}

// Nothing if `stop` sets no budget.
std::optional<bool> is_limited_by_budget(const Value& stop, const Ending& ending) {
  std::optional<bool> limited;
  for (std::size_t i = 0; i < cost_columns.size(); ++i) {
    const CostColumn& cost = cost_columns[i];
    if (cost.name == "iterations" || stop[cost.name].is_null()) continue;
    limited = limited.value_or(false) || ending.costs[i] > 0;
  }
  return limited;
}

}  // namespace

bool Verdict::is_best(std::size_t entrant) const {
  if (ranking.empty()) return false;
  return entrant == ranking.front() ||
         (kind == Kind::tie && std::ranges::count(level, entrant) > 0);
}

std::string_view name_of(Verdict::Kind kind) {
  constexpr auto names =
      std::to_array<std::string_view>({"none", "unshared", "alone", "tie", "single", "close",
                                       "untuned", "unsettled", "cut_short", "clear"});
  return names.at(static_cast<std::size_t>(kind));
}

Verdict verdict_on_cost(std::size_t cost, std::span<const Entrant* const> entrants) {
  const CostColumn& column = cost_columns[cost];
  std::vector<Contender> contenders;
  std::size_t converged = 0;
  bool tuned_otherwise = false;
  for (const Entrant* entrant : entrants) {
    Contender& contender = contenders.emplace_back(
        contender_of(*entrant, [&](const Ending& ending) { return ending.costs[cost]; }));
    if (entrant->endings.empty() || !entrant->always_converged()) continue;
    ++converged;
    contender.ranked = !column.is_work() || std::ranges::max(contender.amounts) > 0;
    tuned_otherwise |=
        contender.ranked && !entrant->tuned_for.empty() && entrant->tuned_for != column.name;
  }
  Verdict verdict = reach_verdict(contenders);
  if (verdict.ranking.size() < std::min<std::size_t>(converged, 2)) {
    verdict.kind = Verdict::Kind::unshared;
    verdict.ranking.clear();
  }
  if (tuned_otherwise && verdict.kind == Verdict::Kind::clear)
    verdict.kind = Verdict::Kind::untuned;
  return verdict;
}

Verdict verdict_on_error(const Value& stop, std::span<const Entrant* const> entrants) {
  const double floor = stop["metric"].is_text() ? rounding_floor(stop["metric"].text()) : 0;
  const auto error_of = [&](const Ending& ending) {
    return floor > 0 ? std::max(ending.error, floor) : ending.error;
  };
  const auto spent_budget = [](const Ending& ending) {
    return ending.status == "budget_limit" || ending.status == "time_limit";
  };
  const bool budget_binds = std::ranges::any_of(entrants, [&](const Entrant* entrant) {
    return std::ranges::any_of(entrant->endings, spent_budget);
  });
  std::vector<Contender> contenders;
  for (const Entrant* entrant : entrants) {
    Contender& contender = contenders.emplace_back(contender_of(*entrant, error_of));
    contender.ranked = !entrant->endings.empty();
    bool cut_short = false;
    for (const Ending& ending : entrant->endings) {
      const bool stopped = budget_binds && ending.status == "iteration_limit";
      const bool unbudgeted = stopped && !is_limited_by_budget(stop, ending).value_or(true);
      contender.ranked &=
          !ending.failed() && !ending.diverged() && std::isfinite(ending.error) && !unbudgeted;
      cut_short |= stopped;
    }
    if (cut_short && contender.ranked) contender.doubt = Verdict::Kind::cut_short;
  }
  return reach_verdict(contenders);
}

}  // namespace consensim
