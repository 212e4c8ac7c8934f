#include <functional>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/conclusions/counted_notes.hpp>

namespace consensim {
namespace {

std::span<const std::size_t> later_costs(const Scenario& scenario) {
  return std::span(scenario.costs()).subspan(first_costs);
}

// Which method a row is about, and at which sweep point.
template <class Row>
void add_identity(CsvColumns<Row>& columns, const Scenario& scenario) {
  columns.emplace_back(
      "algorithm", [&scenario](const Row& row) { return scenario.labels()[row.index.algorithm]; });
  columns.emplace_back("type", [](const Row& row) { return row.of.type; });
  for (const Axis& axis : scenario.axes()) {
    columns.emplace_back(axis.path, [&axis](const Row& row) {
      return axis.values.label(axis.index_at(row.index.point));
    });
  }
}

// When each cost is tuned for, methods with given parameters have a row for each too, so that one
// value of this column selects a whole comparison.
template <class Row>
void add_tuning(CsvColumns<Row>& columns, const Scenario& scenario) {
  columns.emplace_back("tuned_for", [&scenario](const Row& row) -> std::string_view {
    if (scenario.objectives() > 1) return cost_columns[scenario.costs()[row.index.objective]].name;
    return row.of.tuning.objective;
  });
  columns.emplace_back("tuning", [](const Row& row) -> std::string_view {
    if (row.of.tuning.objective.empty()) return "";
    return row.of.tuning.finished ? "settled" : "unsettled";
  });
}

// Empty for a run whose instance could not be made.
CsvColumn<RunRow> size_column(std::string_view name, std::int64_t RunRecord::* size) {
  return {name, [size](const RunRow& row) {
            return row.of.nodes > 0 ? std::optional(row.of.*size) : std::nullopt;
          }};
}

// Empty for a run that failed.
template <class Cell>
CsvColumn<RunRow> result_column(std::string_view name, Cell cell) {
  return {name, [cell](const RunRow& row) {
            return row.of.failed() ? std::nullopt : std::optional(cell(row.of.result));
          }};
}

// Empty for a forecast too.
template <class Cell>
CsvColumn<RunRow> measured_column(std::string_view name, Cell cell) {
  return {name, [cell](const RunRow& row) {
            return row.of.is_complete() ? std::optional(cell(row.of.result)) : std::nullopt;
          }};
}

std::optional<Spent> spent_by(const RunRecord& record, const Progress& progress, std::size_t cost) {
  if (!record.tells(cost_columns[cost])) return std::nullopt;
  return Spent{cost_columns[cost], progress};
}

CsvColumn<RunRow> spent_column(std::size_t cost) {
  return {cost_columns[cost].column,
          [cost](const RunRow& row) { return spent_by(row.of, row.of.result.last, cost); }};
}

CsvColumn<TraceRow> traced_column(std::size_t cost) {
  return {column_in_traces(cost_columns[cost]),
          [cost](const TraceRow& row) { return spent_by(row.of, row.progress, cost); }};
}

void add_scoring(CsvColumns<RunRow>& columns) {
  const auto add = [&](std::string_view name, auto cell) {
    columns.push_back(result_column(
        name, [cell](const RunResult& result) { return std::invoke(cell, result.scoring); }));
  };
  columns.emplace_back("first_met",
                       [](const RunRow& row) { return row.of.result.scoring.first_met; });
  add("hold", &Scoring::hold);
  add("classes", [](const Scoring& scoring) { return std::int64_t{scoring.classes}; });
  columns.emplace_back("error_at_nodes",
                       [](const RunRow& row) { return row.of.result.scoring.error_at_nodes; });
  add("at_nodes", [](const Scoring& scoring) -> std::string_view {
    return !scoring.error_at_nodes ? "" : scoring.nodes_fall_short ? "short" : "close";
  });
}

void add_statistics(CsvColumns<SummaryRow>& columns, std::size_t cost) {
  const auto add = [&](std::string_view suffix, auto which, auto part) {
    columns.emplace_back(fmt::format("{}_{}", cost_columns[cost].column, suffix),
                         [=](const SummaryRow& row) -> std::optional<double> {
                           const auto& known = (row.*which)[cost];
                           if (!known) return std::nullopt;
                           return std::invoke(part, *known);
                         });
  };
  add("mean", &SummaryRow::costs, [](const CostSummary& own) { return own.mean.value; });
  add("median", &SummaryRow::costs, &CostSummary::median);
  add("low", &SummaryRow::costs, [](const CostSummary& own) { return own.mean.low; });
  add("high", &SummaryRow::costs, [](const CostSummary& own) { return own.mean.high; });
  add("ratio", &SummaryRow::ratios, &Estimate::value);
  add("ratio_low", &SummaryRow::ratios, &Estimate::low);
  add("ratio_high", &SummaryRow::ratios, &Estimate::high);
}

}  // namespace

SummaryRow summary_row(RunIndex index, const Trials& own, const Trials& first) {
  SummaryRow row{index, own};
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    std::vector<double> ours, theirs;
    for (std::size_t trial = 0; trial < std::min(own.endings.size(), first.endings.size());
         ++trial) {
      if (own.endings[trial].trial != first.endings[trial].trial) continue;
      if (!own.counts(own.endings[trial]) || !first.counts(first.endings[trial])) continue;
      ours.push_back(own.endings[trial].costs[cost]);
      theirs.push_back(first.endings[trial].costs[cost]);
    }
    row.costs[cost] = own.summary(cost);
    if (!own.is_unknown(cost) && !first.is_unknown(cost)) {
      row.ratios[cost] = paired_ratio(ours, theirs);
    }
    row.pairs = ours.size();
  }
  return row;
}

