#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/output/caveats.hpp>

namespace consensim {
namespace {

double spent_on(const Summary& summary, const CostColumn& cost) {
  return summary.costs[cost_index(cost.name)].spent.value_or(0);
}

// By iteration, and with room for work that is done only once, such as a factorisation.
bool work_differs(const std::vector<const Summary*>& algorithms) {
  constexpr double alike = 1.25;
  return std::ranges::any_of(cost_columns, [&](const CostColumn& cost) {
    if (!cost.is_work()) return false;
    const auto each_iteration = [&](const Summary* summary) {
      return spent_on(*summary, cost) / spent_on(*summary, cost_column("iterations"));
    };
    const auto [least, most] = std::ranges::minmax(algorithms, {}, each_iteration);
    return each_iteration(most) > alike * each_iteration(least);
  });
}

// Empty if the times compare fairly.
std::string unpriced_work(const std::vector<Summary>& algorithms) {
  std::vector<const Summary*> ran;
  for (const Summary& summary : algorithms) {
    if (spent_on(summary, cost_column("iterations")) > 0) ran.push_back(&summary);
  }
  if (ran.empty() || !work_differs(ran)) return "";
  const Charges& charges = ran.front()->charges;
  if (!charges.gradient_rows && !charges.solves) {
    return fmt::format("Time {} work differs. Price it: network.work.speed=5GFLOPS",
                       charges.compute ? "charges all methods equal compute, but their"
                                       : "is communication only, but the methods'");
  }
  const auto anyone_does = [&](std::string_view work) {
    return std::ranges::any_of(
        ran, [&](const Summary* summary) { return spent_on(*summary, cost_column(work)) > 0; });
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
std::string single_objective(const std::vector<Summary>& algorithms) {
  for (const Summary& summary : algorithms) {
    const std::string& objective = summary.tuning.objective;
    if (objective.empty() || objective == "each" || objective == "error") continue;
    return fmt::format(
        "Tuned for {} only, so other costs may have other winners. Tune for all: "
        "tune.objective=each",
        objective);
  }
  return "";
}

}  // namespace

void Caveats::add_point(const std::vector<Summary>& algorithms,
                        const std::vector<std::string>& labels) {
  ++points_;
  Notes texts{single_objective(algorithms)};
  // Runs that are compared at a budget or by their error are not compared by their time.
  const auto converged = [](const Summary& summary) { return summary.converged > 0; };
  const auto timed = [](const Summary& summary) {
    return !summary.statuses.contains(Status::budget_limit);
  };
  if (std::ranges::any_of(algorithms, converged) || std::ranges::all_of(algorithms, timed)) {
    texts.push_back(unpriced_work(algorithms));
  }
  for (std::size_t i = 0; i < algorithms.size(); ++i) {
    if (algorithms[i].tuning.settled) continue;
    texts.push_back(fmt::format(
        "The search for {} did not always settle, so it may be better than shown.", labels[i]));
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
