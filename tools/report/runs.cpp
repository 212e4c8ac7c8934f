#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/report/runs.hpp>
#include <consensim/report/size_limits.hpp>
#include <consensim/study/output/columns.hpp>
#include <consensim/study/output/conclusions/counted_notes.hpp>

namespace consensim::report {
namespace {

Notes split_notes(std::string_view text) {
  Notes notes;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find(note_separator, start), text.size());
    notes.push_back(shortened(text.substr(start, end - start), most::sentence_bytes));
    start = end + note_separator.size();
  }
  return notes;
}

void add_parameters(const Value& value, const std::string& name, Trials& trials) {
  if (value.is_object()) {
    for (const auto& [key, member] : value.object()) {
      add_parameters(member, member_place(name, key), trials);
    }
    return;
  }
  ParameterValues& values = trials.parameter(name);
  if (value.is_number()) {
    values.numbers.push_back(value.number());
  } else if (values.text.empty()) {
    values.text = value.is_text() ? shortened(value.text()) : excerpt(value);
  }
}

CostPlaces costs_in(const ResultTable& table) {
  CostPlaces costs;
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    if (cost < first_costs || table.has(cost_columns[cost].column)) costs.push_back(cost);
  }
  return costs;
}

// For a folder whose runs do not say what they were tuned for. Empty if nothing was tuned.
std::string objective_in(const Value& scenario) {
  const std::string methods = to_json(Value::List{scenario["algorithms"], scenario["sweep"]});
  const Value& objective = scenario["tune"]["objective"];
  return objective.is_text() && methods.find(R"("tune")") != std::string::npos ? objective.text()
                                                                               : "";
}

class Grouper {
 public:
  Grouper(const std::filesystem::path& path, const Value& scenario)
      : table_(path), older_objective_(objective_in(scenario)) {
    for (int column = first_key_; column < trial_; ++column) {
      runs_.keys.push_back({.path = table_.header()[column]});
    }
    value_indexes_.resize(runs_.keys.size());
  }

  Runs read(Notes& omitted) {
    std::size_t kept = 0;
    for (; table_.next(); ++runs_.count) {
      if (MethodTrials* cell = kept < most::runs ? cell_of_row() : nullptr) {
        add_row(*cell);
        ++kept;
      }
    }
    if (std::cmp_less(kept, runs_.count)) {
      omitted.push_back(fmt::format(
          "The page covers {} of the {} runs: those of the first {} methods and {} sweep points. "
          "summary.csv covers them all.",
          kept, runs_.count, runs_.methods.size(), runs_.points.size()));
    }
    runs_.labels = runs_.methods;
    for (std::string& label : runs_.labels) label = shortened(label);
    count_notes();
    runs_.notes = notes_counted_.lines(runs_.labels);
    return std::move(runs_);
  }

 private:
  // Null when there is no room for the row's method or sweep point.
  MethodTrials* cell_of_row() {
    const std::string_view label = table_.text(label_);
    const int method = std::ranges::find(runs_.methods, label) - runs_.methods.begin();
    if (method == most::methods) return nullptr;
    Point* point = point_of_row();
    if (point == nullptr) return nullptr;
    if (method == std::ssize(runs_.methods)) runs_.methods.emplace_back(label);
    const auto known = std::ranges::find(point->cells, method, &MethodTrials::method);
    return known != point->cells.end() ? &*known : &point->cells.emplace_back(MethodTrials{method});
  }

  Point* point_of_row() {
    std::vector<std::string> texts;
    for (int column = first_key_; column < trial_; ++column) {
      texts.emplace_back(table_.text(column));
    }
    if (const auto known = point_indexes_.find(texts); known != point_indexes_.end()) {
      return &runs_.points[known->second];
    }
    if (runs_.points.size() * runs_.methods.size() >= most::cells) return nullptr;
    point_indexes_.emplace(texts, runs_.points.size());
    Point& point = runs_.points.emplace_back();
    for (std::size_t key = 0; key < texts.size(); ++key) {
      std::vector<std::string>& values = runs_.keys[key].values;
      const auto [entry, is_new] = value_indexes_[key].try_emplace(texts[key], values.size());
      if (is_new) values.push_back(texts[key]);
      point.values.push_back(entry->second);
    }
    return &point;
  }

  Trials& group_of_row(MethodTrials& cell) const {
    std::string name = older_objective_;
    if (!name.empty() && swept_objective_ >= 0) name = table_.text(swept_objective_);
    if (tuned_for_ >= 0) name = shortened(table_.text(tuned_for_), most::name_bytes);
    // A run that failed before it was tuned has no name of its own.
    const auto fits = [&](const Trials& group) {
      return group.name == name || group.name.empty() || name.empty();
    };
    const auto known = std::ranges::find_if(cell.groups, fits);
    Trials& group = known != cell.groups.end() ? *known : cell.groups.emplace_back();
    if (!name.empty()) group.name = name;
    if (tuning_ < 0 || !table_.text(tuning_).empty()) group.tuning.objective = name;
    if (tuning_ >= 0 && table_.text(tuning_) == "unsettled") group.tuning.finished = false;
    return group;
  }

