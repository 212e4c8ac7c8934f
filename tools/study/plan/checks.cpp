#include <algorithm>
#include <chrono>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/sim/checks/locality.hpp>
#include <consensim/sim/checks/objections.hpp>
#include <consensim/sim/keys/network_keys.hpp>
#include <consensim/sim/measure/meter.hpp>
#include <consensim/sim/method/engine_keys.hpp>
#include <consensim/sim/simulate.hpp>
#include <consensim/study/plan/checks.hpp>
#include <consensim/study/plan/dry_run.hpp>
#include <consensim/study/plan/gradient_check.hpp>
#include <consensim/study/plan/idle_keys.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

using Objection = std::function<std::string(const Method&, const Settings&)>;

// The values of a split by column go to the nodes in order, even where those have such names.
Notes note_namesakes(const std::vector<std::string>& values, const Topology& topology) {
  Value::List names;
  bool in_order = true;
  const std::unordered_set<std::string> known(values.begin(), values.end());
  for (NodeId node = 0; node < values.size(); ++node) {
    if (!known.contains(topology.name(node))) return {};
    names.emplace_back(topology.name(node));
    in_order = in_order && values[node] == topology.name(node);
  }
  if (in_order) return {};
  return {
      fmt::format(R"(problem.data.split: the nodes have the column's values as their names, but )"
                  R"(in another order; to give each node its own rows, set "values": {})",
                  names.size() <= 30 ? to_json(names) : "[their names, in the graph's order]")};
}

// A method cannot run at a sweep point, though nothing is wrong with either.
class Unsuited : public InputError {
 public:
  Unsuited(const std::string& place, const std::string& cause, const std::string& advice)
      : InputError(place, fmt::format("{}; {}", cause, advice)), why(cause) {}

  std::string why;
};

// Judged by the method's defaults.
bool can_run(const Method& method, const Objection& objection_to) {
  Declaration lenient = method.declaration;
  for (Parameter& parameter : lenient.parameters) parameter.required = false;
  try {
    return objection_to(method, Settings(resolve(lenient.name, types::variant({lenient})))).empty();
  } catch (...) {
    return false;  // it depends on a parameter that has no default, or is a faulty plug-in's
  }
}

void check_objection(const Catalogue& catalogue, const Algorithm& algorithm,
                     const Objection& objection_to) {
  const std::string why =
      objection_to(*algorithm.method, Settings(algorithm.settings, algorithm.place));
  if (why.empty()) return;
  std::vector<std::string> able;
  for (const Method& method : catalogue.methods) {
    if (&method == algorithm.method) continue;
    if (can_run(method, objection_to)) able.push_back(method.declaration.name);
  }
  throw Unsuited(algorithm.place, fmt::format("{} {}", algorithm.method->declaration.name, why),
                 able.empty() ? "no other method can run here"
                              : "methods that can run here: " + list_of(able, "and"));
}

// The optimum is found here if a metric needs it, and not otherwise.
void check_metric(Metric metric, const char* place, const Problem& problem) {
  const MetricInfo& info = info_of(metric);
  if (const std::string why = objection(metric, problem); !why.empty()) {
    std::vector<std::string> able;
    for (const MetricInfo& other : metric_table) {
      if (other.metric != Metric::consensus && objection(other.metric, problem).empty())
        able.emplace_back(other.name);
    }
    throw InputError(place, fmt::format("{} {}; metrics that work here: {}", info.name, why,
                                        list_of(able, "and")));
  }
  if (info.is_distance() && !problem.optimum_flaw().empty()) {
    throw InputError("problem",
                     fmt::format("{}; set problem.l2 above 0, or {} to \"objective_gap\"",
                                 problem.optimum_flaw(), place));
  }
  if (info.needs_optimum) problem.optimum();
}

void check_untimed_edges(const SweepPoint& point) {
  const std::int64_t untimed = point.topology->untimed_edges;
  if (untimed == 0 || point.network->latency.constant() != 0.0) return;
  throw InputError("topology.latency",
                   fmt::format("the file gives no latency for {} of its {} edges; "
                               R"(set network.latency for those, as in "latency": "5ms")",
                               untimed, point.topology->edges));
}

