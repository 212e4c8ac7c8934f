#include <algorithm>
#include <cctype>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/answer.hpp>
#include <consensim/study/scenario/overrides.hpp>

namespace consensim {
namespace {

// Empty if there is none. Iterations are a budget only where nothing else can end a run.
std::string budget_of(const CostColumn& cost, const Value& stop) {
  const Value& most = stop[cost.name];
  if (cost.name == "time") return most.is_text() ? most.text() + " of simulated time" : "";
  const auto limits = [&](const CostColumn& other) {
    return other.name != cost.name && !stop[other.name].is_null();
  };
  const bool counts = cost.name == "iterations" && most.is_number() && stop["error"] == Value(0) &&
                      std::ranges::none_of(cost_columns, limits);
  return counts || (cost.budget && !most.is_null()) ? budget_text(cost, cost.budget_in(most)) : "";
}

bool prices_work(const Value& scenario) {
  const std::string sweep = to_json(scenario["sweep"]);
  const Value& work = scenario["network"]["work"];
  const auto is_price = [](const auto& member) {
    return !member.second.is_null() && member.second != Value(0);
  };
  return (work.is_object() && std::ranges::any_of(work.object(), is_price)) ||
         sweep.find("network.work") != std::string::npos ||
         sweep.find(R"("work")") != std::string::npos;
}

}  // namespace

AnswerFinder::AnswerFinder(const Value& scenario, std::vector<std::string> labels, bool partial)
    : labels_(std::move(labels)),
      partial_(partial),
      has_target_(scenario["stop"]["error"] != Value(0)),
      work_is_priced_(prices_work(scenario)) {
  if (const Value& objective = scenario["tune"]["objective"]; objective.is_text()) {
    objective_ = objective.text();
  }
  std::vector<std::string> swept;
  if (scenario["sweep"].is_object()) {
    for (const auto& axis : scenario["sweep"].object()) swept.push_back(axis.first);
  }
  const Value& metric = scenario["stop"]["metric"];
  if (metric.is_text() && std::ranges::none_of(swept, sets_metric)) metric_ = metric.text();
  if (swept.size() == 1) points_.key = swept.front();
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    const std::string path = fmt::format("stop.{}", cost_columns[cost].name);
    const std::string budget = budget_of(cost_columns[cost], scenario["stop"]);
    const auto sets_it = [&](const std::string& key) { return is_within(path, key); };
    if (!budget.empty() || std::ranges::count(swept, path) > 0) budgeted_.push_back(cost);
    if (!budget.empty() && std::ranges::none_of(swept, sets_it)) budgets_.push_back(budget);
  }
}

void AnswerFinder::add_point(const std::vector<std::string>& values, Methods methods,
                             const std::optional<Verdict>& on_error) {
  if (methods.empty()) return;  // runs.csv has no trace of such a point
  ++points_.count;
  if (values.size() == 1) points_.values.push_back(values.front());
  for (const MethodTrials& method : methods) {
    tuned_ |= !method.tuned_for().empty();
    for (const Ending& ending : method.lead().endings) style_.add(ending);
    several_trials_ |= method.lead().endings.size() > 1;
    for (const StatusCount& ended : method.lead().statuses) {
      statuses_.insert(ended.status);
      budget_spent_ |=
          is_budget_status(ended.status) || (ended.status == "iteration_limit" && !has_target_);
    }
  }
  compare_columns(methods);
  if (on_error) return add_verdict(final_error, *on_error, methods);
  // Which of these was asked for is known only at the end.
  for (const std::size_t cost :
       std::set{cost_index("time"), cost_index("messages"), cost_index(objective_)}) {
    if (cost < cost_columns.size()) add_verdict(cost, verdict_on_cost(cost, methods), methods);
  }
}

void AnswerFinder::add_verdict(std::size_t measure, Verdict verdict, Methods methods) {
  if (partial_) verdict.make_provisional();
  tallies_[measure].add(points_.count - 1, measure, verdict, methods);
  if (points_.count == 1 && !verdict.ranking.empty()) {
    first_texts_[measure] = verdict_text(words_for(measure), verdict, methods, labels_);
  }
}

void AnswerFinder::compare_columns(Methods methods) {
  for (const MethodTrials& method : methods) {
    PerCost<double> spent{};
    for (std::size_t cost = 0; cost < spent.size(); ++cost) {
      spent[cost] = method.fair_on(cost).spent(cost).value_or(0);
      is_spent_[cost] |= spent[cost] > 0;
      for (std::size_t other = 0; other < cost; ++other) {
        differs_[cost][other] = differs_[other][cost] |= spent[cost] != spent[other];
      }
    }
  }
}

// Messages are the default objective, which asks for nothing where nothing is tuned.
std::size_t AnswerFinder::asked_cost() const {
  const std::size_t named = cost_index(objective_);
  if (named < cost_columns.size() && (tuned_ || objective_ != "messages")) return named;
  return cost_index(is_spent_[cost_index("time")] ? "time" : "messages");
}

std::vector<std::size_t> AnswerFinder::columns_after(std::size_t measure) const {
  std::vector<std::size_t> columns;
  if (measure != final_error) columns.push_back(measure);
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    const bool idle = cost_columns[cost].is_work() && !work_is_priced_;
    const auto repeats = [&](std::size_t shown) { return !differs_[cost][shown]; };
    const bool says_more = is_spent_[cost] && !idle && std::ranges::none_of(columns, repeats);
    if (cost != measure && (says_more || std::ranges::count(budgeted_, cost) > 0)) {
      columns.push_back(cost);
    }
  }
  return columns;
}

MeasureWords AnswerFinder::words_for(std::size_t measure) const {
  return {measure, style_.is_accuracy(metric_)};
}

std::string AnswerFinder::sentence_on(std::size_t measure) const {
  const MeasureWords words = words_for(measure);
  const bool starts_with_label = points_.count == 1 && first_texts_.contains(measure);
  std::string text = fmt::format("the methods cannot be ranked on {}", words.noun());
  if (starts_with_label) text = first_texts_.at(measure);
  if (points_.count > 1) {
    text = sweep_text(words, tallies_.at(measure), points_, labels_, several_trials_);
  }
  if (budget_spent_ && !budgets_.empty()) {
    return fmt::format("With a budget of {}, {}.", list_of(budgets_, "and"), text);
  }
  if (measure == final_error && has_target_ && !budget_spent_) {
    return fmt::format("No method {} the target; {}.",
                       partial_ ? "has yet reached" : "always reaches", text);
  }
  if (!starts_with_label) {
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  }
  return text + '.';
}

Answer AnswerFinder::answer() const {
  const std::size_t asked = asked_cost();
  Answer answer{.measure = tallies_.contains(asked) ? asked : final_error, .axis = asked};
  answer.budgets = budgets_;
  answer.shows_accuracy = style_.is_accuracy(metric_);
  answer.columns = columns_after(answer.measure);
  if (points_.count == 0) return answer;
  answer.sentence = sentence_on(answer.measure);
  answer.at_budget = answer.measure == final_error && budget_spent_;
  if (answer.at_budget && !budgeted_.empty()) answer.axis = budgeted_.front();
  answer.all_converged = statuses_.size() == 1 && statuses_.contains("converged");
  answer.all_at_budget = statuses_.size() == 1 && answer.at_budget;
  return answer;
}

}  // namespace consensim
