#include <algorithm>
#include <set>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>

namespace consensim {
namespace {

constexpr std::string_view unsettled_start = "The search for ";
constexpr std::string_view unsettled_end =
    " did not always settle, so it may be better than shown.";

double spent_on(const MethodTrials& method, std::string_view cost) {
  return method.fair_on(cost_index(cost)).spent(cost_index(cost)).value_or(0);
}

// By iteration, and with room for work that is done only once, such as a factorisation.
bool work_differs(const std::vector<const MethodTrials*>& methods) {
  constexpr double alike = 1.25;
  return std::ranges::any_of(cost_columns, [&](const CostColumn& cost) {
    if (!cost.is_work()) return false;
    const auto each_iteration = [&](const MethodTrials* method) {
      return spent_on(*method, cost.name) / spent_on(*method, "iterations");
    };
    const auto [least, most] = std::ranges::minmax(methods, {}, each_iteration);
    return each_iteration(most) > alike * each_iteration(least);
  });
}

// Empty if the times compare fairly.
std::string unpriced_work(Methods methods) {
  std::vector<const MethodTrials*> ran;
  for (const MethodTrials& method : methods) {
    if (spent_on(method, "iterations") > 0) ran.push_back(&method);
  }
  if (ran.empty() || !work_differs(ran)) return "";
  const Charges& charges = ran.front()->lead().charges;
  if (!charges.gradient_rows && !charges.solves) {
    return fmt::format("Time {} work differs. Price it: network.work.speed=5GFLOPS",
                       charges.compute ? "charges all methods equal compute, but their"
                                       : "is communication only, but the methods'");
  }
  const auto anyone_does = [&](std::string_view work) {
    return std::ranges::any_of(
        ran, [&](const MethodTrials* method) { return spent_on(*method, work) > 0; });
  };
  if (!charges.solves && anyone_does("solves")) {
    return "Time includes gradients but not solves. Price them: network.work.solve=5ms";
  }
  if (!charges.gradient_rows && anyone_does("gradient_rows")) {
    return "Time includes solves but not gradients. Price them: network.work.row=2us";
  }
  return "";
}

// Empty unless some cost is compared on runs that were tuned for another.
std::string single_objective(Methods methods) {
  for (const MethodTrials& method : methods) {
    const std::string objective = method.tuned_for();
    if (objective.empty() || objective == "each" || objective == "error") continue;
    return fmt::format(
        "Tuned for {} only, so other costs may have other winners. Tune for all: "
        "tune.objective=each",
        objective);
  }
  return "";
}

std::string shortfall_at_nodes(const Scenario& scenario, std::int64_t point, int method,
                               const Trials& trials) {
  std::vector<double> of_mean, at_nodes;
  ErrorStyle style;
  for (const Ending& ending : trials.endings) {
    if (!ending.scoring.error_at_nodes) continue;
    style.add(ending);
    of_mean.push_back(ending.error);
    at_nodes.push_back(*ending.scoring.error_at_nodes);
  }
  const std::string metric = scenario.section("stop", point).settings["metric"].text();
  const bool accuracy = style.is_accuracy(metric);
  const auto figure = [&](const std::vector<double>& errors) {
    return accuracy ? accuracy_text(median(errors)) : fmt::format("{:.3g}", median(errors));
  };
  return fmt::format(
      "{} meets the target only with the mean of its models, which no node holds, so it is not "
      "named a winner. {}{} is {} for the mean and {} at the nodes.{}",
      scenario.labels()[method],
      scenario.points() > 1 ? fmt::format("At {}, its ", scenario.describe(point)) : "Its ",
      accuracy ? "accuracy" : metric, figure(of_mean), figure(at_nodes),
      metric == "test_error" ? " Judge those: stop.metric=node_test_error" : "");
}

}  // namespace

std::string model_size_text(const Scenario& scenario) {
  std::set<std::int64_t> sizes;  // 0 for none
  for (std::int64_t point = 0; point < scenario.points() && sizes.size() < 2; ++point) {
    if (scenario.first_alike("network", point) != point) continue;
    const Value size = scenario.section("network", point).settings["model_size"];
    sizes.insert(size.is_null() ? 0 : static_cast<std::int64_t>(size.number()));
  }
  if (*sizes.rbegin() == 0) return "";
  return fmt::format("The problem stands in for {}, in traffic only.",
                     sizes.size() > 1
                         ? "models of the swept sizes"
                         : "a model of " + with_commas(*sizes.begin()) + " parameters");
}

Notes said_once(const Notes& caveats, bool at_budget) {
  Notes lines;
  std::vector<std::string> unsettled;
  for (const std::string& line : caveats) {
    // Where the target is out of reach, the tuner has turned to the final error.
    if (at_budget && line.ends_with("tune.objective=each")) continue;
    const std::size_t start = line.find(unsettled_start);
    if (start == std::string::npos || !line.ends_with(unsettled_end)) {
      lines.push_back(line);
      continue;
    }
    const std::size_t label = start + unsettled_start.size();
    unsettled.push_back(line.substr(label, line.size() - unsettled_end.size() - label));
  }
  if (unsettled.empty()) return lines;
  lines.push_back(fmt::format(
      "{}{} did not always settle, so {} may be better than shown. Raise tune.effort.",
      unsettled_start, list_of(unsettled, "and"), unsettled.size() > 1 ? "they" : "it"));
  return lines;
}

Notes further_notes(Notes notes, bool at_budget) {
  std::erase_if(notes, [&](const std::string& note) {
    return note.ends_with("before it settled; raise tune.effort") ||
           (at_budget && note.find("reach the target within the budget") != std::string::npos);
  });
  return notes;
}

void Caveats::add_point(Methods methods) {
  const std::int64_t point = points_++;
  Notes texts{single_objective(methods)};
  // Runs that are compared at a budget or by their error are not compared by their time.
  const auto converged = [](const MethodTrials& method) { return method.lead().converged() > 0; };
  const auto timed = [](const MethodTrials& method) {
    return std::ranges::count(method.lead().statuses, "budget_limit", &StatusCount::status) == 0;
  };
  if (std::ranges::any_of(methods, converged) || std::ranges::all_of(methods, timed)) {
    texts.push_back(unpriced_work(methods));
  }
  for (const MethodTrials& method : methods) {
    const auto lacking = std::ranges::find_if(method.groups, &Trials::nodes_fall_short);
    if (lacking != method.groups.end()) {
      std::string& text = shortfalls_[method.method];
      if (text.empty()) text = shortfall_at_nodes(scenario_, point, method.method, *lacking);
      texts.push_back(text);
    }
    if (std::ranges::all_of(method.groups, &TuningOutcome::finished, &Trials::tuning)) continue;
    texts.push_back(
        fmt::format("{}{}{}", unsettled_start, scenario_.labels()[method.method], unsettled_end));
  }
  for (const std::string& text : texts) {
    if (!text.empty()) ++points_by_text_[text];
  }
}

Notes Caveats::lines() const {
  Notes lines;
  for (const auto& [text, points] : points_by_text_) {
    lines.push_back(points == points_
                        ? text
                        : fmt::format("At {} of {} sweep points: {}", points, points_, text));
  }
  return lines;
}

}  // namespace consensim
