// runs.csv, grouped by sweep point and method.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/report/result_file.hpp>
#include <consensim/study/output/summary.hpp>

namespace consensim::report {

// Places in cost_columns.
using Costs = std::vector<std::size_t>;

// What a run had spent at some moment, and how far it was from the optimum.
struct Spending {
  PerCost<double> costs;  // 0 for those that the folder lacks
  double error;           // infinite once it has overflowed
};

// Finds Spending in the rows of runs.csv or traces.csv.
class SpendingColumns {
 public:
  SpendingColumns(const ResultTable& table, const Costs& costs, bool traces);
  Spending read(const ResultTable& table) const;

 private:
  std::vector<std::pair<std::size_t, int>> costs_;  // each with its column
  int error_;
};

struct Trial {
  std::int64_t run;
  std::int64_t number;
  std::string status;
  Spending end;  // zero for a run that failed

  bool converged() const { return status == "converged"; }
  bool diverged() const { return status == "diverged"; }
  bool failed() const { return status == "failed"; }
};

// The values that one parameter took over the trials. Nested keys are joined by dots.
struct ParameterValues {
  std::string name;
  std::vector<double> numbers;
  std::string text;  // for a parameter that is no number
};

// One method at one sweep point.
struct Cell {
  int method;
  std::vector<Trial> trials;  // in the order of their numbers
  std::vector<ParameterValues> parameters;
  std::string reason;  // of the first trial that did not converge
};

struct Point {
  std::vector<int> values;  // an index into the values of each sweep key
  std::vector<Cell> cells;
};

struct SweepKey {
  std::string path;
  std::vector<std::string> values;
};

// Everything is in the order in which the file first mentions it.
struct Runs {
  std::int64_t count = 0;  // those left out too
  Costs costs;             // those that the file has
  std::vector<std::string> methods;
  std::vector<SweepKey> keys;
  std::vector<Point> points;
  Notes notes;  // the first few different ones
};

// Appends to `omitted` what did not fit.
Runs read_runs(const std::filesystem::path& path, Notes& omitted);

}  // namespace consensim::report
