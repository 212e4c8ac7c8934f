#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/sim/checks/checks.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/study/plan/checks.hpp>
#include <consensim/study/run/limit_notes.hpp>
#include <consensim/study/run/record_details.hpp>
#include <consensim/study/run/run_task.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

std::string parameters_text(Value settings) {
  settings.erase("type");
  return to_json(settings);
}

void collect_tuned(const Value& open, const Value& chosen, const std::string& path,
                   std::vector<TunedValue>& tuned) {
  if (open.is_text() && chosen.is_number()) tuned.push_back({path, chosen.number()});
  if (!open.is_object()) return;
  for (const auto& [key, member] : open.object()) {
    collect_tuned(member, chosen[key], member_place(path, key), tuned);
  }
}

Charges charges_of(const Network& network, NodeId nodes) {
  const WorkPrices& prices = network.work;
  const bool flops = prices.speed.limited();
  Charges charges{.gradient_rows = flops || prices.row > 0, .solves = flops || prices.solve > 0};
  for (NodeId node = 0; node < nodes && !charges.compute; ++node) {
    charges.compute = !network.computes_in_no_time(node);
  }
  return charges;
}

// A run that has a watcher already is left to it.
RunOptions reporting_to(Activity& activity, RunOptions options) {
  if (options.watch) return options;
  options.watch = [&activity](const Progress& now) {
    if (activity.is_long())
      activity.report(fmt::format("iteration {}, error {:.2g}", now.iterations, now.error));
    return now.iterations + 1 + now.iterations / 16;
  };
  return options;
}

class TaskRunner {
 public:
  TaskRunner(const Plan& plan, const Task& task, const TuningWatcher& tuning)
      : plan_(plan),
        task_(task),
        tuning_(tuning),
        first_(plan.scenario.index_of(task.front())),
        point_(plan.points[first_.point]),
        algorithm_((*point_.algorithms)[first_.algorithm]),
        common_{.type = algorithm_.method->declaration.name,
                .parameters = parameters_text(algorithm_.settings),
                .has_target = point_.goal->stop.error > 0} {}

  std::vector<RunRecord> run(InstanceCache& instances, const std::atomic<bool>& interrupt) {
    const TrialInstance instance = instances.get(point_, first_.trial);
    const Topology& topology = *instance.topology;
    common_.nodes = topology.nodes();
    common_.edges = topology.listed_edges();
    common_.dimension = instance.problem->dimension();
    if (plan_.scenario.recording().nodes) common_.split_values = point_.problem->split_values;
    check_instance(plan_, point_, algorithm_, instance);

    RunOptions options{.stop = point_.goal->stop,
                       .record = with_lookahead(plan_.scenario.recording()),
                       .engine = plan_.engine,
                       .trial = trial_stream(point_.seed, first_.trial),
                       .interrupt = &interrupt};
    std::vector<const Network*> networks;
    for (const std::int64_t run : task_) {
      const RunIndex index = plan_.scenario.index_of(run);
      if (index.objective != first_.objective) continue;
      networks.push_back(plan_.points[index.point].network.get());
      check_fit(*networks.back(), topology);
    }
    const std::vector<Tuned> choices = choose_parameters(instance, options);
    if (std::ranges::any_of(task_, [&](std::int64_t run) { return shown(run); })) {
      options.record = with_showcase(options.record, topology);
    }
    end_at_rounding_if_unlimited(options);

    std::vector<RunRecord> records;
    std::map<std::string, std::vector<RunRecord>> by_parameters;  // objectives often agree
    for (std::size_t i = 0; i < task_.size(); ++i) {
      const std::int64_t objective = plan_.scenario.index_of(task_[i]).objective;
      const Tuned& chosen = choices[objective];
      std::vector<RunRecord>& done = by_parameters[to_json(chosen.settings)];
      if (done.empty()) done = simulate_all(instance, chosen.settings, networks, options);
      RunRecord& record = records.emplace_back(choices.size() > 1 ? done[0] : std::move(done[i]));
      if (algorithm_.tuned) describe_tuning(record, chosen, objective);
      note_limits(record, options.stop, algorithm_.method->shape);
      trim_record(record, plan_.scenario.recording(), topology, shown(task_[i]));
    }
    return records;
  }

  std::vector<RunRecord> failures(const std::string& reason) {
    common_.result = {.status = Status::failed, .reason = reason};
    std::vector<RunRecord> records(task_.size(), common_);
    return records;
  }

 private:
  bool shown(std::int64_t run) const { return plan_.scenario.index_of(run).showcase(); }

  // By objective.
  std::vector<Tuned> choose_parameters(const TrialInstance& instance, const RunOptions& options) {
    if (!algorithm_.tuned) return {{algorithm_.settings}};
    const Settings open(algorithm_.settings, algorithm_.place);
    std::int64_t count = 0;
    return tune({*algorithm_.method, open, *instance.topology, *instance.problem}, *point_.network,
                options, point_.goal->tune, [&] {
                  if (tuning_) tuning_(first_, ++count);
                });
  }

  // A record for each network.
  std::vector<RunRecord> simulate_all(const TrialInstance& instance, const Value& chosen,
                                      const std::vector<const Network*>& networks,
                                      const RunOptions& options) const {
    const Settings settings(chosen, algorithm_.place);
    const Experiment experiment{*algorithm_.method, settings, *instance.topology,
                                *instance.problem};
    const Guarantees theory = guarantees_of(experiment, options.stop.metric);
    Activity activity("Running " + plan_.scenario.labels()[first_.algorithm]);
    std::vector<RunResult> results =
        simulate(experiment, networks, reporting_to(activity, options));
    std::vector<RunRecord> records(networks.size(), common_);
    for (std::size_t i = 0; i < networks.size(); ++i) {
      RunRecord& record = records[i];
      record.parameters = parameters_text(chosen);
      record.charges = charges_of(*networks[i], instance.topology->nodes());
      record.result = std::move(results[i]);
      if (networks[i]->keeps_iterates()) record.error_bound = theory.error_bound;
      add_notes(record.notes, theory.warnings);
    }
    return records;
  }

  void describe_tuning(RunRecord& record, const Tuned& chosen, std::int64_t objective) const {
    const Goal& goal = *point_.goal;
    record.tuning = {
        std::string(record.has_target ? goal.tune.objectives[objective]->name : "error"),
        chosen.finished};
    collect_tuned(algorithm_.settings, chosen.settings, "", record.tuned);
    note_missed_target(record, goal.stop, chosen.reached);
    add_notes(record.notes, chosen.notes);
  }

  const Plan& plan_;
  const Task& task_;
  const TuningWatcher& tuning_;
  const RunIndex first_;
  const SweepPoint& point_;
  const Algorithm& algorithm_;
  RunRecord common_;  // what is known so far of all the runs
};

}  // namespace

std::vector<RunRecord> run_task(const Plan& plan, InstanceCache& instances, const Task& task,
                                const std::atomic<bool>& interrupt, const TuningWatcher& tuning) {
  TaskRunner runner(plan, task, tuning);
  try {
    return runner.run(instances, interrupt);
  } catch (const Interrupted&) {
    throw;
  } catch (const std::bad_alloc&) {
    return runner.failures("out of memory");
  } catch (const std::exception& error) {
    return runner.failures(error.what());
  } catch (...) {
    return runner.failures("an exception of an unknown type");
  }
}

}  // namespace consensim
