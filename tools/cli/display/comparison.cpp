#include "display/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/scenario/overrides.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

constexpr std::size_t most_separate_tables = 6;

std::string count_text(double count) {
  if (count >= 1e15) return fmt::format("{:.3g}", count);
  const bool small_fraction = count < 100 && count != std::floor(count);
  return small_fraction ? fmt::format("{:.1f}", count) : with_commas(std::llround(count));
}

std::string amount_text(const CostColumn& cost, double amount) {
  if (cost.unit == CostColumn::Unit::bits) return format_bits(amount);
  if (cost.unit == CostColumn::Unit::nanoseconds) return format_duration(amount * 1e9);
  return cost.unit == CostColumn::Unit::flops ? format_flops(amount) : count_text(amount);
}

bool always_converged(const Summary& summary) { return summary.converged == summary.trials; }

std::string status_text(const Summary& summary) {
  if (summary.statuses.size() > 1) return summary.statuses_text();
  return std::string(name_of(summary.statuses.begin()->first));
}

std::string error_text(const Summary& summary) {
  const std::string error = summary.error ? fmt::format("{:.2g}", *summary.error) : "-";
  return summary.error_bound ? fmt::format("{} (bound {:.3g})", error, *summary.error_bound)
                             : error;
}

std::string ranges_text(const std::vector<TunedRange>& ranges) {
  std::string text;
  for (const auto& [path, median, least, most] : ranges) {
    text += fmt::format("{}{} {:.4g}", text.empty() ? "" : ", ", path, median);
    if (least < most) text += fmt::format(" ({:.4g} to {:.4g})", least, most);
  }
  return text;
}

class Comparison {
 public:
  Comparison(const Scenario& scenario, const Outcome& outcome)
      : scenario_(scenario), points_(outcome.points), best_(outcome.best) {}

  void print() {
    if (points_.size() <= most_separate_tables) {
      for (std::size_t point = 0; point < points_.size(); ++point) print_point(point);
    } else {
      print_pivots();
    }
    print_best_points();
    print_legend();
  }

 private:
  // The last two characters are for the mark, so that numbers line up with or without it.
  std::string cost_cell(const PointSummary& point, std::size_t algorithm, std::size_t cost) {
    const Summary& own = point.algorithms[algorithm];
    const CostSummary& amounts = own.costs[cost];
    if (!amounts.spent) return "-  ";
    if (!amounts.ranked) {
      any_unranked_ = true;
      return fmt::format("({}) ", amount_text(cost_columns[cost], *amounts.spent));
    }
    if (cost_columns[cost].is_work() && amounts.mean->value == 0) return "none  ";
    const double median = *amounts.median;
    std::string cell = amount_text(cost_columns[cost], median);
    if (own.trials > 1) {
      const double reach = median > 0 ? 100 * amounts.spread / median : 0;
      cell += fmt::format(" {:>4}", fmt::format("±{:.0f}%", std::ceil(reach)));
    }
    const bool best = point.algorithms.size() > 1 && point.verdicts[cost].is_best(algorithm);
    any_best_ |= best;
    return cell + (best ? " *" : "  ");
  }

  // With room for a mark only where the methods are ranked on it.
  std::string error_cell(const PointSummary& point, std::size_t algorithm) {
    const bool best =
        point.on_error && point.algorithms.size() > 1 && point.on_error->is_best(algorithm);
    any_best_ |= best;
    return error_text(point.algorithms[algorithm]) + (best ? " *" : point.on_error ? "  " : "");
  }

  // A kind of work that no method does is left out.
  bool is_shown(std::size_t cost) const {
    const auto spends = [&](const Summary& summary) { return summary.costs[cost].spent > 0; };
    return !cost_columns[cost].is_work() ||
           std::ranges::any_of(points_, [&](const PointSummary& point) {
             return std::ranges::any_of(point.algorithms, spends);
           });
  }