void add_summaries(CsvTable<SummaryRow>& summary, std::int64_t point,
                   const std::vector<MethodTrials>& methods) {
  const Trials none;
  for (const MethodTrials& own : methods) {
    for (std::int64_t i = 0; i < std::ssize(own.groups); ++i) {
      const Trials& first = methods[0].method == 0 ? methods[0].groups[i] : none;
      summary.add(summary_row({point, own.method, 0, i}, own.groups[i], first));
    }
  }
}

CsvColumns<RunRow> run_columns(const Scenario& scenario) {
  CsvColumns<RunRow> columns{{"run", [](const RunRow& row) { return row.run; }}};
  const auto add_result = [&](std::string_view name, auto cell) {
    columns.push_back(measured_column(name, cell));
  };
  add_identity(columns, scenario);
  columns.emplace_back("trial", [](const RunRow& row) { return row.index.trial; });
  columns.push_back(size_column("nodes", &RunRecord::nodes));
  columns.push_back(size_column("edges", &RunRecord::edges));
  columns.emplace_back("status", [](const RunRow& row) { return row.of.status(); });
  for (std::size_t cost = 0; cost < first_costs; ++cost) {
    columns.push_back(spent_column(cost));
    if (cost != cost_index("messages")) continue;
    add_result("beacons", [](const RunResult& result) { return result.last.traffic.beacons; });
  }
  columns.push_back(
      result_column("error", [](const RunResult& result) { return result.last.error; }));
  columns.emplace_back("parameters", [](const RunRow& row) { return row.of.parameters; });
  columns.emplace_back("error_bound", [](const RunRow& row) {
    return row.of.failed() ? std::nullopt : row.of.error_bound;
  });
  add_result("delivered", [](const RunResult& result) { return result.fates.delivered; });
  add_result("lost", [](const RunResult& result) { return result.fates.lost; });
  add_result("in_flight", [](const RunResult& result) { return result.fates.in_flight; });
  columns.emplace_back("reason", [](const RunRow& row) { return row.of.result.reason; });
  columns.emplace_back("notes", [](const RunRow& row) {
    return fmt::format("{}", fmt::join(row.of.notes, note_separator));
  });
  for (const std::size_t cost : later_costs(scenario)) columns.push_back(spent_column(cost));
  const std::vector<Metric>& metrics = scenario.recording().metrics;
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    add_result(info_of(metrics[i]).name,
               [i](const RunResult& result) { return result.last.metrics[i]; });
  }
  add_tuning(columns, scenario);
  add_scoring(columns);
  return columns;
}

CsvColumns<TraceRow> trace_columns(const Scenario& scenario) {
  CsvColumns<TraceRow> columns{{"run", [](const TraceRow& row) { return row.run; }}};
  for (std::size_t cost = 0; cost < first_costs; ++cost) columns.push_back(traced_column(cost));
  columns.emplace_back("error", [](const TraceRow& row) { return row.progress.error; });
  for (const std::size_t cost : later_costs(scenario)) columns.push_back(traced_column(cost));
  const std::vector<Metric>& metrics = scenario.recording().metrics;
  for (std::size_t i = 0; i < metrics.size(); ++i) {
    columns.emplace_back(info_of(metrics[i]).name, [i](const TraceRow& row) {
      return row.of.is_complete() ? std::optional(row.progress.metrics[i]) : std::nullopt;
    });
  }
  return columns;
}

CsvColumns<SummaryRow> summary_columns(const Scenario& scenario) {
  CsvColumns<SummaryRow> columns;
  add_identity(columns, scenario);
  columns.emplace_back("trials", [](const SummaryRow& row) { return row.of.endings.size(); });
  columns.emplace_back("converged",
                       [](const SummaryRow& row) { return row.of.with_status("converged"); });
  for (std::size_t cost = 0; cost < first_costs; ++cost) add_statistics(columns, cost);
  columns.emplace_back("pairs", [](const SummaryRow& row) { return row.pairs; });
  columns.emplace_back("error_median", [](const SummaryRow& row) { return row.of.error(); });
  columns.emplace_back("statuses", [](const SummaryRow& row) { return row.of.statuses_text(); });
  for (const std::size_t cost : later_costs(scenario)) add_statistics(columns, cost);
  add_tuning(columns, scenario);
  return columns;
}

RunFiles::RunFiles(const Scenario& scenario, Draft& draft)
    : scenario_(scenario),
      runs_(draft, "runs.csv", run_columns(scenario)),
      traces_(draft, "traces.csv", trace_columns(scenario)) {}

void RunFiles::add(std::int64_t run, const RunRecord& record) {
  runs_.add({run, scenario_.index_of(run), record});
  if (record.failed()) return;
  for (const Progress& progress : record.result.trace) traces_.add({run, record, progress});
}

}  // namespace consensim
