#include <algorithm>

#include <consensim/api/admit.hpp>
#include <consensim/consensim.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/report/report.hpp>
#include <consensim/study/scenario/overrides.hpp>
#include <consensim/study/study.hpp>

namespace consensim {
namespace {

void check_settable(std::string_view path) {
  for (const char* key : {"algorithms", "trials", "sweep"}) {
    if (!is_within(path, key)) continue;
    throw InputError(std::string(path),
                     "a Simulation makes one run at a time; give the algorithm and the trial to "
                     "run(), or use run_study()");
  }
}

RunSummary summary_of(RunRecord record, const Recording& wanted, Notes notes) {
  // The first trial comes with more than was asked for, for the report.
  RunResult& result = record.result;
  if (!wanted.nodes) result.nodes.clear();
  result.transmissions.resize(std::min(std::ssize(result.transmissions), wanted.transmissions));
  add_notes(notes, record.notes);
  return {std::move(result),  std::move(record.parameters),
          record.error_bound, std::move(notes),
          record.nodes,       record.edges,
          record.dimension};
}

}  // namespace

struct Simulation::Parts {
  Catalogue catalogue = built_in_catalogue();
  Notes notes;  // on what was added to it
  Type type;
  Value tree = Value::Object{};
};

Simulation::Simulation(const Registry& own) : parts_(std::make_unique<Parts>()) {
  parts_->notes = admit(own, parts_->catalogue);
  parts_->type = scenario_type(parts_->catalogue);
}

Simulation::Simulation(Simulation&& other) noexcept = default;
Simulation& Simulation::operator=(Simulation&& other) noexcept = default;
Simulation::~Simulation() = default;

Simulation& Simulation::set(std::string_view path, std::string_view value) {
  check_settable(path);
  set_at_path(parts_->tree, parts_->type, path, json_or_text(value, std::string(path)));
  return *this;
}

RunSummary Simulation::run(std::string_view algorithm, std::int64_t trial) const {
  resolve(trial, types::integer(0, limits::runs - 1), "trial");
  Value tree = parts_->tree;
  tree.set("algorithms", Value::List{json_or_text(algorithm, "algorithm")});
  tree.set("trials", trial + 1);
  Study study(Scenario("", std::move(tree), parts_->catalogue), parts_->catalogue);
  Notes notes = study.check();
  add_notes(notes, parts_->notes);
  return summary_of(study.run_one({.trial = trial, .objective = study.scenario().lead_objective()}),
                    study.scenario().recording(), std::move(notes));
}

std::int64_t run_study(const std::filesystem::path& scenario, const std::filesystem::path& folder) {
  const Catalogue catalogue = built_in_catalogue();
  Study study(Scenario(scenario, catalogue), catalogue);
  study.check();
  ResultFolder results(folder);
  std::atomic<bool> interrupt = false;
  study.run(results, {.jobs = default_jobs()}, interrupt);
  const Outcome outcome = study.write(results);
  if (report_available()) write_report(folder);
  return outcome.failed;
}

}  // namespace consensim