// Only a warning, since runs that end early write far less.
Notes note_large_timelines(const Plan& plan) {
  constexpr double gigabytes_of_a_span = 160e-9;  // in events/ and in the journal
  const std::int64_t runs = plan.scenario.runs();
  const std::int64_t spans = plan.scenario.recording().events;
  const double gigabytes =
      gigabytes_of_a_span * static_cast<double>(runs) * static_cast<double>(spans);
  if (gigabytes < 1) return {};
  return {
      fmt::format("record.events: the timelines of {} can take up to {:.1f} GB of disk; "
                  "set it to a number of spans below {}, or record fewer runs",
                  count_of(runs, "run"), gigabytes, spans)};
}

// Returns false if a solver or a plug-in throws. That is no fault of the input: the runs meet it
// again, fail and say why.
bool attempt(const std::function<void()>& check) {
  try {
    check();
    return true;
  } catch (const InputError&) {
    throw;
  } catch (...) {
    return false;
  }
}

class Checker {
 public:
  Checker(Plan& plan, InstanceCache& instances)
      : plan_(plan), instances_(instances), absences_(plan.scenario.algorithms()) {}

  Notes notes() const {
    Notes notes = notes_;
    add_notes(notes, idle_keys_.notes());
    if (!plan_.caution.empty()) notes.push_back(plan_.caution);
    const Scenario& scenario = plan_.scenario;
    for (std::size_t i = 0; i < absences_.size(); ++i) {
      const auto& [count, first, cause] = absences_[i];
      if (!cause) continue;
      notes.push_back(fmt::format("{} is left out of {} of the {} sweep points. At {}, {}",
                                  scenario.labels()[i], count, scenario.points(),
                                  scenario.describe(first), cause->why));
    }
    return notes;
  }

  // Refuses a method that has been left out everywhere.
  void require_all_methods() const {
    for (const Absence& absence : absences_) {
      if (absence.count < plan_.scenario.points()) continue;
      plan_.scenario.explain_errors(absence.first, "", [&] { throw Unsuited(*absence.cause); });
    }
  }

  void check_settings(std::int64_t index) {
    const SweepPoint& point = plan_.points[index];
    const double stragglers = point.network->straggler_fraction * point.topology->nodes;
    if (stragglers > 0 && stragglers < 0.5) {
      add_notes(notes_, {"network.stragglers: the fraction rounds to no node of this graph"});
    }
    check_untimed_edges(point);
    const RunOptions options{
        .record = plan_.scenario.recording(), .engine = plan_.engine, .trial = Stream()};
    for_suited(index, [&](const Algorithm& algorithm) {
      check_objection(plan_.catalogue, algorithm, [&](const Method& method, const Settings&) {
        const std::string why = objection_to_mode(method, *point.network, options);
        return why.empty() ? objection(method, *point.network) : why;
      });
      add_notes(notes_, warnings_about(*algorithm.method, *point.network));
      if (!algorithm.tuned) return;
      check_local_work(*algorithm.method, Settings(algorithm.settings, algorithm.place),
                       *point.network, point.goal->stop, point.goal->tune);
    });
  }

