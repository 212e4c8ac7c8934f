#include <cmath>

#include <fmt/format.h>

#include <consensim/study/output/conclusions/trials.hpp>

namespace consensim {

void Trials::add(Ending ending, const std::string& reason, int order) {
  auto count = std::ranges::find(statuses, ending.status, &StatusCount::status);
  if (count == statuses.end()) {
    count = statuses.insert(std::ranges::upper_bound(statuses, order, {}, &StatusCount::order),
                            {ending.status, order, ending.trial, reason});
  }
  ++count->runs;
  const auto place = std::ranges::upper_bound(endings, ending.trial, {}, &Ending::trial);
  endings.insert(place, std::move(ending));
}

void Trials::add(const RunRecord& record, std::optional<std::int64_t> trial) {
  const RunResult& result = record.result;
  Ending ending{
      trial.value_or(std::ssize(endings)), std::string(record.status()), {}, result.last.error};
  ending.scoring = result.scoring;
  for (std::size_t i = 0; i < cost_columns.size(); ++i) {
    ending.costs[i] = cost_columns[i].of(result.last) / cost_columns[i].unit.ticks;
  }
  add(std::move(ending), result.reason, static_cast<int>(result.status));
  type = record.type;
  has_target = record.has_target;
  if (record.failed()) return;
  charges = record.charges;
  if (record.error_bound) error_bounds.push_back(*record.error_bound);
  tuning = {record.tuning.objective, tuning.finished && record.tuning.finished};
  for (const auto& [path, value] : record.tuned) parameter(path).numbers.push_back(value);
}

ParameterValues& Trials::parameter(const std::string& path) {
  const auto known = std::ranges::find(parameters, path, &ParameterValues::name);
  return known != parameters.end() ? *known : parameters.emplace_back(ParameterValues{path});
}

std::string Trials::statuses_text() const {
  std::string text;
  for (const StatusCount& count : statuses) {
    text += fmt::format("{}{} {}", text.empty() ? "" : "; ", count.status, count.runs);
  }
  return text;
}

std::optional<CostSummary> Trials::summary(std::size_t cost) const {
  std::vector<double> amounts;
  for (const Ending& ending : endings) {
    if (counts(ending)) amounts.push_back(ending.costs[cost]);
  }
  if (amounts.empty() || is_unknown(cost)) return std::nullopt;
  const Estimate mean = mean_interval(amounts);
  std::ranges::sort(amounts);
  return CostSummary{mean, median(amounts), middle_half(amounts)};
}

std::optional<double> Trials::spent(std::size_t cost) const {
  std::vector<double> amounts;
  for (const Ending& ending : endings) {
    if (!ending.failed()) amounts.push_back(ending.costs[cost]);
  }
  return amounts.empty() || is_unknown(cost) ? std::nullopt : std::optional(median(amounts));
}

bool Trials::is_unknown(std::size_t cost) const {
  return std::ranges::any_of(endings, [&](const Ending& ending) {
    return ending.is_forecast() && ending.costs[cost] == 0;
  });
}

bool Trials::lacks(std::size_t cost) const {
  const auto spends = [&](const Ending& ending) { return ending.costs[cost] > 0; };
  return is_unknown(cost) ||
         (cost_columns[cost].is_optional() && std::ranges::none_of(endings, spends));
}

std::optional<double> Trials::error() const {
  std::vector<double> errors;
  for (const Ending& ending : endings) {
    if (!ending.failed() && std::isfinite(ending.error)) errors.push_back(ending.error);
  }
  return errors.empty() ? std::nullopt : std::optional(median(errors));
}

bool Trials::nodes_fall_short() const {
  const auto count = std::ranges::count_if(endings, &Scoring::nodes_fall_short, &Ending::scoring);
  return count > 0 && 2 * count >= std::ssize(endings);
}

void ErrorStyle::add(const Ending& ending) {
  if (ending.failed()) return;
  all_have_classes_ = all_have_classes_.value_or(true) && ending.scoring.classes > 0;
  least_hold_ = std::min(least_hold_, ending.scoring.hold);
  most_hold_ = std::max(most_hold_, ending.scoring.hold);
}

bool ErrorStyle::is_accuracy(std::string_view metric) const {
  const auto* info = std::ranges::find(metric_table, metric, &MetricInfo::name);
  return info != metric_table.end() && info->is_of_test_rows() && all_have_classes_.value_or(false);
}

std::string ErrorStyle::hold_text() const {
  if (most_hold_ == 1) return "";
  return fmt::format(", held for {}{} tests in a row", least_hold_ < most_hold_ ? "up to " : "",
                     most_hold_);
}

const Trials& MethodTrials::fair_on(std::size_t cost) const {
  const auto own = std::ranges::find(groups, cost_columns[cost].name, &Trials::name);
  return own != groups.end() ? *own : lead();
}

const Trials& MethodTrials::lead() const {
  return *std::ranges::min_element(groups, {}, [](const Trials& group) {
    return std::pair(group.converged(), group.name != "messages");
  });
}

std::string MethodTrials::tuned_for() const {
  const std::string& objective = lead().tuning.objective;
  return groups.size() > 1 && !objective.empty() && objective != "error" ? "each" : objective;
}

}  // namespace consensim
