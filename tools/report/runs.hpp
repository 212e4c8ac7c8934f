// runs.csv, grouped by sweep point and method.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/report/result_file.hpp>

namespace consensim::report {

// The costs that the page compares, named as runs.csv names them.
inline constexpr std::array cost_names{"iterations", "broadcasts", "messages", "bits", "time_s"};

// What a run had spent at some moment, and how far it was from the optimum.
struct Progress {
  std::array<double, cost_names.size()> costs;
  double error;  // infinite once it has overflowed
};

// Finds Progress in the rows of runs.csv or traces.csv, which differ in the name of one column.
class ProgressColumns {
 public:
  ProgressColumns(const ResultTable& table, std::string_view iterations);
  Progress read(const ResultTable& table) const;

 private:
  std::array<int, cost_names.size()> costs_{};
  int error_;
};

struct Trial {
  std::int64_t run;
  std::int64_t number;
  std::string status;
  Progress end;  // zero for a run that failed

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
  std::vector<std::string> methods;
  std::vector<SweepKey> keys;
  std::vector<Point> points;
  Notes notes;  // the first few different ones
};

// Appends to `omitted` what did not fit.
Runs read_runs(const std::filesystem::path& path, Notes& omitted);

}  // namespace consensim::report