  void check_first_trial(std::int64_t index) {
    const SweepPoint& point = plan_.points[index];
    TrialInstance instance;
    if (!set_up(point, [&] { instance = instances_.get(point, 0); })) return;
    check_fit(*point.network, *instance.topology);
    idle_keys_.add_point(point, *instance.topology);
    add_notes(notes_, note_namesakes(point.problem->split_values, *instance.topology));
    const Metric metric = point.goal->stop.metric;
    for_suited(index, [&](const Part<Algorithm>& algorithm) {
      const Digest all =
          combine({point.topology->digest, point.problem->digest, algorithm.digest,
                   point.network->family, Digest{point.seed, static_cast<std::uint64_t>(metric)}});
      if (unsuited_.contains(all)) throw Unsuited(unsuited_.at(all));
      if (!checked_.insert(all).second) return;
      try {
        attempt([&] { check_calls(point, algorithm, instance); });
        set_up(point, [&] { check_instance(plan_, point, algorithm, instance); });
        attempt([&] {
          const Settings settings(algorithm.settings, algorithm.place);
          check_messages({*algorithm.method, settings, *instance.topology, *instance.problem},
                         *point.network);
        });
      } catch (const Unsuited& cause) {
        unsuited_.emplace(all, cause);
        throw;
      }
      if (!is_added("method", algorithm.method->declaration.name)) return;
      if (checked_.insert(algorithm.digest).second) check_conduct(algorithm, instance);
    });
    if (checked_.insert(point.problem->digest).second &&
        is_added("cost", plan_.scenario.section("problem", index).settings["type"].text())) {
      attempt([&] { add_notes(notes_, check_gradient(*instance.problem)); });
    }
    for_suited(index, [&](const Algorithm& algorithm) {
      attempt([&] { note_caution(point, algorithm, instance); });
    });
    attempt([&] { note_metrics(point, *instance.problem); });
  }

 private:
  // Of one method: how many sweep points it is left out of, the first that was found, and why.
  struct Absence {
    std::int64_t count = 0;
    std::int64_t first = 0;
    std::optional<Unsuited> cause;
  };

  // Checks the methods that are still in at a sweep point, and leaves out those that do not suit
  // it.
  void for_suited(std::int64_t point, const std::function<void(const Part<Algorithm>&)>& check) {
    const Scenario& scenario = plan_.scenario;
    for (std::int64_t i = 0; i < scenario.algorithms(); ++i) {
      Digest* keys = &plan_.keys[scenario.run_at({point, i})];
      try {
        if (*keys != left_out) check((*plan_.points[point].algorithms)[i]);
      } catch (const Unsuited& cause) {
        std::fill_n(keys, scenario.objectives() * scenario.trials(), left_out);
        if (absences_[i].count++ == 0) absences_[i] = {1, point, cause};
      }
    }
  }

  // Attempts a step that each trial takes.
  bool set_up(const SweepPoint& point, const std::function<void()>& step) {
    const auto begun = std::chrono::steady_clock::now();
    const bool succeeded = attempt(step);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - begun;
    if (point.problem->random) plan_.seconds_to_set_up += taken.count();
    return succeeded;
  }

  // Whether it is the user's own.
  bool is_added(std::string_view kind, const std::string& name) const {
    return std::ranges::count(plan_.catalogue.added,
                              lower_case(fmt::format("{} \"{}\"", kind, name))) > 0;
  }

  void check_calls(const SweepPoint& point, const Algorithm& algorithm,
                   const TrialInstance& instance) const {
    const Settings given(algorithm.settings);
    const char* key = sampling_of(*algorithm.method, given)    ? "gradient"
                      : optimizer_of(*algorithm.method, given) ? "optimizer"
                                                               : nullptr;
    if (key == nullptr && instance.problem->solvable()) return;
    check_objection(
        plan_.catalogue, algorithm,
        [&](const Method& method, const Settings& settings) -> std::string {
          const Calls calls =
              dry_run({method, settings, *instance.topology, *instance.problem}, *point.network);
          if (calls.solve && !instance.problem->solvable()) {
            return "solves subproblems, but a custom cost has only gradients";
          }
          if (key == nullptr || !calls.complete || calls.gradient) return "";
          return fmt::format("takes no gradients, so it has no use for the key \"{}\"", key);
        });
  }

  // One is enough. Only a run shows how far a method compresses, so that comes second.
  void note_caution(const SweepPoint& point, const Algorithm& algorithm,
                    const TrialInstance& instance) {
    const Network& network = *point.network;
    if (!network.medium.caution || !plan_.caution.empty()) return;
    const Settings settings(algorithm.settings, algorithm.place);
    const Experiment experiment{*algorithm.method, settings, *instance.topology, *instance.problem};
    const RunOptions options{.stop = point.goal->stop, .trial = trial_stream(point.seed, 0)};
    const Setup setup{experiment, options, network.real_bits, network.model_size};
    if (network.medium.caution(setup, network, setup.full_bits() + network.header_bits).empty())
      return;
    plan_.caution =
        network.medium.caution(setup, network, dry_run(experiment, network).message_bits);
  }

