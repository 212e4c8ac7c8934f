#include <algorithm>

#include <consensim/report/comparison.hpp>
#include <consensim/report/size_limits.hpp>
#include <consensim/study/output/conclusions/point_summary.hpp>
#include <consensim/study/output/conclusions/wording.hpp>

namespace consensim::report {
namespace {

// Enough to show a count of up to a thousand million exactly.
constexpr int median_digits = 9;

Value describe_verdict(const Verdict& verdict, const Runs& runs, const Point& point) {
  Value::List described{std::string(words_of(verdict.kind).name),
                        verdict.certainty(labels_of(point.cells, runs.labels))};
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
  const auto add = [&](std::size_t measure) {
    const BestPoint& best = row[measure];
    if (best.equals == 0) return;
    described.set(id_of(measure),
                  Value::Object{{"least", describe_entry(best.least)},
                                {"equals", best.equals},
                                {"next", best.next ? describe_entry(*best.next) : Value()}});
  };
  for (const std::size_t cost : costs) add(cost);
  add(final_error);
  return described;
}

Value describe_lead(const Lead& lead, const MeasureWords& words) {
  const std::string margin = margins_text(words, lead.wins);
  Value::List points, without;
  for (const Win& win : lead.wins) {
    points.emplace_back(win.point);
    if (!win.margin && !margin.empty()) without.emplace_back(win.point);
  }
  return Value::Object{{"methods", Value::List(lead.methods.begin(), lead.methods.end())},
                       {"points", std::move(points)},
                       {"margin", margin},
                       {"without", std::move(without)}};
}

}  // namespace

std::string id_of(std::size_t measure) {
  return std::string(measure == final_error ? "final" : cost_columns[measure].column);
}

Value Comparison::enter(std::size_t measure, Verdict verdict, const Point& point) {
  if (study_.partial) verdict.make_provisional();
  briefs_.set(words_of(verdict.kind).name, std::string(words_of(verdict.kind).brief));
  tallies_[measure].add(points_, measure, verdict, point.cells);
  return describe_verdict(verdict, study_.runs, point);
}

Value Comparison::add(const Point& point) {
  Value::List cells;
  std::string tuned_for;
  for (const MethodTrials& cell : point.cells) {
    cells.push_back(describe_cell(cell));
    if (tuned_for.empty()) tuned_for = cell.tuned_for();
  }
  const PointSummary summary(point.cells, study_.scenario["stop"]);
  Value verdicts = Value::Object{};
  for (const std::size_t cost : study_.runs.costs) {
    verdicts.set(id_of(cost), enter(cost, summary.verdicts[cost], point));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      Value& own = cells[i].set(id_of(cost), describe_cost(point.cells[i].fair_on(cost), cost));
      add_standing(own, summary.verdicts[cost], i);
    }
  }
  if (summary.on_error) {
    verdicts.set(id_of(final_error), enter(final_error, *summary.on_error, point));
    for (const std::size_t i : summary.on_error->ranking) {
      Value& own = cells[i].set(id_of(final_error), Value::Object{{"median", cells[i]["error"]}});
      add_standing(own, *summary.on_error, i);
    }
  }
  best_.add(points_++, point.cells, summary.on_error);
  const std::vector<std::size_t> order = summary.order(study_.answer.axis);
  return Value::Object{{"values", Value::List(point.values.begin(), point.values.end())},
                       {"tunedFor", tuned_for},
                       {"cells", std::move(cells)},
                       {"order", Value::List(order.begin(), order.end())},
                       {"verdicts", std::move(verdicts)}};
}

Value Comparison::best_points() const {
  Value::List rows;
  for (const BestPoints::Row& row : best_.by_method) {
    rows.push_back(describe_row(row, study_.runs.costs));
  }
  rows.push_back(describe_row(best_.of_all, study_.runs.costs));
  return rows;
}

Value Comparison::leads() const {
  const Answer& answer = study_.answer;
  std::vector<std::size_t> measures;
  if (answer.measure != final_error) measures = answer.columns;
  measures.push_back(final_error);
  Value::List rows;
  for (const std::size_t measure : measures) {
    const auto tally = tallies_.find(measure);
    if (tally == tallies_.end()) continue;
    Value::List described;
    for (const Lead& lead : tally->second.leads()) {
      described.push_back(describe_lead(lead, {measure, answer.shows_accuracy}));
    }
    rows.emplace_back(Value::Object{{"measure", id_of(measure)},
                                    {"sureness", kinds_text(tally->second)},
                                    {"leads", std::move(described)}});
  }
  return rows;
}

}  // namespace consensim::report
