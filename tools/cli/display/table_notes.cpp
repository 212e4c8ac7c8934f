#include "display/table_notes.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

// The values that were chosen for a cost: over the trials of one point, or the points' medians.
std::string tuned_text(std::span<const PointSummary> points, std::size_t method,
                       std::string_view cost) {
  Trials all;
  for (const PointSummary& point : points) {
    const std::optional<std::size_t> place = point.place_of(method);
    if (!place) continue;
    for (const ParameterValues& own : point.methods[*place].fair_on(cost_index(cost)).parameters) {
      if (points.size() == 1)
        all.parameters.push_back(own);
      else
        all.parameter(own.name).numbers.push_back(median(own.numbers));
    }
  }
  std::string text;
  for (const ParameterValues& own : all.parameters) {
    text += fmt::format("{}{} {:.4g}", text.empty() ? "" : ", ", own.name, median(own.numbers));
    const auto [least, most] = std::ranges::minmax(own.numbers);
    if (least < most) text += fmt::format(" ({:.4g} to {:.4g})", least, most);
  }
  return text;
}

void print_tuning(const std::string& label, const std::string& usual, const std::string& for_time) {
  if (usual.empty()) return;
  if (for_time.empty() || for_time == usual) {
    return print_line(fmt::format("  {} tuned: {}", label, usual));
  }
  print_line(fmt::format("  {} tuned for messages: {}", label, usual));
  print_line(fmt::format("  {} tuned for time: {}", label, for_time));
}

// A reason quotes the error of one run and the table a median, so the run is named. A negative
// `point` goes without saying.
void print_reason(const Scenario& scenario, std::size_t method, const StatusCount& ended,
                  std::int64_t point) {
  std::string where = scenario.trials() > 1 ? fmt::format(" in trial {}", ended.trial) : "";
  if (point >= 0) where += " at " + scenario.describe(point);
  print_line(
      fmt::format("  {} {}{}: {}", scenario.labels()[method], ended.status, where, ended.reason));
}

void print_reasons(const Scenario& scenario, std::span<const PointSummary> points,
                   std::size_t method) {
  std::set<std::string> seen{"converged"};
  for (std::int64_t point = 0; point < std::ssize(points); ++point) {
    const std::optional<std::size_t> place = points[point].place_of(method);
    if (!place) continue;
    for (const StatusCount& ended : points[point].methods[*place].lead().statuses) {
      if (seen.insert(ended.status).second)
        print_reason(scenario, method, ended, points.size() > 1 ? point : -1);
    }
  }
}

void print_least_error(const Scenario& scenario, Methods methods, const Verdict& verdict) {
  if (verdict.ranking.empty() || methods.size() == 1) return;
  const std::vector<std::string> labels = labels_of(methods, scenario.labels());
  print_line(fmt::format("  lowest final error: {}. {}", labels[verdict.ranking.front()],
                         verdict.certainty(labels)));
}

void print_unranked(const Scenario& scenario, std::span<const PointSummary> points) {
  std::set<std::string> labels;
  for (const PointSummary& point : points) {
    for (std::size_t i = 0; point.on_error && i < point.methods.size(); ++i) {
      const std::vector<std::size_t>& ranking = point.on_error->ranking;
      if (!ranking.empty() && std::ranges::count(ranking, i) == 0)
        labels.insert(scenario.labels()[point.methods[i].method]);
    }
  }
  if (labels.empty()) return;
  print_line("  not ranked, having broken down or met no budget: " +
             list_of({labels.begin(), labels.end()}, "and"));
}

}  // namespace

void print_shortfalls(const Scenario& scenario, std::span<const PointSummary> points,
                      const Answer& answer) {
  std::set<std::string> seen{"converged"};
  if (answer.at_budget && answer.axis == cost_index("iterations")) seen.insert("iteration_limit");
  for (std::int64_t point = 0; point < std::ssize(points); ++point) {
    for (const MethodTrials& method : points[point].methods) {
      for (const StatusCount& ended : method.lead().statuses) {
        if (!is_budget_status(ended.status) && seen.insert(ended.status).second)
          print_reason(scenario, method.method, ended, points.size() > 1 ? point : -1);
      }
    }
  }
  print_unranked(scenario, points);
}

void print_table_notes(const Scenario& scenario, std::span<const PointSummary> points) {
  const std::vector<std::string>& labels = scenario.labels();
  for (std::size_t i = 0; i < labels.size(); ++i) {
    print_tuning(labels[i], tuned_text(points, i, "messages"), tuned_text(points, i, "time"));
  }
  for (std::size_t i = 0; i < labels.size(); ++i) print_reasons(scenario, points, i);
  const std::optional<Verdict>& on_error = points.front().on_error;
  if (on_error && points.size() == 1)
    print_least_error(scenario, points.front().methods, *on_error);
  print_unranked(scenario, points);
}

}  // namespace consensim::cli