  void note_metrics(const SweepPoint& point, const Problem& problem) {
    const StopRule& stop = point.goal->stop;
    const auto is_relative = [](Metric metric) {
      return metric == Metric::relative_squared || metric == Metric::relative;
    };
    if (std::ranges::any_of(metrics_of(stop, plan_.scenario.recording()), is_relative) &&
        squared_norm(problem.optimum()) == 0) {
      add_notes(notes_, {"stop.metric: the optimum is 0, so errors are absolute, not relative"});
    }
    const bool has_floor =
        stop.metric == Metric::objective || info_of(stop.metric).is_of_test_rows();
    if (has_floor && stop.error == StopRule().error) {
      add_notes(notes_,
                {fmt::format(
                    "stop.error: {} does not tend to 0, so the default target of {} means little; "
                    "set the value to reach, or 0 and a limit such as stop.iterations",
                    info_of(stop.metric).name, stop.error)});
    }
  }

  void check_conduct(const Algorithm& algorithm, const TrialInstance& instance) {
    const std::string& name = algorithm.method->declaration.name;
    const bool tested = attempt([&] {
      const Settings open(algorithm.settings, algorithm.place);
      const Value chosen =
          provisional_settings({*algorithm.method, open, *instance.topology, *instance.problem});
      const Settings settings(chosen);
      const Experiment experiment{*algorithm.method, settings, *instance.topology,
                                  *instance.problem};
      const std::string why = objection_to_peeking(experiment);
      if (!why.empty()) throw InputError(algorithm.place, name + " " + why);
      if (!ignores_messages(experiment)) return;
      add_notes(notes_,
                {fmt::format(
                    "{} sends messages, but in a short test nothing that its nodes heard made any "
                    "difference{}",
                    name, algorithm.method->together ? "" : "; check the spelling of `absorb`")});
    });
    if (tested || !algorithm.method->together) return;
    add_notes(notes_, {name + " failed in the test of whether it reads other nodes' rows, so that "
                              "is not known"});
  }

  Plan& plan_;
  InstanceCache& instances_;
  std::vector<Absence> absences_;  // by algorithm
  Notes notes_;
  IdleKeys idle_keys_;
  std::unordered_set<Digest, DigestHash> checked_;
  std::unordered_map<Digest, Unsuited, DigestHash> unsuited_;  // of those
};

}  // namespace

Notes check_plan(Plan& plan, InstanceCache& instances) {
  Checker checker(plan, instances);
  // All the quick checks come before the first slow one.
  for (const auto check : {&Checker::check_settings, &Checker::check_first_trial}) {
    for (std::int64_t i = 0; i < plan.scenario.points(); ++i) {
      plan.scenario.explain_errors(i, "", [&] { (checker.*check)(i); });
      checker.require_all_methods();
    }
  }
  Notes notes = plan.notes;
  add_notes(notes, checker.notes());
  add_notes(notes, note_large_timelines(plan));
  return notes;
}

void check_instance(const Plan& plan, const SweepPoint& point, const Algorithm& algorithm,
                    const TrialInstance& instance) {
  check_metric(point.goal->stop.metric, "stop.metric", *instance.problem);
  for (const Metric metric : plan.scenario.recording().metrics) {
    check_metric(metric, "record.metrics", *instance.problem);
  }
  check_objection(plan.catalogue, algorithm, [&](const Method& method, const Settings& settings) {
    return objection(method, settings, *instance.topology, *point.network);
  });
  check_fit(*algorithm.method, Settings(algorithm.settings, algorithm.place), *instance.topology);
  check_objection(plan.catalogue, algorithm, [&](const Method& method, const Settings& settings) {
    return objection(method, settings, *instance.problem);
  });
}

}  // namespace consensim
