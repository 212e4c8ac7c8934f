#include "display/comparison.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "display/best_points.hpp"
#include "display/cost_table.hpp"
#include "display/table_notes.hpp"
#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

constexpr std::size_t most_separate_tables = 6;

class Comparison {
 public:
  Comparison(const Scenario& scenario, const Outcome& outcome, bool verbose)
      : scenario_(scenario),
        points_(outcome.points),
        best_(outcome.best),
        answer_(outcome.answer),
        verbose_(verbose),
        table_(scenario.labels(), points_, answer_.shows_accuracy) {}

  void print() {
    if (points_.size() <= most_separate_tables) {
      for (std::size_t point = 0; point < points_.size(); ++point) print_point(point);
    } else {
      print_pivots();
    }
    if (!verbose_) print_shortfalls(scenario_, points_, answer_);
    print_best_points(scenario_, best_, verbose_ ? scenario_.costs() : CostPlaces{answer_.axis});
    const std::string legend = table_.legend();
    if (legend.empty()) return;
    print_line();
    print_line(legend);
  }

 private:
  void print_point(std::size_t point) {
    if (points_[point].methods.empty()) return;
    print_line();
    if (!scenario_.axes().empty()) print_line(scenario_.describe(static_cast<std::int64_t>(point)));
    if (!verbose_) return print_table(table_.brief_rows(points_[point], answer_), 1);
    print_table(table_.rows(points_[point]), 2);
    print_table_notes(scenario_, {&points_[point], 1});
    const std::vector<Row> work = table_.rows_of_work(points_[point]);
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
      if (verbose_ ? !table_.is_shown(cost) : cost != answer_.measure) continue;
      print_pivot(cost_columns[cost].noun, [&](const PointSummary& point, std::size_t algorithm) {
        return table_.cost_cell(point, algorithm, cost);
      });
    }
    if (table_.any_method([](const MethodTrials& own) { return !own.lead().always_converged(); })) {
      const bool plain = answer_.at_budget && !verbose_;
      print_pivot((plain ? "final " : "status and ") + table_.error_noun(),
                  [&](const PointSummary& point, std::size_t algorithm) {
                    if (plain && point.on_error &&
                        std::ranges::count(point.on_error->ranking, algorithm) > 0) {
                      return table_.error_cell(point, algorithm);
                    }
                    return fmt::format("{}, {}{}", status_text(point.methods[algorithm]),
                                       table_.error_cell(point, algorithm),
                                       point.on_error ? "" : "  ");
                  });
    }
    if (verbose_) {
      print_line();
      print_table_notes(scenario_, points_);
    }
    if (const std::int64_t more = scenario_.points() - std::ssize(points_); more > 0) {
      print_line(fmt::format("  summary.csv has {}.", counted(more, "more sweep point")));
    }
  }

  const Scenario& scenario_;
  const std::vector<PointSummary>& points_;
  const BestPoints& best_;
  const Answer& answer_;
  bool verbose_;
  CostTable table_;
};

}  // namespace

void print_comparison(const Scenario& scenario, const Outcome& outcome, bool verbose) {
  Comparison(scenario, outcome, verbose).print();
  for (const std::string& caveat : outcome.caveats) print_line(caveat);
}

}  // namespace consensim::cli