  Scoring scoring_of_row() const {
    Scoring scoring{.classes = static_cast<int>(table_.integer(classes_)),
                    .hold = table_.integer(hold_)};
    if (const double error = table_.number(error_at_nodes_); !std::isnan(error)) {
      scoring.error_at_nodes = error;
      scoring.nodes_fall_short = table_.text(at_nodes_) == "short";
    }
    return scoring;
  }

  void add_row(MethodTrials& cell) {
    const bool first_of_cell = cell.groups.empty();
    Trials& group = group_of_row(cell);
    Ending ending{.trial = table_.integer(trial_),
                  .status = shortened(table_.text(status_), most::name_bytes),
                  .run = table_.integer(run_)};
    if (!ending.failed()) {
      const Spending end = spending_.read(table_, ending.is_forecast());
      ending.costs = end.costs;
      ending.error = end.error;
      if (hold_ >= 0) ending.scoring = scoring_of_row();
    }
    runs_.style.add(ending);
    group.add(std::move(ending), shortened(table_.text(reason_)));

    if (const std::string_view json = table_.text(parameters_); !json.empty()) {
      add_parameters(parse_json(json, table_.place()), "", group);
    }
    if (cell.method != noted_method_ || first_of_cell) count_notes();
    noted_method_ = cell.method;
    std::ranges::move(split_notes(table_.text(notes_)),
                      std::back_inserter(notes_by_trial_[table_.integer(trial_)]));
  }

  // The runs of one trial that are tuned for different costs count once.
  void count_notes() {
    for (const auto& trial : notes_by_trial_) notes_counted_.add(noted_method_, trial.second);
    notes_by_trial_.clear();
  }

  ResultTable table_;
  std::string older_objective_;
  int run_ = table_.column("run");
  int label_ = table_.column("algorithm");
  int first_key_ = table_.column("type") + 1;
  int trial_ = table_.column("trial");
  int status_ = table_.column("status");
  int parameters_ = table_.column("parameters");
  int reason_ = table_.column("reason");
  int notes_ = table_.column("notes");
  int tuned_for_ = table_.has("tuned_for") ? table_.column("tuned_for") : -1;
  int tuning_ = tuned_for_ >= 0 ? table_.column("tuning") : -1;
  int hold_ = table_.has("hold") ? table_.column("hold") : -1;
  int classes_ = hold_ >= 0 ? table_.column("classes") : -1;
  int error_at_nodes_ = hold_ >= 0 ? table_.column("error_at_nodes") : -1;
  int at_nodes_ = hold_ >= 0 ? table_.column("at_nodes") : -1;
  int swept_objective_ = table_.has("tune.objective") ? table_.column("tune.objective") : -1;

  Runs runs_{.costs = costs_in(table_)};
  CountedNotes notes_counted_;
  std::map<std::int64_t, Notes> notes_by_trial_;  // of the rows since the method or point changed
  int noted_method_ = 0;
  SpendingColumns spending_{table_, runs_.costs, false};
  std::map<std::vector<std::string>, std::size_t> point_indexes_;
  std::vector<std::map<std::string, int>> value_indexes_;
};

}  // namespace

SpendingColumns::SpendingColumns(const ResultTable& table, const CostPlaces& costs, bool traces,
                                 std::string_view error)
    : error_(table.column(error)) {
  for (const std::size_t index : costs) {
    const CostColumn& cost = cost_columns[index];
    costs_.emplace_back(index, table.column(traces ? column_in_traces(cost) : cost.column));
  }
}

Spending SpendingColumns::read(const ResultTable& table, bool is_forecast) const {
  Spending spending{.error = table.number(error_)};
  if (std::isnan(spending.error)) spending.error = std::numeric_limits<double>::infinity();
  for (const auto& [cost, column] : costs_) {
    if (is_forecast && table.text(column).empty()) continue;
    const double amount = spending.costs[cost] = table.number(column);
    if (!std::isfinite(amount) || amount < 0) {
      throw InputError(table.place(), fmt::format("'{}' should be a finite number, 0 or more",
                                                  table.header()[column]));
    }
  }
  return spending;
}

std::string Runs::describe(const Point& point) const {
  std::string text;
  for (std::size_t key = 0; key < keys.size(); ++key) {
    text += fmt::format("{}{} = {}", key > 0 ? ", " : "", keys[key].path,
                        keys[key].values[point.values[key]]);
  }
  return text;
}

Runs read_runs(const std::filesystem::path& path, const Value& scenario, Notes& omitted) {
  return Grouper(path, scenario).read(omitted);
}

}  // namespace consensim::report
