#include "display/remarks.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

std::string ranges_text(const std::vector<TunedRange>& ranges) {
  std::string text;
  for (const auto& [path, median, least, most] : ranges) {
    text += fmt::format("{}{} {:.4g}", text.empty() ? "" : ", ", path, median);
    if (least < most) text += fmt::format(" ({:.4g} to {:.4g})", least, most);
  }
  return text;
}

class Remarks {
 public:
  explicit Remarks(const Scenario& scenario) : scenario_(scenario) {}

  void print_tuning(std::size_t algorithm, const TuningSummary& tuning) const {
    const std::string& label = scenario_.labels()[algorithm];
    if (tuning.values.empty()) return;
    if (tuning.for_time.empty() || tuning.for_time == tuning.values) {
      return print_line(fmt::format("  {} tuned: {}", label, ranges_text(tuning.values)));
    }
    print_line(fmt::format("  {} tuned for messages: {}", label, ranges_text(tuning.values)));
    print_line(fmt::format("  {} tuned for time: {}", label, ranges_text(tuning.for_time)));
  }

  // A reason quotes the error of one run and the table a median, so the run is named.
  void print_reason(std::size_t algorithm, Status status, const Reason& reason,
                    std::string where) const {
    if (status == Status::converged) return;
    if (scenario_.trials() > 1) where = fmt::format(" in trial {}{}", reason.trial, where);
    print_line(fmt::format("  {} {}{}: {}", scenario_.labels()[algorithm], name_of(status), where,
                           reason.text));
  }

  std::string labels_of(const std::vector<std::size_t>& algorithms) const {
    std::vector<std::string> labels;
    labels.reserve(algorithms.size());
    for (const std::size_t algorithm : algorithms) labels.push_back(scenario_.labels()[algorithm]);
    return list_of(labels, "and");
  }

  std::string certainty_text(const Verdict& verdict) const {
    const std::string rivals = labels_of(verdict.level);
    switch (verdict.kind) {
      case Verdict::Kind::alone:
        return "unopposed";
      case Verdict::Kind::tie:
        return "tied with " + rivals;
      case Verdict::Kind::single:
        return "but one trial cannot tell whether by chance";
      case Verdict::Kind::close:
        return "but the trials cannot tell it from " + rivals;
      case Verdict::Kind::unsettled:
        return "but the search did not settle for " + rivals;
      case Verdict::Kind::cut_short:
        return "but stop.iterations came before the budget for " + rivals;
      default:
        return "clear over " + counted(scenario_.trials(), "trial");
    }
  }

  void print_least_error(const PointSummary& point) const {
    const Verdict& verdict = *point.on_error;
    if (verdict.ranking.empty()) return;
    print_line(fmt::format("  lowest final error: {}, {}", labels_of({verdict.ranking.front()}),
                           certainty_text(verdict)));
    std::vector<std::size_t> others;
    for (std::size_t i = 0; i < point.algorithms.size(); ++i) {
      if (std::ranges::count(verdict.ranking, i) == 0) others.push_back(i);
    }
    if (others.empty()) return;
    print_line("  not ranked, having broken down or met no budget: " + labels_of(others));
  }

  void print_over_points(const std::vector<PointSummary>& points, std::size_t algorithm) const {
    const auto over_points = [&](std::vector<TunedRange> TuningSummary::* which) {
      std::map<std::string, std::vector<double>> medians;
      for (const PointSummary& point : points) {
        for (const TunedRange& range : point.algorithms[algorithm].tuning.*which) {
          medians[range.path].push_back(range.median);
        }
      }
      std::vector<TunedRange> ranges;
      ranges.reserve(medians.size());
      for (const auto& [path, values] : medians) ranges.push_back(range_of(path, values));
      return ranges;
    };
    print_tuning(algorithm, {.values = over_points(&TuningSummary::values),
                             .for_time = over_points(&TuningSummary::for_time)});
    std::set<Status> seen;
    for (std::int64_t point = 0; point < std::ssize(points); ++point) {
      for (const auto& [status, reason] : points[point].algorithms[algorithm].reasons) {
        if (!seen.insert(status).second) continue;
        print_reason(algorithm, status, reason, " at " + scenario_.describe(point));
      }
    }
  }

 private:
  const Scenario& scenario_;
};

}  // namespace

void print_remarks(const Scenario& scenario, const PointSummary& point) {
  const Remarks remarks(scenario);
  const std::vector<Summary>& summaries = point.algorithms;
  for (std::size_t i = 0; i < summaries.size(); ++i) remarks.print_tuning(i, summaries[i].tuning);
  for (std::size_t i = 0; i < summaries.size(); ++i) {
    for (const auto& [status, reason] : summaries[i].reasons) {
      remarks.print_reason(i, status, reason, "");
    }
  }
  if (point.on_error && summaries.size() > 1) remarks.print_least_error(point);
}

void print_remarks(const Scenario& scenario, const std::vector<PointSummary>& points) {
  for (std::size_t i = 0; i < scenario.labels().size(); ++i) {
    Remarks(scenario).print_over_points(points, i);
  }
}

}  // namespace consensim::cli
