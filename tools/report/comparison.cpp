#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/report/brevity.hpp>
#include <consensim/report/comparison.hpp>
#include <consensim/study/output/verdict.hpp>

namespace consensim::report {
namespace {

// Enough to show a count of up to a thousand million exactly.
constexpr int median_digits = 9;

bool is_ranked(const Cell& cell) { return std::ranges::all_of(cell.trials, &Trial::converged); }

std::vector<double> sorted_costs(const Cell& cell, std::size_t cost, bool only_converged) {
  std::vector<double> values;
  for (const Trial& trial : cell.trials) {
    if (only_converged ? trial.converged() : !trial.failed()) {
      values.push_back(trial.end.costs[cost]);
    }
  }
  std::ranges::sort(values);
  return values;
}

Verdict verdict_at(const Point& point, std::size_t cost) {
  std::vector<Contender> contenders;
  for (const Cell& cell : point.cells) {
    Contender& contender = contenders.emplace_back();
    contender.always_converged = is_ranked(cell);
    for (const Trial& trial : cell.trials) {
      contender.trials.push_back(trial.number);
      contender.amounts.push_back(trial.end.costs[cost]);
    }
  }
  return reach_verdict(cost_columns[cost], contenders);
}

Value describe_verdict(const Verdict& verdict, const Point& point) {
  Value::List described{std::string(name_of(verdict.kind))};
  for (std::size_t place = 0; place < 2 && place < verdict.ranking.size(); ++place) {
    described.emplace_back(point.cells[verdict.ranking[place]].method);
  }
  for (const std::size_t rival : verdict.level) described.emplace_back(point.cells[rival].method);
  return described;
}

Value describe(const Estimate& estimate) {
  if (!estimate.low) return Value::List{rounded(estimate.value)};
  return Value::List{rounded(estimate.value), rounded(*estimate.low), rounded(*estimate.high)};
}

Value describe_cost(const Cell& cell, std::size_t cost, const std::optional<Estimate>& ratio) {
  Value summary = Value::Object{};
  const std::vector<double> spent = sorted_costs(cell, cost, false);
  if (cost_columns[cost].is_work() && !spent.empty() && spent.back() == 0) {
    return Value::Object{{"none", true}};
  }
  const std::vector<double> values = sorted_costs(cell, cost, true);
  if (!values.empty()) summary.set("median", rounded(median(values), median_digits));
  if (values.size() > 1) {
    const auto [low, high] = middle_half(values);
    summary.set("quartiles", Value::List{rounded(low), rounded(high)});
    summary.set("mean", describe(mean_interval(values)));
  }
  if (!is_ranked(cell) && !spent.empty()) {
    summary.set("spent", rounded(median(spent), median_digits));
  }
  if (ratio) summary.set("ratio", describe(*ratio));
  return summary;
}

// A list of [name, text], [name, number], or [name, median, least, greatest] when trials differ.
Value describe_parameters(const Cell& cell) {
  Value::List rows;
  for (const ParameterValues& values : cell.parameters) {
    if (rows.size() == most::parameters) break;
    Value::List row{shortened(values.name, most::name_bytes)};
    if (values.numbers.empty()) {
      row.emplace_back(values.text);
    } else if (const auto [low, high] = std::ranges::minmax(values.numbers); low == high) {
      row.emplace_back(low);
    } else {
      row.insert(row.end(), {rounded(median(values.numbers)), rounded(low), rounded(high)});
    }
    rows.emplace_back(std::move(row));
  }
  return rows;
}

Value describe_cell(const Cell& cell) {
  Value statuses = Value::Object{};
  std::vector<double> errors;
  for (const Trial& trial : cell.trials) {
    const Value& count = statuses[trial.status];
    statuses.set(trial.status, count.is_null() ? 1 : count.number() + 1);
    if (!trial.failed() && std::isfinite(trial.end.error)) errors.push_back(trial.end.error);
  }
  Value described = Value::Object{{"method", cell.method},
                                  {"statuses", std::move(statuses)},
                                  {"parameters", describe_parameters(cell)}};
  if (!std::ranges::all_of(cell.trials, &Trial::failed)) {
    described.set("error", errors.empty() ? Value() : rounded(median(errors), 3));
  }
  if (!cell.reason.empty()) described.set("reason", cell.reason);
  return described;
}

}  // namespace

Value compare(const Point& point, const Costs& costs) {
  Value::List cells;
  for (const Cell& cell : point.cells) cells.push_back(describe_cell(cell));
  Value verdicts = Value::Object{};
  for (const std::size_t cost : costs) {
    const Verdict verdict = verdict_at(point, cost);
    const std::string_view name = cost_columns[cost].column;
    verdicts.set(name, describe_verdict(verdict, point));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i].set(name, describe_cost(point.cells[i], cost, verdict.ratios[i]));
    }
  }
  return Value::Object{{"values", Value::List(point.values.begin(), point.values.end())},
                       {"cells", std::move(cells)},
                       {"verdicts", std::move(verdicts)}};
}

}  // namespace consensim::report
