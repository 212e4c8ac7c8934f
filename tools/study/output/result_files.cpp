#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/study/output/csv_table.hpp>
#include <consensim/study/output/detail_files.hpp>
#include <consensim/study/output/result_files.hpp>

namespace consensim {
namespace {

std::string joined(const Notes& notes) { return fmt::format("{}", fmt::join(notes, " | ")); }

void add_ends(CsvTable& table, const std::optional<Estimate>& estimate) {
  estimate ? table.cells(estimate->low, estimate->high) : table.blanks(2);
}

std::optional<double> value_of(const std::optional<Estimate>& estimate) {
  return estimate ? std::optional(estimate->value) : std::nullopt;
}

// The files that every study has.
class MainTables {
 public:
  MainTables(const Scenario& scenario, Draft& draft)
      : scenario_(scenario),
        runs_(draft, "runs.csv"),
        traces_(draft, "traces.csv"),
        summary_(draft, "summary.csv") {
    runs_.cells("run", "algorithm", "type");
    summary_.cells("algorithm", "type");
    for (const Axis& axis : scenario.axes()) {
      runs_.cells(axis.path);
      summary_.cells(axis.path);
    }
    runs_.cells("trial", "nodes", "edges", "status", "iterations", "broadcasts", "messages");
    runs_.cells("beacons", "bits", "time_s", "error", "parameters", "error_bound", "delivered");
    runs_.cells("lost", "in_flight", "reason", "notes").end_row();
    summary_.cells("trials", "converged");
    for (const std::string_view cost : cost_names) {
      for (const char* part :
           {"mean", "median", "low", "high", "ratio", "ratio_low", "ratio_high"}) {
        summary_.cells(fmt::format("{}_{}", cost, part));
      }
    }
    summary_.cells("pairs", "error_median", "statuses").end_row();
    traces_.cells("run", "iteration", "broadcasts", "messages", "bits", "time_s", "error")
        .end_row();
  }

  void add_run(std::int64_t run, const RunRecord& record) {
    const RunIndex index = scenario_.index_of(run);
    const RunResult& result = record.result;
    const auto& [iterations, traffic, time, error, work] = result.last;
    add_names(runs_.cells(run), index, record.type).cells(index.trial);
    record.nodes > 0 ? runs_.cells(record.nodes, record.edges) : runs_.blanks(2);
    runs_.cells(name_of(result.status));
    if (record.failed()) {
      runs_.blanks(7).cells(record.parameters).blanks(4);
    } else {
      runs_.cells(iterations, traffic.broadcasts, traffic.messages, traffic.beacons, traffic.bits,
                  Verbatim{format_seconds(time)}, error, record.parameters, record.error_bound,
                  result.fates.delivered, result.fates.lost, result.fates.in_flight);
    }
    runs_.cells(result.reason, joined(record.notes)).end_row();

    if (record.failed()) return;
    for (const Progress& row : result.trace) {
      traces_.cells(run, row.iterations, row.traffic.broadcasts, row.traffic.messages,
                    row.traffic.bits, Verbatim{format_seconds(row.time)}, row.error);
      traces_.end_row();
    }
  }

  void add_summary(RunIndex index, const Summary& summary) {
    add_names(summary_, index, summary.type).cells(summary.trials, summary.converged);
    for (const CostSummary& cost : summary.costs) {
      add_ends(summary_.cells(value_of(cost.mean), cost.median), cost.mean);
      add_ends(summary_.cells(value_of(cost.ratio)), cost.ratio);
    }
    summary_.cells(summary.pairs, summary.error, summary.statuses_text()).end_row();
  }

 private:
  CsvTable& add_names(CsvTable& table, RunIndex index, const std::string& type) const {
    table.cells(scenario_.labels()[index.algorithm], type);
    for (const Axis& axis : scenario_.axes()) {
      const Value& label = axis.at(index.point).label;
      label.is_number() ? table.cells(label.number()) : table.cells(label.text());
    }
    return table;
  }

  const Scenario& scenario_;
  CsvTable runs_;
  CsvTable traces_;
  CsvTable summary_;
};

void count_notes(Outcome& outcome, std::int64_t algorithm, const Notes& notes) {
  for (const std::string& text : notes) {
    const auto known = std::ranges::find_if(outcome.notes, [&](const CountedNote& note) {
      return note.algorithm == algorithm && note.text == text;
    });
    if (known != outcome.notes.end()) {
      ++known->runs;
    } else if (outcome.notes.size() < Outcome::most_notes) {
      outcome.notes.push_back({algorithm, text, 1});
    } else {
      ++outcome.other_notes;
    }
  }
}

void count_run(Outcome& outcome, const Scenario& scenario, std::int64_t run,
               const RunRecord& record) {
  const RunIndex index = scenario.index_of(run);
  if (run == 0) {
    outcome.nodes = record.nodes;
    outcome.edges = record.edges;
  }
  count_notes(outcome, index.algorithm, record.notes);
  if (record.failed() && outcome.failed++ == 0) {
    outcome.first_failure =
        fmt::format("run {} ({}, trial {}): {}", run, scenario.labels()[index.algorithm],
                    index.trial, record.result.reason);
  }
}

}  // namespace

Outcome write_results(const Scenario& scenario, std::span<const Digest> keys,
                      ResultFolder& folder) {
  const Journal& journal = folder.journal();
  Draft draft(folder);
  MainTables tables(scenario, draft);
  Details details(scenario, keys, journal, draft);
  Outcome outcome;
  for (std::int64_t point = 0; point < scenario.points(); ++point) {
    std::vector<TrialSet> samples(scenario.algorithms());
    std::vector<Summary> summaries;
    for (std::int64_t algorithm = 0; algorithm < scenario.algorithms(); ++algorithm) {
      for (std::int64_t trial = 0; trial < scenario.trials(); ++trial) {
        const std::int64_t run = scenario.run_at({point, algorithm, trial});
        const RunRecord record = journal.record(keys[run]);
        tables.add_run(run, record);
        details.add_run(run, record);
        samples[algorithm].add(record);
        count_run(outcome, scenario, run, record);
      }
      summaries.push_back(samples[algorithm].summary(samples.front()));
      tables.add_summary({point, algorithm}, summaries.back());
    }
    if (outcome.points.size() < Outcome::most_points) outcome.points.push_back(summaries);
  }
  draft.write("showcase.json", showcase_text(scenario, keys, journal));
  draft.write("scenario.json", scenario.resolved_text());
  draft.publish();
  return outcome;
}

}  // namespace consensim
