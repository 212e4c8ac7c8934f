#include <algorithm>

#include <fmt/format.h>

#include <consensim/study/output/caveats.hpp>

namespace consensim {
namespace {

double spent_on(const Summary& summary, const CostColumn& cost) {
  return summary.costs[&cost - cost_columns.data()].spent.value_or(0);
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

}  // namespace

void Caveats::add_point(const std::vector<Summary>& algorithms) {
  ++points_;
  if (const std::string text = unpriced_work(algorithms); !text.empty()) ++points_by_text_[text];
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
