#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <consensim/study/output/summary.hpp>

namespace consensim {
namespace {

std::optional<double> median_if_any(const std::vector<double>& values) {
  return values.empty() ? std::nullopt : std::optional(median(values));
}

}  // namespace

TunedRange range_of(const std::string& path, const std::vector<double>& values) {
  return {path, median(values), std::ranges::min(values), std::ranges::max(values)};
}

std::string Summary::statuses_text() const {
  std::string text;
  for (const auto& [status, count] : statuses) {
    text += fmt::format("{}{} {}", text.empty() ? "" : "; ", name_of(status), count);
  }
  return text;
}

void TrialSet::add(const RunRecord& record) {
  const RunResult& result = record.result;
  Ending& ending =
      entrant_.endings.emplace_back(Ending{.trial = std::ssize(entrant_.endings),
                                           .status = std::string(name_of(result.status)),
                                           .error = result.last.error});
  type_ = record.type;
  has_target_ = record.has_target;
  ++statuses_[result.status];
  reasons_.try_emplace(result.status, Reason{ending.trial, result.reason});
  for (std::size_t i = 0; i < cost_columns.size(); ++i) {
    const CostColumn& cost = cost_columns[i];
    ending.costs[i] = static_cast<double>(cost.of(result.last)) /
                      (cost.unit == CostColumn::Unit::nanoseconds ? 1e9 : 1);
  }
  if (record.failed()) return;
  charges_ = record.charges;
  if (record.error_bound) error_bounds_.push_back(*record.error_bound);
  entrant_.tuned_for = record.tuning.objective;
  entrant_.settled &= record.tuning.settled;
  tuned_.resize(record.tuning.values.size());
  for (std::size_t i = 0; i < tuned_.size(); ++i) {
    tuned_[i].first = record.tuning.values[i].path;
    tuned_[i].second.push_back(record.tuning.values[i].value);
  }
}

bool TrialSet::counts(std::size_t trial) const {
  const Ending& ending = entrant_.endings[trial];
  return has_target_ ? ending.converged() : !ending.failed() && !ending.diverged();
}

CostSummary TrialSet::summarise(std::size_t cost, const TrialSet& first_algorithm) const {
  std::vector<double> ended, reached, own, others;
  for (std::size_t trial = 0; trial < entrant_.endings.size(); ++trial) {
    const double amount = entrant_.endings[trial].costs[cost];
    if (!entrant_.endings[trial].failed()) ended.push_back(amount);
    if (!counts(trial)) continue;
    reached.push_back(amount);
    if (!first_algorithm.counts(trial)) continue;
    own.push_back(amount);
    others.push_back(first_algorithm.entrant_.endings[trial].costs[cost]);
  }
  CostSummary summary{.ranked = entrant_.always_converged(),
                      .ratio = paired_ratio(own, others),
                      .spent = median_if_any(ended)};
  if (reached.empty()) return summary;
  summary.mean = mean_interval(reached);
  std::ranges::sort(reached);
  const double middle = median(reached);
  const auto [low, high] = middle_half(reached);
  summary.median = middle;
  summary.spread = std::max(middle - low, high - middle);
  return summary;
}

Summary TrialSet::summary(const TrialSet& first_algorithm) const {
  Summary summary{.type = type_,
                  .trials = std::ssize(entrant_.endings),
                  .error_bound = median_if_any(error_bounds_),
                  .statuses = statuses_,
                  .reasons = reasons_,
                  .tuning = {entrant_.tuned_for, entrant_.settled},
                  .charges = charges_};
  std::vector<double> errors;
  for (const Ending& ending : entrant_.endings) {
    if (ending.converged()) ++summary.converged;
    if (counts(ending.trial) && first_algorithm.counts(ending.trial)) ++summary.pairs;
    if (!ending.failed() && std::isfinite(ending.error)) errors.push_back(ending.error);
  }
  summary.error = median_if_any(errors);
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    summary.costs[cost] = summarise(cost, first_algorithm);
  }
  for (const auto& [path, values] : tuned_) summary.tuning.values.push_back(range_of(path, values));
  return summary;
}

Summary combine_objectives(const std::vector<Summary>& by_objective) {
  if (by_objective.size() == 1) return by_objective.front();
  const auto tuned_for = [&](std::string_view cost) -> const Summary& {
    return by_objective[cost_index(cost)];
  };
  const Summary& worst = *std::ranges::min_element(by_objective, {}, &Summary::converged);
  Summary all = worst.converged < tuned_for("messages").converged ? worst : tuned_for("messages");
  all.tuning = tuned_for("messages").tuning;
  all.tuning.for_time = tuned_for("time").tuning.values;
  if (!all.tuning.objective.empty() && all.tuning.objective != "error")
    all.tuning.objective = "each";
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    all.costs[cost] = by_objective[cost].costs[cost];
    all.tuning.settled &= by_objective[cost].tuning.settled;
  }
  return all;
}

}  // namespace consensim
