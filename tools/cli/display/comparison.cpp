#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "display/tables.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

constexpr std::size_t most_separate_tables = 6;

std::string status_text(const MethodTrials& method) {
  const Trials& lead = method.lead();
  return lead.statuses.size() > 1 ? lead.statuses_text() : lead.statuses.front().status;
}

std::string error_text(const Trials& trials) {
  const std::optional<double> error = trials.error();
  std::string text = error ? fmt::format("{:.2g}", *error) : "-";
  if (trials.error_bounds.empty()) return text;
  return fmt::format("{} (bound {:.3g})", text, median(trials.error_bounds));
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
    print_best_points(scenario_, best_);
    print_legend();
  }

 private:
  // The last two characters are for the mark, so that numbers line up with or without it.
  std::string cost_cell(const PointSummary& point, std::size_t algorithm, std::size_t cost) {
    const Trials& own = point.methods[algorithm].fair_on(cost);
    const std::optional<double> median = own.spent(cost);
    if (!median) return "-  ";
    std::string cell = amount_text(cost_columns[cost], *median);
    any_unranked_ |= !own.always_converged();
    if (!own.always_converged()) return fmt::format("({}) ", cell);
    if (own.lacks(cost)) return "none  ";
    if (own.endings.size() > 1) {
      const auto [low, high] = own.summary(cost)->middle_half;
      const double reach =
          *median > 0 ? 100 * std::max(*median - low, high - *median) / *median : 0;
      cell += fmt::format(" {:>4}", fmt::format("±{:.0f}%", std::ceil(reach)));
    }
    const bool best = point.methods.size() > 1 && point.verdicts[cost].is_best(algorithm);
    any_best_ |= best;
    return cell + (best ? " *" : "  ");
  }

  // With room for a mark only where the methods are ranked on it.
  std::string error_cell(const PointSummary& point, std::size_t algorithm) {
    const bool best =
        point.on_error && point.methods.size() > 1 && point.on_error->is_best(algorithm);
    any_best_ |= best;
    return error_text(point.methods[algorithm].lead()) + (best ? " *" : point.on_error ? "  " : "");
  }

  bool any_method(auto holds) const {
    return std::ranges::any_of(points_, [&](const PointSummary& point) {
      return std::ranges::any_of(point.methods, holds);
    });
  }

  bool is_shown(std::size_t cost) const {
    return any_method([&](const MethodTrials& own) { return !own.fair_on(cost).lacks(cost); });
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
    const std::vector<MethodTrials>& methods = points_[point].methods;
    if (methods.empty()) return;
    std::vector<Row> rows{{"method", "status"}};
    std::vector<Row> work{{"work"}};
    for (std::size_t i = 0; i < methods.size(); ++i) {
      rows.push_back({scenario_.labels()[methods[i].method], status_text(methods[i])});
      work.push_back({scenario_.labels()[methods[i].method]});
    }
    add_costs(rows, points_[point], false);
    add_costs(work, points_[point], true);
    rows[0].emplace_back(points_[point].on_error ? "error  " : "error");
    for (std::size_t i = 0; i < methods.size(); ++i) {
      rows[i + 1].push_back(error_cell(points_[point], i));
    }

    print_line();
    if (!scenario_.axes().empty()) print_line(scenario_.describe(static_cast<std::int64_t>(point)));
    print_table(rows, 2);
    print_table_notes(scenario_, {&points_[point], 1});
    if (work[0].size() == 1) return;
    print_line();
    print_table(work, 1);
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
        const std::optional<std::size_t> place = points_[point].place_of(i);
        row.push_back(place ? cell(points_[point], *place) : "left out  ");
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
    if (any_method([](const MethodTrials& own) { return !own.lead().always_converged(); })) {
      print_pivot("status and error", [&](const PointSummary& point, std::size_t algorithm) {
        return fmt::format("{}, {}{}", status_text(point.methods[algorithm]),
                           error_cell(point, algorithm), point.on_error ? "" : "  ");
      });
    }
    print_line();
    print_table_notes(scenario_, points_);
    if (const std::int64_t more = scenario_.points() - std::ssize(points_); more > 0) {
      print_line(fmt::format("  summary.csv has {}.", counted(more, "more sweep point")));
    }
  }

  bool is_tuned_for(std::string_view objective) const {
    return any_method([&](const MethodTrials& own) { return own.tuned_for() == objective; });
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
  const BestPoints& best_;
  bool any_best_ = false;
  bool any_unranked_ = false;
};

}  // namespace

void print_comparison(const Scenario& scenario, const Outcome& outcome) {
  Comparison(scenario, outcome).print();
  for (const std::string& caveat : outcome.caveats) print_line(caveat);
}

}  // namespace consensim::cli
