#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/report/result_table.hpp>
#include <consensim/report/runs.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>

#include "display/cost_table.hpp"
#include "display/tables.hpp"

namespace consensim::cli {
namespace {

std::string point_text(const report::Runs& runs, const report::Point& point) {
  std::vector<std::string> parts;
  parts.reserve(runs.keys.size());
  for (std::size_t i = 0; i < runs.keys.size(); ++i) {
    parts.push_back(
        fmt::format("{} = {}", runs.keys[i].path, runs.keys[i].values[point.values[i]]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

void print_folder_table(const std::filesystem::path& folder, bool provisional) {
  const Value scenario = report::read_json_file(folder / "scenario.json");
  Notes omitted;
  report::Runs runs = report::read_runs(folder / "runs.csv", scenario, omitted);
  runs.partial = provisional;
  const Answer answer = report::answer_of(runs, scenario);
  if (!answer.sentence.empty()) {
    print_line(answer.sentence);
    print_line();
  }
  std::vector<PointSummary> points;
  while (points.size() < std::min(runs.points.size(), Outcome::most_points)) {
    points.push_back(with_verdicts(std::move(runs.points[points.size()].cells), scenario["stop"]));
  }
  CostTable table(runs.labels, points,
                  runs.style.is_accuracy(report::common_metric(runs, scenario)), provisional);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!runs.keys.empty()) print_line(point_text(runs, runs.points[i]));
    print_table(table.brief_rows(points[i], answer), 1);
    print_line();
  }
  if (points.size() < runs.points.size()) print_line("summary.csv has the other sweep points.");
  if (const std::string legend = table.legend(); !legend.empty()) print_line(legend);
  if (!std::filesystem::exists(folder / "caveats.json")) return;
  const Value caveats = report::read_json_file(folder / "caveats.json");
  Notes lines;
  for (const Value& caveat : caveats.is_list() ? caveats.list() : Value::List()) {
    if (caveat.is_text()) lines.push_back(caveat.text());
  }
  for (const std::string& line : said_once(lines, answer.at_budget)) print_line(line);
}

}  // namespace consensim::cli
