#include <algorithm>

#include <consensim/report/comparison.hpp>
#include <consensim/report/size_limits.hpp>

namespace consensim::report {
namespace {

// Enough to show a count of up to a thousand million exactly.
constexpr int median_digits = 9;

Value describe_verdict(Verdict verdict, const Runs& runs, const Point& point) {
  if (runs.partial && verdict.kind == Verdict::Kind::clear) verdict.kind = Verdict::Kind::so_far;
  std::vector<std::string> labels;
  labels.reserve(point.cells.size());
  for (const MethodTrials& cell : point.cells) labels.push_back(runs.labels[cell.method]);
  const VerdictWords& words = words_of(verdict.kind);
  Value::List described{std::string(words.name), std::string(words.brief),
                        verdict.certainty(labels)};
  if (verdict.kind == Verdict::Kind::mean_only) return described;
  for (std::size_t place = 0; place < 2 && place < verdict.ranking.size(); ++place) {
    described.emplace_back(point.cells[verdict.ranking[place]].method);
  }
  return described;
}

Value describe(const Estimate& estimate) {
  if (!estimate.low) return Value::List{rounded(estimate.value)};
  return Value::List{rounded(estimate.value, 4), rounded(*estimate.low, 4),
                     rounded(*estimate.high, 4)};
}

Value describe_cost(const Trials& trials, std::size_t cost) {
  Value summary = Value::Object{};
  const std::optional<double> spent = trials.spent(cost);
  if (spent && trials.lacks(cost)) return Value::Object{{"none", true}};
  if (const auto own = trials.summary(cost)) {
    summary.set("median", rounded(own->median, median_digits));
    if (own->mean.low) {
      const auto [low, high] = own->middle_half;
      summary.set("quartiles", Value::List{rounded(low, 4), rounded(high, 4)});
      summary.set("mean", describe(own->mean));
    }
  }
  if (spent && !trials.always_converged()) summary.set("spent", rounded(*spent, median_digits));
  return summary;
}

void add_standing(Value& summary, const Verdict& verdict, std::size_t method) {
  if (verdict.ratios[method]) summary.set("ratio", describe(*verdict.ratios[method]));
  if (verdict.is_best(method)) summary.set("best", true);
}

// A list of [name, text], [name, number], or [name, median, least, greatest] when trials differ.
Value describe_parameters(const Trials& group) {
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
Value describe_tunings(const MethodTrials& cell) {
  Value::List tunings;
  for (const Trials& group : cell.groups) {
    const Value parameters = describe_parameters(group);
    auto same =
        std::ranges::find(tunings, parameters, [](const Value& known) { return known.list()[1]; });
    if (same == tunings.end()) same = tunings.emplace(same, Value::List{Value::List{}, parameters});
    same->list()[0].list().emplace_back(group.name);
  }
  return tunings;
}

Value describe_cell(const MethodTrials& cell) {
  const Trials& lead = cell.lead();
  Value statuses = Value::Object{};
  for (const StatusCount& count : lead.statuses) statuses.set(count.status, count.runs);
  Value described = Value::Object{{"method", cell.method}, {"statuses", std::move(statuses)}};
  if (Value tunings = describe_tunings(cell); tunings.list().size() > 1) {
    described.set("tunings", std::move(tunings));
  } else {
    described.set("parameters", describe_parameters(lead));
  }
  if (!std::ranges::all_of(lead.endings, &Ending::failed)) {
    described.set("error", lead.error() ? rounded(*lead.error(), 3) : Value());
  }
  const auto fell_short = [](const StatusCount& count) { return count.status != "converged"; };
  const auto first = std::ranges::find_if(lead.statuses, fell_short);
  if (first != lead.statuses.end()) described.set("reason", first->reason);
  return described;
}

Value describe_entry(const BestPoint::Entry& entry) {
  return Value::Object{{"point", entry.point}, {"method", entry.method}, {"median", entry.amount}};
}

Value describe_row(const BestPoints::Row& row, const CostPlaces& costs) {
  Value described = Value::Object{};
  const auto add = [&](std::string_view name, const BestPoint& best) {
    if (best.equals == 0) return;
    described.set(name, Value::Object{{"least", describe_entry(best.least)},
                                      {"equals", best.equals},
                                      {"next", best.next ? describe_entry(*best.next) : Value()}});
  };
  for (const std::size_t cost : costs) add(cost_columns[cost].column, row[cost]);
  add("final", row[BestPoints::error]);
  return described;
}

}  // namespace

Value describe_best(const BestPoints& best, const CostPlaces& costs) {
  Value::List rows;
  for (const BestPoints::Row& row : best.by_method) rows.push_back(describe_row(row, costs));
  rows.push_back(describe_row(best.of_all, costs));
  return rows;
}

Value compare(const Runs& runs, const Point& point, const std::optional<Verdict>& on_error) {
  Value::List cells;
  std::string tuned_for;
  for (const MethodTrials& cell : point.cells) {
    cells.push_back(describe_cell(cell));
    if (tuned_for.empty()) tuned_for = cell.tuned_for();
  }
  Value verdicts = Value::Object{};
  for (const std::size_t cost : runs.costs) {
    const Verdict verdict = verdict_on_cost(cost, point.cells);
    const std::string_view name = cost_columns[cost].column;
    verdicts.set(name, describe_verdict(verdict, runs, point));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      add_standing(cells[i].set(name, describe_cost(point.cells[i].fair_on(cost), cost)), verdict,
                   i);
    }
  }
  if (on_error) {
    verdicts.set("final", describe_verdict(*on_error, runs, point));
    for (const std::size_t i : on_error->ranking) {
      add_standing(cells[i].set("final", Value::Object{{"median", cells[i]["error"]}}), *on_error,
                   i);
    }
  }
  return Value::Object{{"values", Value::List(point.values.begin(), point.values.end())},
                       {"tunedFor", tuned_for},
                       {"cells", std::move(cells)},
                       {"verdicts", std::move(verdicts)}};
}

}  // namespace consensim::report
