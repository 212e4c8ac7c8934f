#include "display/setting.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>
#include <consensim/study/scenario/overrides.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {
namespace {

std::string join(const std::vector<std::string>& parts) {
  return fmt::format("{}", fmt::join(parts, ", "));
}

bool is_swept(const Scenario& scenario, const std::string& path) {
  return std::ranges::any_of(scenario.axes(),
                             [&](const Axis& axis) { return same_name(axis.path, path); });
}

// Puts settings into words as they were written, leaving those that are swept to the tables.
class Describer {
 public:
  explicit Describer(const Scenario& scenario) : scenario_(scenario) {}

  std::string section(const std::string& key) const {
    const Value& written = scenario_.written(key);
    const bool plain =
        written.is_object() && written.find("type") == nullptr && !is_swept(scenario_, key);
    return plain ? members(written, key) : value(written, key);
  }

 private:
  std::string members(const Value& object, const std::string& path) const {
    std::vector<std::string> parts;
    for (const auto& [key, member] : object.object()) {
      if (same_name(key, "type")) continue;
      const std::string text = value(member, fmt::format("{}.{}", path, key));
      parts.push_back(text == "true" ? key : fmt::format("{} {}", key, text));
    }
    for (const Axis& axis : scenario_.axes()) {
      const std::string_view key = last_step(axis.path);
      const bool only_swept = !same_name(key, "type") && object.find(key) == nullptr;
      if (only_swept && same_name(axis.path, fmt::format("{}.{}", path, key))) {
        parts.push_back(fmt::format("{} swept", key));
      }
    }
    return join(parts);
  }

  std::string value(const Value& given, const std::string& path) const {
    if (is_swept(scenario_, path) || given.is_null()) return "swept";
    if (given.is_text()) {
      const bool file = same_name(last_step(path), "path");
      return file ? std::filesystem::path(given.text()).filename().string() : given.text();
    }
    if (given.is_list() && excerpt(given).size() > 24) {
      return fmt::format("[{}]", counted(std::ssize(given.list()), "item"));
    }
    if (!given.is_object()) return excerpt(given);
    const std::string type = given.find("type") ? value(given["type"], path + ".type") : "";
    const std::string rest = members(given, path);
    return rest.empty() ? type : fmt::format("{}{}({})", type, type.empty() ? "" : " ", rest);
  }

  const Scenario& scenario_;
};

bool varies(const Scenario& scenario, std::string_view key) {
  return scenario.first_alike(key, scenario.points() - 1) > 0;
}

// Whether an axis sets this key, or an object that holds it.
bool is_set_by_sweep(const Scenario& scenario, const std::string& path) {
  return std::ranges::any_of(scenario.axes(),
                             [&](const Axis& axis) { return is_within(path, axis.path); });
}

std::string target_text(const Scenario& scenario, const Value& stop, const Outcome& outcome) {
  if (is_set_by_sweep(scenario, "stop.error") || is_set_by_sweep(scenario, "stop.metric")) {
    return "swept" + outcome.style.hold_text();
  }
  const Value& error = stop["error"];
  const MetricInfo& metric = info_of(metric_named(stop["metric"].text()));
  const std::string name = fmt::format("{}{}", metric.name, metric.needs_optimum ? " error" : "");
  if (error == Value(0)) return name + ", with no target";
  return fmt::format("{} {}{}{}", name, to_json(error),
                     outcome.answer.shows_accuracy
                         ? fmt::format(" ({} accuracy)", accuracy_text(error.number()))
                         : "",
                     outcome.style.hold_text());
}

std::string budgets_text(const Scenario& scenario, const Answer& answer) {
  std::vector<std::string> parts = answer.budgets;
  for (const CostColumn& cost : cost_columns) {
    if (is_swept(scenario, fmt::format("stop.{}", cost.name))) {
      parts.push_back(fmt::format("{} swept", cost.noun));
    }
  }
  return join(parts);
}

}  // namespace

std::string runs_text(const Scenario& scenario, std::int64_t left_out_runs) {
  std::string text = fmt::format(
      "{}: {} x {}", counted((scenario.runs() - left_out_runs) / scenario.objectives(), "run"),
      counted(scenario.algorithms(), "algorithm"), counted(scenario.trials(), "trial"));
  if (!scenario.axes().empty()) text += " x " + counted(scenario.points(), "sweep point");
  if (left_out_runs > 0)
    text += fmt::format(", less {} left out", with_commas(left_out_runs / scenario.objectives()));
  if (scenario.objectives() > 1) text += ", tuned for each cost";
  return text;
}

void print_setting(const Scenario& scenario, const Outcome& outcome) {
  const Describer describe(scenario);
  std::string graph = describe.section("topology");
  if (outcome.nodes > 0 && !varies(scenario, "topology")) {
    graph +=
        fmt::format(": {}, {}{}", counted(outcome.nodes, "node"), counted(outcome.edges, "edge"),
                    scenario.points() * scenario.trials() > 1 ? " in the first run" : "");
  }
  std::string network = describe.section("network");
  if (network.empty()) network = "no delay";
  if (!scenario.has("network")) {
    network += varies(scenario, "network") ? ", from the default" : ", the default";
  }

  const Value stop = scenario.section("stop").settings;
  std::vector<Row> rows{{"  graph", graph},
                        {"  problem", describe.section("problem")},
                        {"  network", network},
                        {"  target", target_text(scenario, stop, outcome)}};
  if (const std::string budgets = budgets_text(scenario, outcome.answer); !budgets.empty()) {
    rows.push_back({"  budget", budgets});
  }
  if (const std::string size = model_size_text(scenario); !size.empty())
    rows.push_back({"  size", size});
  if (!outcome.caution.empty()) rows.push_back({"  clock", outcome.caution});
  for (const std::string& reading : outcome.readings) rows.push_back({"  read", reading});
  rows.push_back({"  study", runs_text(scenario, outcome.left_out)});
  print_table(rows, 2);
}

}  // namespace consensim::cli
