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
  const Progress& last = record.result.last;
  type_ = record.type;
  statuses_.push_back(record.result.status);
  reasons_.try_emplace(record.result.status, record.result.reason);
  PerCost<double>& spent = costs_.emplace_back();
  for (std::size_t i = 0; i < spent.size(); ++i) {
    const CostColumn& cost = cost_columns[i];
    spent[i] =
        static_cast<double>(cost.of(last)) / (cost.unit == CostColumn::Unit::nanoseconds ? 1e9 : 1);
  }
  if (record.failed()) return;
  charges_ = record.charges;
  if (std::isfinite(last.error)) errors_.push_back(last.error);
  if (record.error_bound) error_bounds_.push_back(*record.error_bound);
  tuned_.resize(record.tuned.size());
  for (std::size_t i = 0; i < tuned_.size(); ++i) {
    tuned_[i].first = record.tuned[i].path;
    tuned_[i].second.push_back(record.tuned[i].value);
  }
}

CostSummary TrialSet::summarise(std::size_t cost, const TrialSet& first_algorithm) const {
  std::vector<double> ended, reached, own, others;
  for (std::size_t trial = 0; trial < costs_.size(); ++trial) {
    const double amount = costs_[trial][cost];
    if (statuses_[trial] != Status::failed) ended.push_back(amount);
    if (!converged(trial)) continue;
    reached.push_back(amount);
    if (!first_algorithm.converged(trial)) continue;
    own.push_back(amount);
    others.push_back(first_algorithm.costs_[trial][cost]);
  }
  CostSummary summary{.ratio = paired_ratio(own, others), .spent = median_if_any(ended)};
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
                  .trials = std::ssize(statuses_),
                  .error = median_if_any(errors_),
                  .error_bound = median_if_any(error_bounds_),
                  .reasons = reasons_,
                  .charges = charges_};
  for (std::size_t trial = 0; trial < statuses_.size(); ++trial) {
    ++summary.statuses[statuses_[trial]];
    if (converged(trial)) ++summary.converged;
    if (converged(trial) && first_algorithm.converged(trial)) ++summary.pairs;
  }
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    summary.costs[cost] = summarise(cost, first_algorithm);
  }
  for (const auto& [path, values] : tuned_) summary.tuned.push_back(range_of(path, values));
  return summary;
}

Contender TrialSet::contender(std::size_t cost) const {
  Contender contender{.always_converged = true};
  for (std::size_t trial = 0; trial < costs_.size(); ++trial) {
    contender.always_converged &= converged(trial);
    contender.trials.push_back(static_cast<std::int64_t>(trial));
    contender.amounts.push_back(costs_[trial][cost]);
  }
  return contender;
}

PerCost<Verdict> reach_verdicts(const std::vector<TrialSet>& algorithms) {
  PerCost<Verdict> verdicts;
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    std::vector<Contender> contenders;
    contenders.reserve(algorithms.size());
    for (const TrialSet& trials : algorithms) contenders.push_back(trials.contender(cost));
    verdicts[cost] = reach_verdict(cost_columns[cost], contenders);
  }
  return verdicts;
}

}  // namespace consensim
