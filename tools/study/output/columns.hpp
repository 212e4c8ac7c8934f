// The columns of runs.csv, traces.csv and summary.csv. Users' scripts count on their positions, so
// a new column goes at the end.
#pragma once

#include <string_view>

#include <consensim/study/output/conclusions/trials.hpp>
#include <consensim/study/output/csv_table.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {

// Every result folder has this many costs. The later ones follow the other columns, and an older
// folder lacks them.
inline constexpr std::size_t first_costs = 5;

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
  const RunRecord& of;
  const Progress& progress;
};

struct SummaryRow {
  RunIndex index;
  const Trials& of;
  PerCost<std::optional<CostSummary>> costs;
  PerCost<std::optional<Estimate>> ratios;  // to the first algorithm
  std::size_t pairs = 0;                    // the trials that count for both
};

// `first` has no trials where the first algorithm is left out.
SummaryRow summary_row(RunIndex index, const Trials& own, const Trials& first);
// Adds the rows of one sweep point to summary.csv.
void add_summaries(CsvTable<SummaryRow>& summary, std::int64_t point,
                   const std::vector<MethodTrials>& methods);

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
