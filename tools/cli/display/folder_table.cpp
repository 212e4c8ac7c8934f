#include "display/folder_table.hpp"

#include <algorithm>
#include <utility>

#include <consensim/report/stored_study.hpp>

#include "display/cost_table.hpp"

namespace consensim::cli {

void print_folder_table(const std::filesystem::path& folder) {
  report::StoredStudy study = report::read_study(folder);
  report::Runs& runs = study.runs;
  if (!study.answer.sentence.empty()) {
    print_line(study.answer.sentence);
    print_line();
  }
  std::vector<PointSummary> points;
  while (points.size() < std::min(runs.points.size(), Outcome::most_points)) {
    points.emplace_back(std::move(runs.points[points.size()].cells), study.scenario["stop"]);
  }
  CostTable table(runs.labels, points, study.answer.shows_accuracy, study.partial);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!runs.keys.empty()) print_line(runs.describe(runs.points[i]));
    print_table(table.brief_rows(points[i], study.answer), 1);
    print_line();
  }
  if (points.size() < runs.points.size()) print_line("summary.csv has the other sweep points.");
  if (const std::string legend = table.legend(); !legend.empty()) print_line(legend);
  for (const std::string& caveat : study.caveats) print_line(caveat);
}

}  // namespace consensim::cli
