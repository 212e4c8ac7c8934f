#include <algorithm>
#include <cmath>

#include <fmt/core.h>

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
  costs_.push_back({static_cast<double>(last.iterations),
                    static_cast<double>(last.traffic.broadcasts),
                    static_cast<double>(last.traffic.messages),
                    static_cast<double>(last.traffic.bits), static_cast<double>(last.time) / 1e9});
  if (record.failed()) return;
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
                  .reasons = reasons_};
  for (std::size_t trial = 0; trial < statuses_.size(); ++trial) {
    ++summary.statuses[statuses_[trial]];
    if (converged(trial)) ++summary.converged;
    if (converged(trial) && first_algorithm.converged(trial)) ++summary.pairs;
  }
  for (std::size_t cost = 0; cost < cost_names.size(); ++cost) {
    summary.costs[cost] = summarise(cost, first_algorithm);
  }
  for (const auto& [path, values] : tuned_) summary.tuned.push_back(range_of(path, values));
  return summary;
}

}  // namespace consensim
