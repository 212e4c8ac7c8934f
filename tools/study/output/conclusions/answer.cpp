#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/answer.hpp>
#include <consensim/study/scenario/overrides.hpp>

namespace consensim {
namespace {

constexpr std::size_t most_named = 3;  // methods, or values of a swept key
// The final error, where it is put into words as an accuracy.
constexpr std::size_t final_accuracy = final_error + 1;

std::string_view measure_noun(std::size_t measure) {
  if (measure == final_accuracy) return "the final accuracy";
  return measure == final_error ? "the final error" : cost_columns[measure].noun;
}

std::string measure_text(std::size_t measure, double amount) {
  if (measure == final_accuracy) return accuracy_text(amount);
  if (measure == final_error) return fmt::format("{:.3g}", amount);
  const CostColumn& cost = cost_columns[measure];
  const std::string text = amount_text(cost, amount);
  return cost.unit.symbol.empty() ? fmt::format("{} {}", text, cost.noun) : text;
}

// Three digits, or four where they would hide that a ratio differs from 1.
std::string ratio_text(double ratio) {
  if (ratio >= 1 && ratio < 10) ratio = std::round(ratio * 1000) / 1000;  // as the report has it
  if (ratio >= 100 && ratio < 1e6) return with_commas(std::llround(ratio));
  return fmt::format("{:.{}g}", ratio, std::abs(ratio - 1) < 0.01 ? 4 : 3);
}

// "takes 1.2 times as long"
std::string lag_text(std::size_t measure, const std::string& ratio) {
  if (measure == final_accuracy) return fmt::format("is wrong {} times as often", ratio);
  return measure == final_error
             ? fmt::format("ends {} times as high", ratio)
             : fmt::format("takes {} times {}", ratio, cost_columns[measure].unit.more);
}

std::string few_of(std::vector<std::string> names) {
  if (names.size() > most_named + 1) {
    names[most_named] = fmt::format("{} more", names.size() - most_named);
    names.resize(most_named + 1);
  }
  return list_of(names, "and");
}

// How sure a lead is, as the end of a sentence. `names` are those of the methods compared.
std::string sureness_text(const Verdict& verdict, const std::vector<std::string>& names) {
  if (verdict.kind == Verdict::Kind::clear) {
    return fmt::format("a clear lead over {} trials", verdict.trials);
  }
  if (verdict.kind == Verdict::Kind::so_far) return "but that may change before the study ends";
  if (verdict.kind == Verdict::Kind::close) {
    std::vector<std::string> rivals;
    rivals.reserve(verdict.level.size());
    for (const std::size_t rival : verdict.level) rivals.push_back(names[rival]);
    return fmt::format("but {} trials cannot tell {} from {}", verdict.trials,
                       names[verdict.ranking.front()], few_of(rivals));
  }
  std::string doubt = verdict.certainty(names);
  doubt.front() = static_cast<char>(std::tolower(static_cast<unsigned char>(doubt.front())));
  return "but " + doubt;
}

std::string margin_text(std::size_t measure, const Verdict& verdict,
                        const std::vector<std::string>& names) {
  const std::size_t next = verdict.ranking[1];
  const std::optional<Estimate>& ratio = verdict.ratios[next];
  if (!ratio) return ", ahead of " + names[next];
  // The method with the lower median may be behind trial by trial.
  std::string text = fmt::format(", and {}{} {}", ratio->value < 1 ? "trial by trial " : "",
                                 names[next], lag_text(measure, ratio_text(ratio->value)));
  if (!ratio->low || !ratio->high || ratio_text(*ratio->low) == ratio_text(*ratio->high))
    return text;
  return fmt::format("{} (95% interval {} to {})", text, ratio_text(*ratio->low),
                     ratio_text(*ratio->high));
}

// For a verdict with a winner, whose median is `amount`.
std::string verdict_text(std::size_t measure, const Verdict& verdict, const std::string& amount,
                         const std::vector<std::string>& names) {
  const std::string& winner = names[verdict.ranking.front()];
  if (verdict.kind == Verdict::Kind::mean_only) {
    return fmt::format(
        "{} takes only {}, but its nodes' own models are well short of the target, so no method "
        "wins on {}",
        names[verdict.level.front()], amount, measure_noun(measure));
  }
  if (verdict.ranking.size() == 1) {
    const bool rivals = names.size() > 1;
    if (measure >= final_error) {
      return fmt::format("{} ends with an {} of {}{}", winner,
                         measure == final_error ? "error" : "accuracy", amount,
                         rivals ? ", and no other method can be ranked" : "");
    }
    return fmt::format("{} {} the target, and takes {}{}", winner,
                       verdict.kind == Verdict::Kind::so_far ? "is expected to reach" : "reaches",
                       amount, rivals ? "; no other method always reaches it" : "");
  }
  if (verdict.kind == Verdict::Kind::tie) {
    std::vector<std::string> level{winner};
    for (const std::size_t rival : verdict.level) level.push_back(names[rival]);
    return fmt::format("{} tie on {} with {}", few_of(level), measure_noun(measure), amount);
  }
  return fmt::format("{} {} on {} with {}{}, {}", winner,
                     verdict.kind == Verdict::Kind::clear ? "wins" : "leads", measure_noun(measure),
                     amount, margin_text(measure, verdict, names), sureness_text(verdict, names));
}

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
  if (swept.size() == 1) swept_key_ = swept.front();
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
  ++points_;
  for (const MethodTrials& method : methods) {
    tuned_ |= !method.tuned_for().empty();
    for (const Ending& ending : method.lead().endings) style_.add(ending);
    several_trials_ |= method.lead().endings.size() > 1;
    for (const StatusCount& ended : method.lead().statuses) {
      budget_spent_ |= ended.status == "budget_limit" || ended.status == "time_limit" ||
                       (ended.status == "iteration_limit" && !has_target_);
    }
  }
  compare_columns(methods);
  const std::string value = values.size() == 1 ? values.front() : "";
  if (on_error) return add_verdict(final_error, *on_error, methods, value);
  // Which of these was asked for is known only at the end.
  for (const std::size_t cost :
       std::set{cost_index("time"), cost_index("messages"), cost_index(objective_)}) {
    if (cost < cost_columns.size())
      add_verdict(cost, verdict_on_cost(cost, methods), methods, value);
  }
}

void AnswerFinder::add_verdict(std::size_t measure, Verdict verdict, Methods methods,
                               const std::string& value) {
  if (partial_ && verdict.kind == Verdict::Kind::clear) verdict.kind = Verdict::Kind::so_far;
  Tally& tally = tallies_[measure];
  ++tally.points;
  if (verdict.ranking.empty()) return;
  const MethodTrials& winner = methods[verdict.ranking.front()];
  const std::optional<double> median =
      measure == final_error ? winner.lead().error() : winner.fair_on(measure).spent(measure);
  if (points_ == 1) {
    std::vector<std::string> names;
    for (const MethodTrials& method : methods) names.push_back(labels_[method.method]);
    tally.first = verdict_text(worded(measure), verdict,
                               measure_text(worded(measure), median.value_or(0)), names);
  }
  if (verdict.kind == Verdict::Kind::mean_only) {
    ++tally.mean_only;
    return;
  }
  std::set<int> best;
  for (const std::size_t place : verdict.ranking) {
    if (verdict.is_best(place)) best.insert(methods[place].method);
  }
  tally.wins[best].push_back({value, median.value_or(0)});
  if (best.size() > 1) return;
  if (verdict.kind == Verdict::Kind::clear) ++tally.clear;
  if (verdict.ranking.size() == 1) {
    if (methods.size() > 1) ++tally.unopposed;
  } else if (const auto& ratio = verdict.ratios[verdict.ranking[1]]) {
    tally.margins.push_back(ratio->value);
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

std::size_t AnswerFinder::worded(std::size_t measure) const {
  return measure == final_error && style_.is_accuracy(metric_) ? final_accuracy : measure;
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

// "where network.loss is 0 or 0.1", "at 12 of the 20 sweep points", or after the first, "at 8"
std::string AnswerFinder::where_text(const std::vector<Win>& wins, bool is_first) const {
  if (std::ssize(wins) == points_) return "at every sweep point";
  if (!swept_key_.empty() && wins.size() <= most_named) {
    std::vector<std::string> values;
    values.reserve(wins.size());
    for (const Win& win : wins) values.push_back(win.value);
    return fmt::format("where {} is {}", is_first ? swept_key_ : "it", list_of(values, "or"));
  }
  return fmt::format("at {}{}", with_commas(std::ssize(wins)),
                     is_first ? " of the " + counted(points_, "sweep point") : "");
}

std::string AnswerFinder::winners_text(std::size_t measure) const {
  const Tally& tally = tallies_.at(measure);
  std::vector<std::pair<std::int64_t, std::set<int>>> order;
  order.reserve(tally.wins.size());
  for (const auto& [best, wins] : tally.wins) order.emplace_back(-std::ssize(wins), best);
  std::ranges::sort(order);
  order.resize(std::min(order.size(), most_named));
  std::string text;
  for (const auto& [count, best] : order) {
    const std::vector<Win>& wins = tally.wins.at(best);
    std::vector<std::string> names;
    names.reserve(best.size());
    for (const int method : best) names.push_back(labels_[method]);
    const bool is_last = best == order.back().second && order.size() == tally.wins.size();
    text +=
        fmt::format("{}{} {}{} {}", text.empty() ? "" : (is_last ? ", and " : ", "), few_of(names),
                    best.size() > 1 ? "tie" : "leads",
                    wins.size() > 1 ? "" : " with " + measure_text(worded(measure), wins[0].amount),
                    where_text(wins, text.empty()));
  }
  return text + (order.size() < tally.wins.size() ? ", and others lead elsewhere" : "");
}

std::string AnswerFinder::sweep_text(std::size_t measure) const {
  const Tally& tally = tallies_.at(measure);
  std::string text = fmt::format("on {}, ", measure_noun(worded(measure)));
  if (tally.wins.empty()) {
    text += "no method leads at any sweep point";
  } else if (labels_.size() == 1) {
    const auto [best, worst] = std::ranges::minmax(tally.wins.begin()->second, {}, &Win::amount);
    const auto at = [&](const Win& win) {
      return measure_text(worded(measure), win.amount) +
             (swept_key_.empty() ? "" : " " + where_text({win}, true));
    };
    text += best.amount == worst.amount
                ? fmt::format("{} has {}", labels_[0], measure_text(worded(measure), best.amount))
                : fmt::format("{} ranges from {} to {}", labels_[0], at(best), at(worst));
  } else {
    text += winners_text(measure);
  }
  if (!tally.margins.empty()) {
    const auto [least, most] = std::ranges::minmax(tally.margins);
    const std::string from = least > 1 ? ratio_text(least) + " to " : "up to ";
    const std::string range =
        (ratio_text(least) == ratio_text(most) ? "" : from) + ratio_text(most);
    std::string sureness =
        fmt::format("and the lead is clear at {} of the {} points", tally.clear, points_);
    if (tally.clear == points_) sureness = "and the lead is clear at every point";
    if (tally.clear == 0) sureness = "and no lead is clear";
    if (!several_trials_) sureness = "but one trial cannot tell whether this is chance";
    text += fmt::format("; the next best {}, {}",
                        most > 1 ? lag_text(worded(measure), range) : "is level", sureness);
  }
  if (tally.mean_only > 0) {
    text +=
        fmt::format("; at {} the least is that of a method whose nodes fall short of the target",
                    counted(tally.mean_only, "point"));
  }
  if (tally.unopposed > 0) {
    text += fmt::format("; at {} no rival {}", counted(tally.unopposed, "point"),
                        measure == final_error ? "can be ranked" : "always reaches the target");
  }
  if (tally.points == points_) return text;
  return text + "; no method always reaches the target at " +
         counted(points_ - tally.points, "point");
}

Answer AnswerFinder::answer() const {
  const std::size_t asked = asked_cost();
  Answer answer{.measure = tallies_.contains(asked) ? asked : final_error, .axis = asked};
  answer.budgets = budgets_;
  answer.columns = columns_after(answer.measure);
  if (points_ == 0) return answer;
  const bool on_error = answer.measure == final_error;
  answer.at_budget = on_error && budget_spent_;
  if (answer.at_budget && !budgeted_.empty()) answer.axis = budgeted_.front();

  std::string text = points_ > 1 ? sweep_text(answer.measure) : tallies_.at(answer.measure).first;
  if (text.empty())
    text = fmt::format("the methods cannot be ranked on {}", measure_noun(worded(answer.measure)));
  if (budget_spent_ && !budgets_.empty()) {
    text = fmt::format("With a budget of {}, {}", list_of(budgets_, "and"), text);
  } else if (on_error && has_target_ && !budget_spent_) {
    text = fmt::format("No method {} the target; {}",
                       partial_ ? "has yet reached" : "always reaches", text);
  } else if (points_ > 1 || tallies_.at(answer.measure).first.empty()) {  // it is not a label
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
  }
  answer.sentence = text + '.';
  return answer;
}

}  // namespace consensim
