#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/caveats.hpp>
#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/detail_files.hpp>
#include <consensim/study/output/result_files.hpp>
#include <consensim/study/output/showcase.hpp>
#include <consensim/study/plan/plan.hpp>

namespace consensim {
namespace {

// One algorithm at one point, by objective.
using TrialSets = std::vector<TrialSet>;

// Where there is one objective, its runs serve for every cost.
std::vector<const Entrant*> entrants_for(std::size_t objective,
                                         const std::vector<TrialSets>& algorithms) {
  std::vector<const Entrant*> entrants;
  entrants.reserve(algorithms.size());
  for (const TrialSets& sets : algorithms) {
    entrants.push_back(&sets[sets.size() > 1 ? objective : 0].entrant());
  }
  return entrants;
}

class ResultWriter {
 public:
  ResultWriter(const Scenario& scenario, std::span<const Digest> keys, ResultFolder& folder)
      : scenario_(scenario), keys_(keys), journal_(folder.journal()), draft_(folder.path()) {}

  Outcome write() {
    for (std::int64_t point = 0; point < scenario_.points(); ++point) write_point(point);
    outcome_.best = sweep_.best();
    outcome_.caveats = caveats_.lines();
    outcome_.warnings = sweep_.idle_keys();
    Value::List sentences(outcome_.caveats.begin(), outcome_.caveats.end());
    sentences.insert(sentences.end(), outcome_.warnings.begin(), outcome_.warnings.end());
    draft_.write("caveats.json", to_pretty_json(sentences));
    draft_.write("showcase.json", showcase_text(scenario_, keys_, journal_));
    draft_.write("scenario.json", scenario_.resolved_text());
    draft_.publish();
    return std::move(outcome_);
  }

 private:
  void write_point(std::int64_t point) {
    std::vector<TrialSets> sets;
    PointSummary all;
    for (std::int64_t algorithm = 0; algorithm < scenario_.algorithms(); ++algorithm) {
      sets.push_back(write_runs(point, algorithm));
      std::vector<Summary> by_objective;
      for (std::int64_t objective = 0; objective < scenario_.objectives(); ++objective) {
        by_objective.push_back(sets.back()[objective].summary(sets.front()[objective]));
        summary_.add({{point, algorithm, 0, objective}, by_objective.back()});
      }
      all.algorithms.push_back(combine_objectives(by_objective));
    }
    const auto leads = entrants_for(scenario_.lead_objective(), sets);
    if (std::ranges::none_of(leads, &Entrant::always_converged)) {
      all.on_error = verdict_on_error(stop_, leads);
    }
    caveats_.add_point(all.algorithms, scenario_.labels());
    sweep_.add_point(all);
    if (outcome_.points.size() == Outcome::most_points) return;
    for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
      all.verdicts[cost] = verdict_on_cost(cost, entrants_for(cost, sets));
    }
    outcome_.points.push_back(std::move(all));
  }

  TrialSets write_runs(std::int64_t point, std::int64_t algorithm) {
    TrialSets sets(scenario_.objectives());
    std::map<std::int64_t, Notes> notes_by_trial;
    for (std::int64_t objective = 0; objective < scenario_.objectives(); ++objective) {
      for (std::int64_t trial = 0; trial < scenario_.trials(); ++trial) {
        const std::int64_t run = scenario_.run_at({point, algorithm, trial, objective});
        const RunRecord record = journal_.record(keys_[run]);
        files_.add(run, record);
        details_.add_run(run, record);
        sweep_.add_run(record);
        sets[objective].add(record);
        count_run(run, record);
        if (record.notes.empty()) continue;
        add_notes(notes_by_trial[trial], record.notes);
      }
    }
    for (const auto& [trial, notes] : notes_by_trial) {
      for (const std::string& text : notes) outcome_.notes.add(algorithm, text);
    }
    return sets;
  }

  void count_run(std::int64_t run, const RunRecord& record) {
    if (run == 0) {
      outcome_.nodes = record.nodes;
      outcome_.edges = record.edges;
    }
    if (!record.failed() || outcome_.failed++ > 0) return;
    const RunIndex index = scenario_.index_of(run);
    outcome_.first_failure =
        fmt::format("run {} ({}, trial {}): {}", run, scenario_.labels()[index.algorithm],
                    index.trial, record.result.reason);
  }

  const Scenario& scenario_;
  std::span<const Digest> keys_;
  const Journal& journal_;
  Draft draft_;
  const Value stop_ = scenario_.section("stop").settings;
  RunFiles files_{scenario_, draft_};
  CsvTable<SummaryRow> summary_{draft_, "summary.csv", summary_columns(scenario_)};
  DetailFiles details_{scenario_, keys_, journal_, draft_};
  Caveats caveats_;
  SweepFindings sweep_{scenario_};
  Outcome outcome_;
};

}  // namespace

Outcome write_results(const Scenario& scenario, std::span<const Digest> keys,
                      ResultFolder& folder) {
  Outcome outcome = ResultWriter(scenario, keys, folder).write();
  std::filesystem::remove_all(folder.path() / unfinished_name);
  return outcome;
}

}  // namespace consensim