  // Adds a column for each cost that is work, or for each that is not.
  void add_costs(std::vector<Row>& rows, const PointSummary& point, bool work) {
    for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
      if (cost_columns[cost].is_work() != work || !is_shown(cost)) continue;
      rows[0].push_back(fmt::format("{}  ", cost_columns[cost].noun));
      for (std::size_t i = 1; i < rows.size(); ++i)
        rows[i].push_back(cost_cell(point, i - 1, cost));
    }
  }

  // Work has a table of its own, since one table would be too wide.
  void print_point(std::size_t point) {
    const std::vector<Summary>& summaries = points_[point].algorithms;
    std::vector<Row> rows{{"method", "status"}};
    std::vector<Row> work{{"work"}};
    for (std::size_t i = 0; i < summaries.size(); ++i) {
      rows.push_back({scenario_.labels()[i], status_text(summaries[i])});
      work.push_back({scenario_.labels()[i]});
    }
    add_costs(rows, points_[point], false);
    add_costs(work, points_[point], true);
    rows[0].emplace_back(points_[point].on_error ? "error  " : "error");
    for (std::size_t i = 0; i < summaries.size(); ++i) {
      rows[i + 1].push_back(error_cell(points_[point], i));
    }

    print_line();
    if (!scenario_.axes().empty()) print_line(scenario_.describe(static_cast<std::int64_t>(point)));
    print_table(rows, 2);
    for (std::size_t i = 0; i < summaries.size(); ++i) print_tuning(i, summaries[i].tuning);
    for (std::size_t i = 0; i < summaries.size(); ++i) {
      for (const auto& [status, reason] : summaries[i].reasons) print_reason(i, status, reason, "");
    }
    if (points_[point].on_error && summaries.size() > 1) print_least_error(points_[point]);
    if (work[0].size() == 1) return;
    print_line();
    print_table(work, 1);
  }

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

  // `cell` gives the text for one of a point's algorithms.
  template <class Cell>
  void print_pivot(std::string_view title, Cell cell) const {
    std::vector<Row> rows(1);
    for (const Axis& axis : scenario_.axes()) rows[0].push_back(axis.path);
    for (const std::string& label : scenario_.labels()) rows[0].push_back(label + "  ");
    for (std::int64_t point = 0; point < std::ssize(points_); ++point) {
      Row& row = rows.emplace_back();
      for (const Axis& axis : scenario_.axes()) row.push_back(axis.at(point).text());
      for (std::size_t i = 0; i < scenario_.labels().size(); ++i) {
        row.push_back(cell(points_[point], i));
      }
    }
    print_line();
    print_line(title);
    print_table(rows, scenario_.axes().size());
  }

  void print_pivots() {
    for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
      if (!is_shown(cost)) continue;
      print_pivot(cost_columns[cost].noun, [&](const PointSummary& point, std::size_t algorithm) {
        return cost_cell(point, algorithm, cost);
      });
    }
    const bool all_converged = std::ranges::all_of(points_, [](const PointSummary& point) {
      return std::ranges::all_of(point.algorithms, always_converged);
    });
    if (!all_converged) {
      print_pivot("status and error", [&](const PointSummary& point, std::size_t algorithm) {
        return fmt::format("{}, {}{}", status_text(point.algorithms[algorithm]),
                           error_cell(point, algorithm), point.on_error ? "" : "  ");
      });
    }
    print_line();
    for (std::size_t i = 0; i < scenario_.labels().size(); ++i) print_over_points(i);
    if (const std::int64_t more = scenario_.points() - std::ssize(points_); more > 0) {
      print_line(fmt::format("  summary.csv has {}.", counted(more, "more sweep point")));
    }
  }

  void print_over_points(std::size_t algorithm) const {
    const auto over_points = [&](std::vector<TunedRange> TuningSummary::* which) {
      std::map<std::string, std::vector<double>> medians;
      for (const PointSummary& point : points_) {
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
    for (std::int64_t point = 0; point < std::ssize(points_); ++point) {
      for (const auto& [status, reason] : points_[point].algorithms[algorithm].reasons) {
        if (!seen.insert(status).second) continue;
        print_reason(algorithm, status, reason, " at " + scenario_.describe(point));
      }
    }
  }

  std::string best_point_text(const BestPoint& best) const {
    if (best.equals == 0) return "-";
    if (best.equals == scenario_.points()) return "any";
    std::vector<std::string> values;
    for (const Axis& axis : scenario_.axes()) values.push_back(axis.at(best.point).text());
    return fmt::format("{}{}", fmt::join(values, ", "),
                       best.equals > 1 ? fmt::format(" and {} more", best.equals - 1) : "");
  }

  void print_best_points() const {
    if (scenario_.points() == 1) return;
    std::vector<Row> rows{{"best point"}};
    for (const std::string& label : scenario_.labels()) rows.push_back({label});
    const auto add_column = [&](std::string_view heading, auto best_of) {
      const auto is_ranked = [&](const BestPoints& all) { return best_of(all).equals > 0; };
      if (std::ranges::none_of(best_, is_ranked)) return;
      rows[0].emplace_back(heading);
      for (std::size_t i = 0; i < best_.size(); ++i) {
        rows[i + 1].push_back(best_point_text(best_of(best_[i])));
      }
    };
    for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
      if (cost_columns[cost].is_work()) continue;
      add_column(cost_columns[cost].noun, [&](const BestPoints& all) { return all.costs[cost]; });
    }
    if (rows[0].size() == 1) add_column("error", [](const BestPoints& all) { return all.error; });
    if (rows[0].size() == 1) return;
    print_line();
    print_table(rows, 1);
    print_quickest_graph();
  }

  // A graph is the user's to choose, like the method, so the best pairing is the answer.
  void print_quickest_graph() const {
    const auto sets_graph = [](const Axis& axis) { return is_within(axis.path, "topology"); };
    if (best_.size() == 1 || !std::ranges::all_of(scenario_.axes(), sets_graph)) return;
    const std::size_t time = &cost_column("time") - cost_columns.data();
    const auto quickest = std::ranges::min_element(best_, {}, [&](const BestPoints& all) {
      return all.costs[time].equals > 0 ? all.costs[time].amount : types::unbounded;
    });
    if (quickest->costs[time].equals == 0) return;
    print_line(fmt::format("The least median time of all is that of {} at {}.",
                           scenario_.labels()[quickest - best_.begin()],
                           best_point_text(quickest->costs[time])));
  }

  bool is_tuned_for(std::string_view objective) const {
    const auto is_it = [&](const Summary& own) { return own.tuning.objective == objective; };
    return std::ranges::any_of(points_, [&](const PointSummary& point) {
      return std::ranges::any_of(point.algorithms, is_it);
    });
  }

  void print_legend() const {
    std::string legend;
    if (scenario_.trials() > 1) legend += "Medians; ± covers the middle half of the trials. ";
    if (is_tuned_for("each")) legend += "Each cost is from runs tuned for it. ";
    if (is_tuned_for("error")) legend += "Tuned for the final error. ";
    if (any_best_) legend += "* is the least. ";
    if (any_unranked_) {
      legend += "(...) was spent with runs that did not converge, and is not ranked as a cost. ";
    }
    if (legend.empty()) return;
    legend.pop_back();
    print_line();
    print_line(legend);
  }

  const Scenario& scenario_;
  const std::vector<PointSummary>& points_;
  const std::vector<BestPoints>& best_;
  bool any_best_ = false;
  bool any_unranked_ = false;
};

}  // namespace

void print_comparison(const Scenario& scenario, const Outcome& outcome) {
  Comparison(scenario, outcome).print();
  for (const std::string& caveat : outcome.caveats) print_line(caveat);
}

}  // namespace consensim::cli
