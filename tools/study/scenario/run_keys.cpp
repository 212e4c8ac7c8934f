#include <algorithm>

#include <fmt/core.h>

#include <consensim/study/scenario/run_keys.hpp>

namespace consensim {
namespace {

// In the order of their enumeration.
std::vector<std::string> metric_names() {
  return {"relative_squared", "relative", "rms", "max", "objective_gap"};
}

Metric read_metric(const Settings& settings) {
  const std::vector<std::string> names = metric_names();
  return static_cast<Metric>(std::ranges::find(names, settings.text()) - names.begin());
}

std::vector<std::string> objective_names() {
  std::vector<std::string> names;
  for (const CostColumn& cost : cost_columns) names.emplace_back(cost.name);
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
       parameter("metric", types::choice(metric_names()),
                 "How error is measured, with X the nodes' estimates and X* the optimum: "
                 "|X - X*|^2 / |X*|^2, its root, |X - X*| / sqrt(nodes), the worst node's "
                 "distance, or the objective at the mean estimate less the least possible.")
           .or_else("relative_squared")});
  for (const CostColumn& cost : cost_columns) {
    if (!cost.budget) continue;
    const std::string help = fmt::format(
        "A budget of {} for all nodes together. The result is that of the last iteration within "
        "it.",
        cost.noun);
    stop.fields.push_back(parameter(std::string(cost.name), types::integer(1), help).optional());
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
           .or_else(false)});
}

Type tune_type() {
  return types::object({parameter("objective", types::choice(objective_names()),
                                  "The cost of reaching the target that tuning makes smallest.")
                            .or_else("messages")});
}

StopRule read_stop(const Settings& settings) {
  StopRule stop{.error = settings["error"].real(), .metric = read_metric(settings["metric"])};
  const Settings iterations = settings["iterations"];
  if (iterations.value().is_number()) stop.iterations = iterations.integer();
  if (settings.has("time")) stop.time = settings["time"].duration();
  for (const CostColumn& cost : cost_columns) {
    if (cost.budget && settings.has(cost.name))
      stop.budgets.push_back({&cost, settings[cost.name].integer()});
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
          .node_work = by_node};
}

const CostColumn& read_objective(const Settings& settings) {
  return cost_column(settings["objective"].text());
}

}  // namespace consensim
