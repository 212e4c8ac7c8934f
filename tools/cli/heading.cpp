#include "heading.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/study/scenario/overrides.hpp>

#include "terminal.hpp"

namespace consensim::cli {
namespace {

std::string join(const std::vector<std::string>& parts) {
  return fmt::format("{}", fmt::join(parts, ", "));
}

// Puts settings into words as they were written, leaving those that are swept to the tables.
class Describer {
 public:
  explicit Describer(const Scenario& scenario) : scenario_(scenario) {}

  std::string section(const std::string& key) const {
    const Value& written = scenario_.written(key);
    const bool plain = written.is_object() && written.find("type") == nullptr && !is_swept(key);
    return plain ? members(written, key) : value(written, key);
  }

 private:
  bool is_swept(const std::string& path) const {
    return std::ranges::any_of(scenario_.axes(),
                               [&](const Axis& axis) { return same_name(axis.path, path); });
  }

  std::string members(const Value& object, const std::string& path) const {
    std::vector<std::string> parts;
    for (const auto& [key, member] : object.object()) {
      if (same_name(key, "type")) continue;
      const std::string text = value(member, fmt::format("{}.{}", path, key));
      parts.push_back(text == "true" ? key : fmt::format("{} {}", key, text));
    }
    return join(parts);
  }

  std::string value(const Value& given, const std::string& path) const {
    if (is_swept(path) || given.is_null()) return "swept";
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

}  // namespace

std::string runs_text(const Scenario& scenario) {
  std::string text =
      fmt::format("{}: {} x {}", counted(scenario.runs(), "run"),
                  counted(scenario.algorithms(), "algorithm"), counted(scenario.trials(), "trial"));
  if (!scenario.axes().empty()) text += " x " + counted(scenario.points(), "sweep point");
  return text;
}

void print_heading(const Scenario& scenario, const Outcome& outcome) {
  const Describer describe(scenario);
  std::string graph = describe.section("topology");
  if (outcome.nodes > 0 && !varies(scenario, "topology")) {
    graph +=
        fmt::format(": {}, {}{}", counted(outcome.nodes, "node"), counted(outcome.edges, "edge"),
                    scenario.runs() > scenario.algorithms() ? " in the first run" : "");
  }
  std::string network = describe.section("network");
  if (network.empty()) network = "no delay";
  if (!scenario.has("network")) {
    network += varies(scenario, "network") ? ", from the default" : ", the default";
  }

  const Section stop = scenario.section("stop");
  const std::string target = varies(scenario, "stop")
                                 ? "swept"
                                 : fmt::format("{} {}", stop.settings["metric"].text(),
                                               stop.settings["error"] == Value(0)
                                                   ? "error, with no target"
                                                   : "error " + to_json(stop.settings["error"]));
  print_line(scenario.name());
  print_table({{"  graph", graph},
               {"  problem", describe.section("problem")},
               {"  network", network},
               {"  target", target},
               {"  study", runs_text(scenario)}},
              2);
}

}  // namespace consensim::cli
