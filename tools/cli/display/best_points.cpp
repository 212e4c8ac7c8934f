#include "display/best_points.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/study/scenario/overrides.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

std::string best_point_text(const Scenario& scenario, const BestPoint& best) {
  if (best.equals == 0) return "-";
  if (best.equals == scenario.points()) return "any";
  std::vector<std::string> values;
  for (const Axis& axis : scenario.axes()) values.push_back(axis.at(best.point).text());
  return fmt::format("{}{}", fmt::join(values, ", "),
                     best.equals > 1 ? fmt::format(" and {} more", best.equals - 1) : "");
}

// A graph is the user's to choose, like the method, so the best pairing is the answer.
void print_quickest_graph(const Scenario& scenario, const std::vector<BestPoints>& best) {
  const auto sets_graph = [](const Axis& axis) { return is_within(axis.path, "topology"); };
  if (best.size() == 1 || !std::ranges::all_of(scenario.axes(), sets_graph)) return;
  const std::size_t time = cost_index("time");
  const auto quickest = std::ranges::min_element(best, {}, [&](const BestPoints& all) {
    return all.costs[time].equals > 0 ? all.costs[time].amount : types::unbounded;
  });
  if (quickest->costs[time].equals == 0) return;
  print_line(fmt::format("The least median time of all is that of {} at {}.",
                         scenario.labels()[quickest - best.begin()],
                         best_point_text(scenario, quickest->costs[time])));
}

}  // namespace

void print_best_points(const Scenario& scenario, const std::vector<BestPoints>& best) {
  if (scenario.points() == 1) return;
  // Without its key, a swept number would read as the cost.
  const bool one_key = scenario.axes().size() == 1;
  std::vector<Row> rows{{"best " + (one_key ? harmless(scenario.axes().front().path) : "point")}};
  for (const std::string& label : scenario.labels()) rows.push_back({label});
  const auto add_column = [&](std::string_view heading, auto best_of) {
    const auto is_ranked = [&](const BestPoints& all) { return best_of(all).equals > 0; };
    if (std::ranges::none_of(best, is_ranked)) return;
    rows[0].emplace_back(heading);
    for (std::size_t i = 0; i < best.size(); ++i) {
      rows[i + 1].push_back(best_point_text(scenario, best_of(best[i])));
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
  print_quickest_graph(scenario, best);
}

}  // namespace consensim::cli
