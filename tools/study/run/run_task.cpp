#include <algorithm>
#include <map>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/sim/checks/guarantees.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/study/plan/checks.hpp>
#include <consensim/study/run/limit_notes.hpp>
#include <consensim/study/run/record_details.hpp>
#include <consensim/study/run/run_task.hpp>
#include <consensim/study/run/task_log.hpp>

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

class TaskRunner {
 public:
  TaskRunner(const Plan& plan, const Task& task, const TaskContext& context)
      : plan_(plan),
        task_(task),
        context_(context),
        first_(plan.scenario.index_of(task.front())),
        point_(plan.points[first_.point]),
        algorithm_((*point_.algorithms)[first_.algorithm]),
        common_{.type = algorithm_.method->declaration.name,
                .parameters = parameters_text(algorithm_.settings),
                .has_target = point_.goal->stop.error > 0} {}

  TaskResult run() {
    const TrialInstance instance = context_.instances.get(point_, first_.trial);
    const Topology& topology = *instance.topology;
    common_.nodes = topology.nodes();
    common_.edges = topology.listed_edges();
    common_.dimension = instance.problem->dimension();
    if (plan_.scenario.recording().nodes) common_.split_values = point_.problem->split_values;
    check_instance(plan_, point_, algorithm_, instance);

    const Settings open(algorithm_.settings, algorithm_.place);
    Forecast forecast({*algorithm_.method, open, topology, *instance.problem}, *point_.network,
                      point_.goal->stop, point_.goal->tune);
    TaskLog log(plan_, task_, context_, forecast,
                [&](std::size_t objective) { return record_of(forecast, objective); });
    try {
      std::vector<RunRecord> records = tune_and_simulate(instance, log);
      return {std::move(records), log.seconds()};
    } catch (...) {
      log.flush();
      throw;
    }
  }

  TaskResult failures(const std::string& reason) {
    common_.result = {.status = Status::failed, .reason = reason};
    return {std::vector(task_.size(), common_)};
  }

 private:
  bool shown(std::int64_t run) const { return plan_.scenario.index_of(run).showcase(); }

  RunOptions options_in(std::int64_t trial) const {
    return {.stop = point_.goal->stop,
            .record = with_lookahead(plan_.scenario.recording()),
            .engine = plan_.engine,
            .trial = trial_stream(point_.seed, trial),
            .interrupt = &context_.interrupt,
            .threads = context_.threads};
  }

  std::vector<RunRecord> tune_and_simulate(const TrialInstance& instance, TaskLog& log) {
    const Topology& topology = *instance.topology;
    RunOptions options = options_in(first_.trial);
    std::vector<const Network*> networks;
    for (const std::int64_t run : task_) {
      const RunIndex index = plan_.scenario.index_of(run);
      if (index.objective != first_.objective) continue;
      networks.push_back(plan_.points[index.point].network.get());
      check_fit(*networks.back(), topology);
    }
    const std::vector<Tuned> choices = choose_parameters(log);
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
      if (done.empty()) done = simulate_all(instance, chosen.settings, networks, options, log);
      RunRecord& record = records.emplace_back(choices.size() > 1 ? done[0] : std::move(done[i]));
      if (algorithm_.tuned) describe_tuning(record, chosen, objective);
      note_limits(record, options.stop, algorithm_.method->shape);
      trim_record(record, plan_.scenario.recording(), topology, shown(task_[i]));
    }
    return records;
  }

  // By objective.
  std::vector<Tuned> choose_parameters(TaskLog& log) const {
    if (!algorithm_.tuned) return {{algorithm_.settings}};
    const auto shared = context_.searches != nullptr ? shared_search(plan_, task_) : std::nullopt;
    std::vector<Tuned> choices = shared ? context_.searches->find(*shared) : std::vector<Tuned>();
    if (!choices.empty()) return choices;

    const std::int64_t trial = trial_to_tune_on(plan_, task_);
    const TrialInstance instance = context_.instances.get(point_, trial);
    const Settings open(algorithm_.settings, algorithm_.place);
    choices =
        tune({*algorithm_.method, open, *instance.topology, *instance.problem}, *point_.network,
             options_in(trial), point_.goal->tune, std::bind_front(&TaskLog::pilot, &log));
    log.end_search();
    if (shared) context_.searches->add(*shared, choices);
    return choices;
  }

  RunRecord record_of(const Forecast& forecast, std::size_t objective) const {
    RunRecord record = common_;
    forecast.describe(objective, record);
    record.parameters = parameters_text(forecast.settings(objective));
    if (algorithm_.tuned) record.tuning = {objective_name(objective), false};
    return record;
  }

  std::string objective_name(std::size_t objective) const {
    return std::string(common_.has_target ? point_.goal->tune.objectives[objective]->name
                                          : "error");
  }

  // A record for each network.
  std::vector<RunRecord> simulate_all(const TrialInstance& instance, const Value& chosen,
                                      const std::vector<const Network*>& networks,
                                      RunOptions options, TaskLog& log) const {
    const Settings settings(chosen, algorithm_.place);
    const Experiment experiment{*algorithm_.method, settings, *instance.topology,
                                *instance.problem};
    const Guarantees theory = guarantees_of(experiment, options.stop.metric);
    Activity activity("Running " + plan_.scenario.labels()[first_.algorithm]);
    Pilot so_far{.cut = true};
    const WallClock::time_point begun = WallClock::now();
    bool gives_way = false;
    options.watch = [&, earlier = options.watch](const Progress& now) -> std::int64_t {
      if (activity.is_long()) {
        activity.report(fmt::format("iteration {}, error {:.2g}", now.iterations, now.error));
      }
      if (so_far.curve.empty()) so_far.first_error = now.error;
      const std::int64_t next = so_far.add(now);
      if (algorithm_.tuned) log.time_run(seconds_since(begun) / so_far.length());
      gives_way = gives_way || (!algorithm_.tuned && log.follow(chosen, so_far));
      if (gives_way) return 0;
      // A watcher that may end the run says when to look, so that this one changes no result.
      return earlier ? earlier(now) : next;
    };
    std::vector<RunResult> results = simulate(experiment, networks, options);
    if (gives_way) throw Paused();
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
    record.tuning = {objective_name(objective), chosen.finished};
    collect_tuned(algorithm_.settings, chosen.settings, "", record.tuned);
    note_missed_target(record, goal.stop, chosen.reached);
    add_notes(record.notes, chosen.notes);
  }

  const Plan& plan_;
  const Task& task_;
  const TaskContext& context_;
  const RunIndex first_;
  const SweepPoint& point_;
  const Algorithm& algorithm_;
  RunRecord common_;  // what is known so far of all the runs
};

}  // namespace

std::vector<Tuned> SharedSearches::find(Digest key) const {
  const std::scoped_lock lock(mutex_);
  const auto found = choices_.find(key);
  return found != choices_.end() ? found->second : std::vector<Tuned>();
}

void SharedSearches::add(Digest key, std::vector<Tuned> choices) {
  const std::scoped_lock lock(mutex_);
  choices_.emplace(key, std::move(choices));
}

TaskResult run_task(const Plan& plan, const Task& task, const TaskContext& context) {
  TaskRunner runner(plan, task, context);
  try {
    return runner.run();
  } catch (const Interrupted&) {
    throw;
  } catch (const Paused&) {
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
