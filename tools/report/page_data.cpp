#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/report/comparison.hpp>
#include <consensim/report/curves.hpp>
#include <consensim/report/packer.hpp>
#include <consensim/report/page_data.hpp>
#include <consensim/report/showcase.hpp>
#include <consensim/report/size_limits.hpp>
#include <consensim/study/output/conclusions/caveats.hpp>

namespace consensim::report {
namespace {

// One way to read the values of a sweep key as numbers.
struct KeyReader {
  const char* unit;
  double (*read)(std::string_view text);
};

double read_number(std::string_view text) {
  const Value value = parse_json(text);
  if (!value.is_number()) throw InputError("", "not a number");
  return value.number();
}

double read_seconds(std::string_view text) {
  return text == "0" ? 0 : parse_fine_duration(text) / 1e9;
}

Value describe_key(const SweepKey& key) {
  Value::List labels;
  for (const std::string& value : key.values) labels.emplace_back(shortened(value));
  Value described = Value::Object{{"path", shortened(key.path)}, {"values", std::move(labels)}};
  for (const KeyReader& reader :
       {KeyReader{"", read_number}, KeyReader{"s", read_seconds}, KeyReader{"bit/s", parse_rate},
        KeyReader{"flop/s", parse_speed}}) {
    Value::List numbers;
    try {
      for (const std::string& value : key.values) numbers.emplace_back(reader.read(value));
    } catch (const InputError&) {
      continue;
    }
    described.set("numbers", std::move(numbers));
    described.set("unit", reader.unit);
    break;
  }
  return described;
}

// Compares the methods at as many points as fit, and drops the others from `runs`.
Value compare_points(Runs& runs, Comparison& comparison, Notes& omitted) {
  Value::List points;
  std::vector<std::size_t> values_used(runs.keys.size());
  std::size_t bytes = 0;
  Packer packer;
  while (points.size() < runs.points.size() && bytes < most::table_bytes) {
    const Point& point = runs.points[points.size()];
    bytes += embeddable_json(packer.pack(points.emplace_back(comparison.add(point)))).size();
    bytes += runs.costs.size() * (std::to_string(points.size()).size() + 1);  // among the leads
    for (std::size_t key = 0; key < runs.keys.size(); ++key) {
      if (std::cmp_less(point.values[key], values_used[key])) continue;
      bytes += embeddable_json(shortened(runs.keys[key].values[values_used[key]++])).size();
    }
  }
  if (points.size() < runs.points.size()) {
    omitted.push_back(
        fmt::format("There is room for only the first {} sweep points. summary.csv has them all.",
                    points.size()));
    runs.points.resize(points.size());
    for (std::size_t key = 0; key < runs.keys.size(); ++key) {
      runs.keys[key].values.resize(values_used[key]);
    }
  }
  return points;
}

Value describe_cost_column(const CostColumn& cost) {
  Value described = Value::Object{{"id", std::string(cost.column)},
                                  {"key", std::string(cost.name)},
                                  {"noun", std::string(cost.noun)},
                                  {"name", std::string(cost.title)},
                                  {"best", fmt::format("{} {}", cost.unit.least, cost.noun)},
                                  {"more", std::string(cost.unit.more)},
                                  {"unit", std::string(cost.unit.symbol)},
                                  {"optional", cost.is_optional()}};
  if (cost.group != CostColumn::Group::none)
    described.set("group", cost.is_work() ? "work" : "traffic");
  return described;
}

// A folder may lack the cost that its scenario names.
Value describe_answer(const Answer& answer, const CostPlaces& costs) {
  const auto id = [&](std::size_t measure) {
    return id_of(measure == final_error || std::ranges::count(costs, measure) > 0 ? measure : 0);
  };
  Value::List columns;
  for (const std::size_t cost : answer.columns) columns.emplace_back(id(cost));
  return Value::Object{{"sentence", answer.sentence},
                       {"measure", id(answer.measure)},
                       {"axis", id(answer.axis)},
                       {"budgets", Value::List(answer.budgets.begin(), answer.budgets.end())},
                       {"atBudget", answer.at_budget},
                       {"allConverged", answer.all_converged},
                       {"allAtBudget", answer.all_at_budget},
                       {"columns", std::move(columns)}};
}

void add_scenario(const Value& scenario, Value& data, Notes& omitted) {
  const std::string text = to_pretty_json(scenario);
  if (text.size() > most::scenario_bytes) {
    omitted.emplace_back("Only the start of the scenario is shown. scenario.json has all of it.");
  }
  data.set("scenario", shortened(text, most::scenario_bytes));
  data.set("name", scenario["name"].is_text() ? shortened(scenario["name"].text()) : "");
  data.set("target", scenario["stop"]["error"]);
  data.set("metric", scenario["stop"]["metric"]);
  data.set("topology", scenario["topology"]["type"]);
}

}  // namespace

Value page_data(const std::filesystem::path& folder, const CurveForm& form) {
  StoredStudy study = read_study(folder);
  Runs& runs = study.runs;
  Notes& omitted = study.omitted;
  const Answer& answer = study.answer;
  Value data = Value::Object{{"runs", runs.count}, {"partial", study.partial}};
  add_scenario(study.scenario, data, omitted);
  data.set("accuracy",
           form.column == "error" ? answer.shows_accuracy : runs.style.is_accuracy(form.column));
  data.set("hold", runs.style.hold_text());
  data.set("answer", describe_answer(answer, runs.costs));
  Comparison comparison(study);
  data.set("points", compare_points(runs, comparison, omitted));
  data.set("best", comparison.best_points());
  data.set("leads", comparison.leads());
  data.set("briefs", comparison.briefs());
  data.set("methods", Value::List(runs.labels.begin(), runs.labels.end()));
  Value::List costs;
  for (const std::size_t cost : runs.costs)
    costs.push_back(describe_cost_column(cost_columns[cost]));
  data.set("costs", std::move(costs));
  Value::List keys;
  for (const SweepKey& key : runs.keys) keys.push_back(describe_key(key));
  data.set("keys", std::move(keys));
  data.set("curves", read_curves(folder / "traces.csv", runs, form, omitted));
  // A study that has not ended has no caveat on its searches yet.
  const Notes notes = study.partial ? runs.notes : further_notes(runs.notes, answer.at_budget);
  data.set("notes", Value::List(notes.begin(), notes.end()));
  data.set("showcase", read_showcase(folder / "showcase.json", runs, omitted));
  data.set("caveats", Value::List(study.caveats.begin(), study.caveats.end()));
  data.set("omitted", Value::List(omitted.begin(), omitted.end()));
  return data;
}

}  // namespace consensim::report
