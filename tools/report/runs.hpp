// runs.csv, grouped by sweep point and method.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/report/result_file.hpp>
#include <consensim/study/output/verdict.hpp>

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

// The values that one parameter took over the trials. Nested keys are joined by dots.
struct ParameterValues {
  std::string name;
  std::vector<double> numbers;
  std::string text;  // for a parameter that is no number
};

// The runs of one method at one sweep point that were tuned for one cost, or all of them.
struct Group {
  std::string name;  // its `tuned_for`
  Entrant entrant;
  std::map<std::int64_t, std::int64_t> runs;  // by trial, for as many as could be drawn
  std::vector<ParameterValues> parameters;
  std::string reason;  // of the first trial that did not converge
};

// One method at one sweep point.
struct Cell {
  int method;
  std::vector<Group> groups;

  // The runs that were tuned for this cost, or else those of `lead`.
  const Group& group_for(std::size_t cost) const;
  // The group that stands for all: the one for messages, unless another converged less often.
  const Group& lead() const;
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

// Appends to `omitted` what did not fit. `scenario` tells what an older folder was tuned for.
Runs read_runs(const std::filesystem::path& path, const Value& scenario, Notes& omitted);

}  // namespace consensim::report
