#include "display/best_points.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/study/scenario/overrides.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

std::string best_point_text(const Scenario& scenario, const BestPoint& best) {
  if (best.equals == 0) return "-";
  if (best.equals == scenario.points()) return "any";
  std::vector<std::string> values;
  for (const Axis& axis : scenario.axes()) values.push_back(axis.at(best.least.point).text());
  return fmt::format("{}{}", fmt::join(values, ", "),
                     best.equals > 1 ? fmt::format(" and {} more", best.equals - 1) : "");
}

// A graph is the user's to choose, like the method, so the best pairing is the answer.
void print_quickest_graph(const Scenario& scenario, const BestPoints& best) {
  const auto sets_graph = [](const Axis& axis) { return is_within(axis.path, "topology"); };
  if (scenario.algorithms() == 1 || !std::ranges::all_of(scenario.axes(), sets_graph)) return;
  const std::size_t time = cost_index("time");
  if (best.of_all[time].equals == 0) return;
  const int method = best.of_all[time].least.method;
  print_line(fmt::format("The least median time of all is that of {} at {}.",
                         scenario.labels()[method],
                         best_point_text(scenario, best.by_method[method][time])));
}

}  // namespace

void print_best_points(const Scenario& scenario, const BestPoints& best, const CostPlaces& costs) {
  if (scenario.points() == 1) return;
  std::vector<Row> rows{{"method"}};
  for (const std::string& label : scenario.labels()) rows.push_back({label});
  const auto add_column = [&](std::string_view heading, std::size_t measure) {
    if (best.of_all[measure].equals == 0) return;
    rows[0].push_back(fmt::format("for {}", heading));
    for (std::size_t i = 0; i < best.by_method.size(); ++i) {
      rows[i + 1].push_back(best_point_text(scenario, best.by_method[i][measure]));
    }
  };
  for (const std::size_t cost : costs) {
    if (!cost_columns[cost].is_work()) add_column(cost_columns[cost].noun, cost);
  }
  if (rows[0].size() == 1) add_column("the final error", final_error);
  if (rows[0].size() == 1) return;
  std::vector<std::string> keys;
  for (const Axis& axis : scenario.axes()) keys.push_back(axis.path);
  print_line();
  print_line("The best " + list_of(keys, "and"));
  print_table(rows, 1);
  print_quickest_graph(scenario, best);
}

}  // namespace consensim::cli
