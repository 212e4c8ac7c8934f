#include <algorithm>
#include <cmath>
#include <functional>

#include <consensim/core/numbers/statistics.hpp>
#include <consensim/report/brevity.hpp>
#include <consensim/report/comparison.hpp>
#include <consensim/study/output/verdict.hpp>

namespace consensim::report {
namespace {

// Enough to show a count of up to a thousand million exactly.
constexpr int median_digits = 9;

std::vector<double> sorted_costs(const Entrant& entrant, std::size_t cost, bool only_converged) {
  std::vector<double> values;
  for (const Ending& ending : entrant.endings) {
    if (only_converged ? ending.converged() : !ending.failed())
      values.push_back(ending.costs[cost]);
  }
  std::ranges::sort(values);
  return values;
}

std::vector<const Entrant*> entrants_at(const Point& point, auto group_of) {
  std::vector<const Entrant*> entrants;
  entrants.reserve(point.cells.size());
  for (const Cell& cell : point.cells) entrants.push_back(&group_of(cell).entrant);
  return entrants;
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
  return Value::List{rounded(estimate.value, 4), rounded(*estimate.low, 4),
                     rounded(*estimate.high, 4)};
}

Value describe_cost(const Entrant& entrant, std::size_t cost,
                    const std::optional<Estimate>& ratio) {
  Value summary = Value::Object{};
  const std::vector<double> spent = sorted_costs(entrant, cost, false);
  if (cost_columns[cost].is_work() && !spent.empty() && spent.back() == 0) {
    return Value::Object{{"none", true}};
  }
  const std::vector<double> values = sorted_costs(entrant, cost, true);
  if (!values.empty()) summary.set("median", rounded(median(values), median_digits));
  if (values.size() > 1) {
    const auto [low, high] = middle_half(values);
    summary.set("quartiles", Value::List{rounded(low, 4), rounded(high, 4)});
    summary.set("mean", describe(mean_interval(values)));
  }
  if (!entrant.always_converged() && !spent.empty()) {
    summary.set("spent", rounded(median(spent), median_digits));
  }
  if (ratio) summary.set("ratio", describe(*ratio));
  return summary;
}

// A list of [name, text], [name, number], or [name, median, least, greatest] when trials differ.
Value describe_parameters(const Group& group) {
  Value::List rows;
  for (const ParameterValues& values : group.parameters) {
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

// A list of [the costs tuned for, parameters], with those that agree joined.
Value describe_tunings(const Cell& cell) {
  Value::List tunings;
  for (const Group& group : cell.groups) {
    const Value parameters = describe_parameters(group);
    auto same =
        std::ranges::find(tunings, parameters, [](const Value& known) { return known.list()[1]; });
    if (same == tunings.end()) same = tunings.emplace(same, Value::List{Value::List{}, parameters});
    same->list()[0].list().emplace_back(group.name);
  }
  return tunings;
}

Value describe_cell(const Cell& cell) {
  const Group& lead = cell.lead();
  Value statuses = Value::Object{};
  std::vector<double> errors;
  for (const Ending& ending : lead.entrant.endings) {
    const Value& count = statuses[ending.status];
    statuses.set(ending.status, count.is_null() ? 1 : count.number() + 1);
    if (!ending.failed() && std::isfinite(ending.error)) errors.push_back(ending.error);
  }
  Value described = Value::Object{{"method", cell.method}, {"statuses", std::move(statuses)}};
  if (Value tunings = describe_tunings(cell); tunings.list().size() > 1) {
    described.set("tunings", std::move(tunings));
  } else {
    described.set("parameters", describe_parameters(lead));
  }
  if (!std::ranges::all_of(lead.entrant.endings, &Ending::failed)) {
    described.set("error", errors.empty() ? Value() : rounded(median(errors), 3));
  }
  if (!lead.reason.empty()) described.set("reason", lead.reason);
  return described;
}

std::string tuned_for(const Point& point) {
  for (const Cell& cell : point.cells) {
    const std::string& objective = cell.lead().entrant.tuned_for;
    if (!objective.empty()) return cell.groups.size() > 1 ? "each" : objective;
  }
  return "";
}

}  // namespace

Value compare(const Point& point, const Costs& costs, const Value& stop) {
  Value::List cells;
  for (const Cell& cell : point.cells) cells.push_back(describe_cell(cell));
  Value verdicts = Value::Object{};
  for (const std::size_t cost : costs) {
    const auto entrants =
        entrants_at(point, [&](const Cell& cell) -> const Group& { return cell.group_for(cost); });
    const Verdict verdict = verdict_on_cost(cost, entrants);
    const std::string_view name = cost_columns[cost].column;
    verdicts.set(name, describe_verdict(verdict, point));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i].set(name, describe_cost(*entrants[i], cost, verdict.ratios[i]));
    }
  }
  const auto leads = entrants_at(point, std::mem_fn(&Cell::lead));
  if (std::ranges::none_of(leads, &Entrant::always_converged)) {
    const Verdict verdict = verdict_on_error(stop, leads);
    verdicts.set("final", describe_verdict(verdict, point));
    for (const std::size_t i : verdict.ranking) {
      Value& final = cells[i].set("final", Value::Object{{"median", cells[i]["error"]}});
      if (verdict.ratios[i]) final.set("ratio", describe(*verdict.ratios[i]));
    }
  }
  return Value::Object{{"values", Value::List(point.values.begin(), point.values.end())},
                       {"tunedFor", tuned_for(point)},
                       {"cells", std::move(cells)},
                       {"verdicts", std::move(verdicts)}};
}

}  // namespace consensim::report
