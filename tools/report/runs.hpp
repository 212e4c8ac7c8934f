// runs.csv, grouped by sweep point and method.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/report/result_table.hpp>
#include <consensim/study/output/conclusions/trials.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim::report {

// What a run had spent at some moment, and how far it was from the optimum.
struct Spending {
  PerCost<double> costs;  // 0 for those that the folder lacks, or that a forecast cannot tell
  double error;           // infinite once it has overflowed
};

// Finds Spending in the rows of runs.csv or traces.csv.
class SpendingColumns {
 public:
  SpendingColumns(const ResultTable& table, const CostPlaces& costs, bool traces,
                  std::string_view error = "error");
  // A forecast leaves empty what it cannot tell.
  Spending read(const ResultTable& table, bool is_forecast) const;
  bool has_error(const ResultTable& table) const { return !table.text(error_).empty(); }

 private:
  std::vector<std::pair<std::size_t, int>> costs_;  // each with its column
  int error_;
};

struct Point {
  std::vector<int> values;  // an index into the values of each sweep key
  std::vector<MethodTrials> cells;
};

struct SweepKey {
  std::string path;
  std::vector<std::string> values;
};

// Everything is in the order in which the file first mentions it.
struct Runs {
  std::int64_t count = 0;  // those left out too
  CostPlaces costs;        // those that the file has
  std::vector<std::string> methods;
  std::vector<std::string> labels;  // the same, cut to fit the page
  std::vector<SweepKey> keys;
  std::vector<Point> points;
  ErrorStyle style;
  Notes notes;  // the first few different ones

  // "network.loss = 0.1, network.sync = local"
  std::string describe(const Point& point) const;
};

// Appends to `omitted` what did not fit. `scenario` tells what an older folder was tuned for.
Runs read_runs(const std::filesystem::path& path, const Value& scenario, Notes& omitted);

}  // namespace consensim::report
