#include <algorithm>
#include <cmath>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/report/brevity.hpp>
#include <consensim/report/comparison.hpp>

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

const Cell* find_winner(const Point& point, std::size_t cost) {
  const Cell* winner = nullptr;
  double lowest = 0;
  for (const Cell& cell : point.cells) {
    if (!is_ranked(cell)) continue;
    const double middle = median(sorted_costs(cell, cost, true));
    if (winner == nullptr || middle < lowest) {
      winner = &cell;
      lowest = middle;
    }
  }
  return winner;
}

// Trials with one number met the same graph, data and delays. A shard or an interrupted study
// may hold a trial for only one of the two methods.
std::optional<Estimate> ratio_between(const Cell& cell, const Cell& winner, std::size_t cost) {
  std::vector<double> ours;
  std::vector<double> theirs;
  for (const Trial& trial : cell.trials) {
    const auto twin = std::ranges::lower_bound(winner.trials, trial.number, {}, &Trial::number);
    if (twin == winner.trials.end() || twin->number != trial.number) continue;
    ours.push_back(trial.end.costs[cost]);
    theirs.push_back(twin->end.costs[cost]);
  }
  return paired_ratio(ours, theirs);
}

Value describe(const Estimate& estimate) {
  if (!estimate.low) return Value::List{rounded(estimate.value)};
  return Value::List{rounded(estimate.value), rounded(*estimate.low), rounded(*estimate.high)};
}

Value describe_cost(const Cell& cell, const Cell* winner, std::size_t cost) {
  Value summary = Value::Object{};
  const std::vector<double> values = sorted_costs(cell, cost, true);
  if (!values.empty()) summary.set("median", rounded(median(values), median_digits));
  if (values.size() > 1) {
    const auto [low, high] = middle_half(values);
    summary.set("quartiles", Value::List{rounded(low), rounded(high)});
    summary.set("mean", describe(mean_interval(values)));
  }
  if (!is_ranked(cell)) {
    const std::vector<double> spent = sorted_costs(cell, cost, false);
    if (!spent.empty()) summary.set("spent", rounded(median(spent), median_digits));
  } else if (&cell != winner) {
    if (const auto ratio = ratio_between(cell, *winner, cost)) {
      summary.set("ratio", describe(*ratio));
    }
  }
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

Value compare(const Point& point) {
  Value::List cells;
  for (const Cell& cell : point.cells) cells.push_back(describe_cell(cell));
  Value winners = Value::Object{};
  for (std::size_t cost = 0; cost < cost_names.size(); ++cost) {
    const Cell* winner = find_winner(point, cost);
    if (winner != nullptr) winners.set(cost_names[cost], winner->method);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i].set(cost_names[cost], describe_cost(point.cells[i], winner, cost));
    }
  }
  return Value::Object{{"values", Value::List(point.values.begin(), point.values.end())},
                       {"cells", std::move(cells)},
                       {"winners", std::move(winners)}};
}

}  // namespace consensim::report
