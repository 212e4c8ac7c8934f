#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/caveats.hpp>
#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/detail_files.hpp>
#include <consensim/study/output/result_files.hpp>
#include <consensim/study/output/showcase.hpp>

namespace consensim {
namespace {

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
  CsvTable runs(draft, "runs.csv", run_columns(scenario));
  CsvTable traces(draft, "traces.csv", trace_columns(scenario));
  CsvTable summary(draft, "summary.csv", summary_columns(scenario));
  DetailFiles details(scenario, keys, journal, draft);
  Caveats caveats;
  Outcome outcome;
  for (std::int64_t point = 0; point < scenario.points(); ++point) {
    std::vector<TrialSet> samples(scenario.algorithms());
    std::vector<Summary> summaries;
    for (std::int64_t algorithm = 0; algorithm < scenario.algorithms(); ++algorithm) {
      for (std::int64_t trial = 0; trial < scenario.trials(); ++trial) {
        const std::int64_t run = scenario.run_at({point, algorithm, trial});
        const RunRecord record = journal.record(keys[run]);
        runs.add({run, {point, algorithm, trial}, record});
        if (!record.failed()) {
          for (const Progress& progress : record.result.trace) traces.add({run, progress});
        }
        details.add_run(run, record);
        samples[algorithm].add(record);
        count_run(outcome, scenario, run, record);
      }
      summaries.push_back(samples[algorithm].summary(samples.front()));
      summary.add({{point, algorithm}, summaries.back()});
    }
    caveats.add_point(summaries);
    if (outcome.points.size() < Outcome::most_points) {
      outcome.points.push_back({std::move(summaries), reach_verdicts(samples)});
    }
  }
  outcome.caveats = caveats.lines();
  draft.write("caveats.json",
              to_pretty_json(Value::List(outcome.caveats.begin(), outcome.caveats.end())));
  draft.write("showcase.json", showcase_text(scenario, keys, journal));
  draft.write("scenario.json", scenario.resolved_text());
  draft.publish();
  return outcome;
}

}  // namespace consensim
