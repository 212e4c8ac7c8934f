// The columns of runs.csv, traces.csv and summary.csv. Users' scripts count on their positions, so
// a new column goes at the end.
#pragma once

#include <span>
#include <string_view>

#include <consensim/study/output/csv_table.hpp>
#include <consensim/study/output/summary.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {

// Every result folder has the first costs. The later ones follow the other columns, and an older
// folder lacks them.
inline constexpr std::span first_costs = std::span(cost_columns).first<5>();
inline constexpr std::span later_costs = std::span(cost_columns).subspan<first_costs.size()>();

constexpr std::string_view column_in_traces(const CostColumn& cost) {
  return cost.name == "iterations" ? "iteration" : cost.column;
}

struct RunRow {
  std::int64_t run;
  RunIndex index;
  const RunRecord& of;
};

struct TraceRow {
  std::int64_t run;
  const Progress& progress;
};

struct SummaryRow {
  RunIndex index;
  const Summary& of;
};

// The scenario must outlive the columns.
CsvColumns<RunRow> run_columns(const Scenario& scenario);
CsvColumns<TraceRow> trace_columns(const Scenario& scenario);
CsvColumns<SummaryRow> summary_columns(const Scenario& scenario);

// runs.csv and traces.csv.
class RunFiles {
 public:
  RunFiles(const Scenario& scenario, Draft& draft);
  void add(std::int64_t run, const RunRecord& record);

 private:
  const Scenario& scenario_;
  CsvTable<RunRow> runs_;
  CsvTable<TraceRow> traces_;
};

}  // namespace consensim
