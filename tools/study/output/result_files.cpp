#include <algorithm>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>
#include <consensim/study/output/detail_files.hpp>
#include <consensim/study/output/result_files.hpp>
#include <consensim/study/plan/plan.hpp>

namespace consensim {
namespace {

class ResultWriter {
 public:
  ResultWriter(const Scenario& scenario, std::span<const Digest> keys, ResultFolder& folder)
      : scenario_(scenario), keys_(keys), journal_(folder.journal()), draft_(folder.path()) {}

  Outcome write() {
    outcome_.best.by_method.resize(scenario_.algorithms());
    for (std::int64_t point = 0; point < scenario_.points(); ++point) write_point(point);
    outcome_.answer = answer_.answer();
    outcome_.caveats = said_once(caveats_.on_comparison(), outcome_.answer.at_budget);
    outcome_.warnings = sweep_.warnings();
    outcome_.left_out = std::ranges::count(keys_, left_out);
    draft_.write("caveats.json", to_pretty_json(all_caveats()));
    draft_.write("showcase.json", showcase_text(scenario_, keys_, journal_));
    draft_.write("scenario.json", resolved_);
    draft_.publish();
    return std::move(outcome_);
  }

 private:
  // The terminal has the later ones among its warnings, or with the study's setting.
  Value::List all_caveats() const {
    Value::List sentences;
    for (const Caveat& caveat : caveats_.on_comparison()) sentences.emplace_back(caveat.sentence());
    sentences.insert(sentences.end(), outcome_.warnings.begin(), outcome_.warnings.end());
    if (const std::string text = model_size_text(scenario_); !text.empty()) {
      sentences.emplace_back(text);
    }
    for (const Caveat& caveat : caveats_.absences()) sentences.emplace_back(caveat.sentence());
    return sentences;
  }

  PointSetting setting_at(std::int64_t point) const {
    return {scenario_.points() > 1 ? scenario_.describe(point) : "",
            scenario_.section("stop", point).settings["metric"].text()};
  }

  void write_point(std::int64_t point) {
    std::vector<MethodTrials> methods;
    for (int algorithm = 0; algorithm < scenario_.algorithms(); ++algorithm) {
      if (keys_[scenario_.run_at({point, algorithm})] == left_out) continue;
      methods.push_back(write_runs(point, algorithm));
    }
    add_summaries(summary_, point, methods);
    const std::optional<Verdict> on_error = verdict_on_error(stop_, methods);
    std::vector<std::string> values;
    for (const Axis& axis : scenario_.axes()) values.push_back(axis.at(point).text());
    answer_.add_point(values, methods, on_error);
    caveats_.add_point(methods);
    outcome_.best.add(point, methods, on_error);
    if (outcome_.points.size() < Outcome::most_points) {
      outcome_.points.emplace_back(std::move(methods), stop_);
    }
  }

  MethodTrials write_runs(std::int64_t point, int algorithm) {
    MethodTrials method{algorithm};
    std::vector<Notes> notes_by_trial(scenario_.trials());
    for (std::int64_t objective = 0; objective < scenario_.objectives(); ++objective) {
      Trials& group = method.groups.emplace_back();
      if (scenario_.objectives() > 1) group.name = cost_columns[scenario_.costs()[objective]].name;
      for (std::int64_t trial = 0; trial < scenario_.trials(); ++trial) {
        const std::int64_t run = scenario_.run_at({point, algorithm, trial, objective});
        const RunRecord record = journal_.record(keys_[run]);
        files_.add(run, record);
        details_.add_run(run, record);
        sweep_.add_run(point, record);
        group.add(record);
        outcome_.style.add(group.endings.back());
        count_run(run, record);
        add_notes(notes_by_trial[trial], record.notes);
      }
    }
    for (const Notes& notes : notes_by_trial) outcome_.notes.add(algorithm, notes);
    return method;
  }

  void count_run(std::int64_t run, const RunRecord& record) {
    if (std::exchange(first_run_, false)) {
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
  const std::string resolved_ = scenario_.resolved_text();
  const Value stop_ = scenario_.section("stop").settings;
  RunFiles files_{scenario_, draft_};
  CsvTable<SummaryRow> summary_{draft_, "summary.csv", summary_columns(scenario_)};
  DetailFiles details_{scenario_, keys_, journal_, draft_};
  AnswerFinder answer_{parse_json(resolved_), scenario_.labels()};
  CaveatFinder caveats_{scenario_.labels(),
                        [this](std::int64_t point) { return setting_at(point); }};
  IdleSweeps sweep_{scenario_};
  bool first_run_ = true;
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
