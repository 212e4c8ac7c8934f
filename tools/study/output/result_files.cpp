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
    const bool swept = std::ranges::any_of(scenario_.axes(), sets_metric, &Axis::path);
    outcome_.shows_accuracy = !swept && outcome_.style.is_accuracy(stop_["metric"].text());
    outcome_.answer = answer_.answer();
    outcome_.caveats = caveats_.lines();
    outcome_.warnings = sweep_.warnings();
    Value::List sentences(outcome_.caveats.begin(), outcome_.caveats.end());
    sentences.insert(sentences.end(), outcome_.warnings.begin(), outcome_.warnings.end());
    if (const std::string text = model_size_text(scenario_); !text.empty())
      sentences.emplace_back(text);
    for (std::size_t i = 0; i < absences_.size(); ++i) {
      if (absences_[i] == 0) continue;
      sentences.emplace_back(
          fmt::format("{} is left out of {} of the {} sweep points, where it cannot run.",
                      scenario_.labels()[i], absences_[i], scenario_.points()));
    }
    outcome_.left_out = std::ranges::count(keys_, left_out);
    draft_.write("caveats.json", to_pretty_json(sentences));
    draft_.write("showcase.json", showcase_text(scenario_, keys_, journal_));
    draft_.write("scenario.json", resolved_);
    draft_.publish();
    return std::move(outcome_);
  }

 private:
  void write_point(std::int64_t point) {
    PointSummary all;
    for (int algorithm = 0; algorithm < scenario_.algorithms(); ++algorithm) {
      if (keys_[scenario_.run_at({point, algorithm})] == left_out) {
        ++absences_[algorithm];
        continue;
      }
      const MethodTrials& own = all.methods.emplace_back(write_runs(point, algorithm));
      const Trials none;
      for (std::int64_t i = 0; i < scenario_.objectives(); ++i) {
        const Trials& first = all.place_of(0) ? all.methods[0].groups[i] : none;
        summary_.add(summary_row({point, algorithm, 0, i}, own.groups[i], first));
      }
    }
    all.on_error = verdict_on_error(stop_, all.methods);
    std::vector<std::string> values;
    for (const Axis& axis : scenario_.axes()) values.push_back(axis.at(point).text());
    answer_.add_point(values, all.methods, all.on_error);
    caveats_.add_point(all.methods);
    outcome_.best.add(point, all.methods, all.on_error);
    if (outcome_.points.size() == Outcome::most_points) return;
    for (const std::size_t cost : scenario_.costs())
      all.verdicts[cost] = verdict_on_cost(cost, all.methods);
    outcome_.points.push_back(std::move(all));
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
  Caveats caveats_{scenario_};
  IdleSweeps sweep_{scenario_};
  std::vector<std::int64_t> absences_ = std::vector<std::int64_t>(scenario_.algorithms());
  bool first_run_ = true;
  Outcome outcome_;
};

}  // namespace

std::optional<std::size_t> PointSummary::place_of(std::size_t algorithm) const {
  const auto own = std::ranges::find(methods, static_cast<int>(algorithm), &MethodTrials::method);
  return own != methods.end() ? std::optional<std::size_t>(own - methods.begin()) : std::nullopt;
}

Outcome write_results(const Scenario& scenario, std::span<const Digest> keys,
                      ResultFolder& folder) {
  Outcome outcome = ResultWriter(scenario, keys, folder).write();
  std::filesystem::remove_all(folder.path() / unfinished_name);
  return outcome;
}

}  // namespace consensim
