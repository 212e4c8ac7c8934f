#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/scenario/run_keys.hpp>

namespace consensim {
namespace {

// Nodes that stay at the start agree perfectly, so `consensus` cannot be a target.
Type metric_type(bool for_target) {
  std::vector<std::string> names;
  for (const MetricInfo& info : metric_table) {
    if (!for_target || info.metric != Metric::consensus) names.emplace_back(info.name);
  }
  return types::choice(std::move(names));
}

std::string metric_help() {
  std::string help =
      "How error is measured, with X the nodes' estimates, m their mean, X* the optimum and F the "
      "sum of the costs. In order:";
  for (const MetricInfo& info : metric_table) {
    if (info.metric != Metric::consensus) help += fmt::format(" {};", info.meaning);
  }
  help.back() = '.';
  return help;
}

std::vector<Metric> read_metrics(const Settings& list) {
  std::vector<Metric> metrics;
  for (const Settings& item : list.items()) {
    const Metric metric = metric_named(item.text());
    if (std::ranges::count(metrics, metric) > 0) item.refuse("it is listed twice");
    metrics.push_back(metric);
  }
  return metrics;
}

std::vector<std::string> objective_names() {
  std::vector<std::string> names;
  names.reserve(cost_columns.size() + 1);
  for (const CostColumn& cost : cost_columns) names.emplace_back(cost.name);
  names.emplace_back("each");
  return names;
}

Type flag_or_cap() { return types::either({types::flag(), types::integer(1, 20'000'000)}); }

std::int64_t read_cap(const Settings& settings, std::int64_t usual) {
  if (settings.value().is_number()) return settings.integer();
  return settings.flag() ? usual : 0;
}

}  // namespace

Type stop_type() {
  Type stop = types::object(
      {parameter("error", types::non_negative(),
                 "A run has converged once its error is this small; 0 means never.")
           .or_else(1e-8),
       parameter("iterations", types::either({types::integer(1), types::choice({"auto"})}),
                 "The most iterations. \"auto\" allows 100,000 updates of each node: that many "
                 "rounds, or for a walk that many visits times the number of nodes.")
           .or_else("auto"),
       parameter("time", types::positive_duration(), "The most simulated time.").optional(),
       parameter("metric", metric_type(true), metric_help()).or_else("relative_squared"),
       parameter("every", types::integer(1), "Test the error only every so many iterations.")
           .or_else(1),
       parameter("hold", types::integer(1),
                 "How many tests in a row must meet the target. If left out, 1, or 5 for a method "
                 "whose gradients are sampled.")
           .optional()});
  for (const CostColumn& cost : cost_columns) {
    if (!cost.budget) continue;
    const std::string help =
        fmt::format("A budget of {} for {}. The result is that of the last iteration within it.",
                    cost.noun, cost.worst_node ? "each node" : "all nodes together");
    Type amount = cost.real != nullptr ? types::positive() : types::integer(1);
    if (cost.unit.type != nullptr) amount = cost.unit.type();
    stop.fields.push_back(parameter(std::string(cost.name), amount, help).optional());
  }
  return stop;
}

Type record_type() {
  return types::object(
      {parameter("points", types::integer(2, 10'000'000), "The most rows of a run in traces.csv.")
           .or_else(200),
       parameter("estimates", types::flag(), "Write each node's last estimate to estimates.csv.")
           .or_else(false),
       parameter("nodes", types::flag(), "Write what each node sent and computed to nodes.csv.")
           .or_else(false),
       parameter("transmissions", flag_or_cap(),
                 "Write who sent in which iteration to transmissions.csv, and also nodes.csv. A "
                 "number is the most rows of a run; true means 1,000,000.")
           .or_else(false),
       parameter("events", flag_or_cap(),
                 "Write each run's timeline to events/, for Perfetto. A number is the most spans "
                 "of a run; true means 100,000.")
           .or_else(false),
       parameter(
           "metrics", types::list(metric_type(false), 0),
           fmt::format("Further columns of runs.csv and traces.csv: metrics as in `stop`, and "
                       "`consensus`, which is {}.",
                       info_of(Metric::consensus).meaning))
           .or_else(Value::List{})});
}

Type tune_type() {
  return types::object(
      {parameter("objective", types::choice(objective_names()),
                 "The cost of reaching the target that tuning makes smallest. \"each\" compares "
                 "every cost on runs tuned for that cost.")
           .or_else("messages"),
       parameter("effort", types::real(0.1, 1000), "A factor for how long a search may take.")
           .or_else(1),
       parameter("scope", types::choice({"trial", "study"}),
                 "\"trial\" tunes each trial on its own graph and data, with one search for trials "
                 "that have the same. \"study\" uses the first trial's values in all.")
           .or_else("trial")});
}

StopRule read_stop(const Settings& settings) {
  StopRule stop{.error = settings["error"].real(),
                .metric = metric_named(settings["metric"].text())};
  stop.every = settings["every"].integer();
  if (settings.has("hold")) stop.hold = settings["hold"].integer();
  const Settings iterations = settings["iterations"];
  if (iterations.value().is_number()) stop.iterations = iterations.integer();
  if (settings.has("time")) stop.time = settings["time"].duration();
  for (const CostColumn& cost : cost_columns) {
    if (cost.budget && settings.has(cost.name))
      stop.budgets.emplace_back(&cost,
                                cost.budget_in(settings[cost.name].value()) * cost.unit.ticks);
  }
  return stop;
}

Recording read_record(const Settings& settings) {
  const std::int64_t transmissions = read_cap(settings["transmissions"], 1'000'000);
  const bool by_node = settings["nodes"].flag() || transmissions > 0;
  return {.points = static_cast<int>(settings["points"].integer()),
          .estimates = settings["estimates"].flag(),
          .nodes = by_node,
          .transmissions = transmissions,
          .events = read_cap(settings["events"], 100'000),
          .node_work = by_node,
          .metrics = read_metrics(settings["metrics"]),
          .scores_nodes = true};
}

TuneRule read_tune(const Settings& settings) {
  const std::string& objective = settings["objective"].text();
  TuneRule rule{.effort = settings["effort"].real(), .once = settings["scope"].text() == "study"};
  for (const CostColumn& cost : cost_columns) {
    if (objective == "each" || objective == cost.name) rule.objectives.push_back(&cost);
  }
  return rule;
}

double rounding_floor(Metric metric) { return rounding_floor(info_of(metric).name); }

double rounding_floor(std::string_view metric) {
  if (metric == "relative_squared") return 1e-26;
  return metric == "relative" ? 1e-13 : 0;
}

}  // namespace consensim
