#include "display/cost_table.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/settings/units.hpp>

namespace consensim::cli {
namespace {

std::string error_text(const Trials& trials, bool as_accuracy) {
  const std::optional<double> error = trials.error();
  if (error && as_accuracy) return accuracy_text(*error);
  std::string text = error ? fmt::format("{:.2g}", *error) : "-";
  if (trials.error_bounds.empty()) return text;
  return fmt::format("{} (bound {:.3g})", text, median(trials.error_bounds));
}

}  // namespace

std::string status_text(const MethodTrials& method) {
  const Trials& lead = method.lead();
  return lead.statuses.size() > 1 ? lead.statuses_text() : lead.statuses.front().status;
}

std::string CostTable::mark(const PointSummary& point, const Verdict& verdict, std::size_t method) {
  if (labels_.size() == 1 || (point.methods.size() == 1 && !provisional_) ||
      !verdict.is_best(method))
    return "  ";
  const bool unclear = provisional_ && (verdict.kind != Verdict::Kind::clear ||
                                        point.methods.size() < labels_.size());
  (unclear ? any_unclear_ : any_best_) = true;
  return unclear ? " ?" : " *";
}

// The last two characters are for the mark, so that numbers line up with or without it.
std::string CostTable::cost_cell(const PointSummary& point, std::size_t method, std::size_t cost) {
  const Trials& own = point.methods[method].fair_on(cost);
  const std::optional<double> median = own.spent(cost);
  if (!median) return "-  ";
  std::string cell = own.is_projected()
                         ? '~' + amount_text(cost_columns[cost], to_digits(*median, 2))
                         : amount_text(cost_columns[cost], *median);
  if (point.on_error) return cell + "  ";  // no cost is ranked, so none needs setting apart
  any_unranked_ |= !own.always_converged();
  if (!own.always_converged()) return fmt::format("({}) ", cell);
  if (own.lacks(cost)) return "none  ";
  if (own.endings.size() > 1) {
    const auto [low, high] = own.summary(cost)->middle_half;
    const double reach = *median > 0 ? 100 * std::max(*median - low, high - *median) / *median : 0;
    cell += fmt::format(" {:>4}", fmt::format("±{:.0f}%", std::ceil(reach)));
    any_spread_ = true;
  }
  return cell + mark(point, point.verdicts[cost], method);
}

// With room for a mark only where the methods are ranked on it.
std::string CostTable::error_cell(const PointSummary& point, std::size_t method) {
  if (point.methods[method].lead().is_projected()) return "-";  // it would only repeat the target
  return error_text(point.methods[method].lead(), accuracy_) +
         (point.on_error ? mark(point, *point.on_error, method) : "");
}

bool CostTable::any_method(const std::function<bool(const MethodTrials&)>& holds) const {
  return std::ranges::any_of(points_, [&](const PointSummary& point) {
    return std::ranges::any_of(point.methods, holds);
  });
}

bool CostTable::is_shown(std::size_t cost) const {
  return any_method([&](const MethodTrials& own) { return !own.fair_on(cost).lacks(cost); });
}

void CostTable::add_cost(std::vector<Row>& rows, const PointSummary& point, std::size_t cost) {
  rows[0].push_back(fmt::format("{}  ", cost_columns[cost].noun));
  for (std::size_t i = 1; i < rows.size(); ++i) rows[i].push_back(cost_cell(point, i - 1, cost));
}

void CostTable::add_error(std::vector<Row>& rows, const PointSummary& point) {
  rows[0].push_back(point.on_error ? fmt::format("final {}  ", error_noun()) : error_noun());
  for (std::size_t i = 1; i < rows.size(); ++i) rows[i].push_back(error_cell(point, i - 1));
}

// Adds a column for each cost that is work, or for each that is not.
void CostTable::add_costs(std::vector<Row>& rows, const PointSummary& point, bool work) {
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    if (cost_columns[cost].is_work() == work && is_shown(cost)) add_cost(rows, point, cost);
  }
}

std::vector<Row> CostTable::brief_rows(const PointSummary& point, const Answer& answer) {
  const bool converged = answer.all_converged;
  status_omitted_ = converged;
  std::vector<Row> rows{{"method"}};
  for (const MethodTrials& own : point.methods) rows.push_back({labels_[own.method]});
  if (point.on_error) add_error(rows, point);
  for (const std::size_t cost : answer.columns) add_cost(rows, point, cost);
  const auto has_bound = [](const MethodTrials& own) { return !own.lead().error_bounds.empty(); };
  if (!point.on_error && (!converged || any_method(has_bound))) add_error(rows, point);
  for (std::size_t i = 0; i < rows.size() && !converged && !answer.all_at_budget; ++i) {
    rows[i].push_back(i == 0 ? "status" : status_text(point.methods[i - 1]));
  }
  std::vector<Row> sorted{rows[0]};
  for (const std::size_t i : point.order(answer.axis)) sorted.push_back(rows[i + 1]);
  return sorted;
}

std::vector<Row> CostTable::rows(const PointSummary& point) {
  std::vector<Row> rows{{"method", "status"}};
  for (const MethodTrials& own : point.methods)
    rows.push_back({labels_[own.method], status_text(own)});
  add_costs(rows, point, false);
  add_error(rows, point);
  return rows;
}

std::vector<Row> CostTable::rows_of_work(const PointSummary& point) {
  std::vector<Row> rows{{"work"}};
  for (const MethodTrials& own : point.methods) rows.push_back({labels_[own.method]});
  add_costs(rows, point, true);
  return rows;
}

std::string CostTable::legend() const {
  const auto is_tuned_for = [&](std::string_view objective) {
    return any_method([&](const MethodTrials& own) { return own.tuned_for() == objective; });
  };
  std::string legend = status_omitted_ ? "All runs converged. " : "";
  if (any_method([](const MethodTrials& own) { return own.lead().endings.size() > 1; })) {
    legend += any_spread_ ? "Medians; ± covers the middle half of the trials. "
                          : "Medians of the trials. ";
  }
  if (is_tuned_for("each")) legend += "Each cost is from runs tuned for it. ";
  if (is_tuned_for("error")) legend += "Tuned for the final error. ";
  if (any_best_) legend += accuracy_ ? "* is the best. " : "* is the least. ";
  if (any_method([](const MethodTrials& own) { return own.lead().is_projected(); }))
    legend += "~ is projected. ";
  if (any_unclear_) legend += "? leads so far, but is unclear. ";
  if (any_unranked_) {
    legend +=
        provisional_
            ? "(...) is not ranked. "
            : "(...) was spent with runs that did not converge, and is not ranked as a cost. ";
  }
  if (!legend.empty()) legend.pop_back();
  return legend;
}

}  // namespace consensim::cli
