#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/verdict.hpp>
#include <consensim/study/scenario/run_keys.hpp>

namespace consensim {
namespace {

// A method, as one verdict sees it.
struct Contender {
  bool ranked = false;
  bool is_forecast = false;  // in some trial
  std::vector<std::int64_t> trials;
  std::vector<double> amounts;  // by trial
  // Why a win over it would not be clear, if there is a reason.
  std::optional<Verdict::Kind> doubt;
};

Contender contender_of(const Trials& trials, auto amount_of) {
  Contender contender;
  for (const Ending& ending : trials.endings) {
    contender.trials.push_back(ending.trial);
    contender.amounts.push_back(amount_of(ending));
    contender.is_forecast |= ending.is_forecast();
  }
  if (!trials.tuning.finished) contender.doubt = Verdict::Kind::unfinished;
  return contender;
}

std::optional<Estimate> ratio_between(const Contender& rival, const Contender& winner) {
  std::vector<double> ours, theirs;
  for (std::size_t i = 0; i < rival.trials.size(); ++i) {
    const auto twin = std::ranges::lower_bound(winner.trials, rival.trials[i]);
    if (twin == winner.trials.end() || *twin != rival.trials[i]) continue;
    ours.push_back(rival.amounts[i]);
    if (rival.amounts[i] < 0) return std::nullopt;  // a ratio would have the wrong sense
    theirs.push_back(winner.amounts[twin - winner.trials.begin()]);
  }
  return paired_ratio(ours, theirs);
}

// There is no ratio to a cost of 0, so then the means' intervals must lie apart.
bool is_beaten(const Contender& rival, const Contender& winner,
               const std::optional<Estimate>& ratio) {
  if (ratio) return ratio->low.value_or(0) > 1;
  const std::optional<double> low = mean_interval(rival.amounts).low;
  const std::optional<double> high = mean_interval(winner.amounts).high;
  return low && high && *low > *high;
}

std::vector<std::size_t> rank_by_median(std::span<const Contender> contenders) {
  std::vector<std::pair<double, std::size_t>> medians;
  for (std::size_t i = 0; i < contenders.size(); ++i) {
    const Contender& contender = contenders[i];
    if (contender.ranked) medians.emplace_back(median(contender.amounts), i);
  }
  std::ranges::sort(medians);
  std::vector<std::size_t> ranking;
  ranking.reserve(medians.size());
  for (const auto& entry : medians) ranking.push_back(entry.second);
  return ranking;
}

// For a verdict that has a winner and rivals.
void weigh_rivals(Verdict& verdict, std::span<const Contender> contenders) {
  const Contender& winner = contenders[verdict.ranking.front()];
  verdict.trials = winner.trials.size();
  std::vector<std::size_t> tied, unbeaten;
  for (const std::size_t rival : std::span(verdict.ranking).subspan(1)) {
    const auto& ratio = verdict.ratios[rival] = ratio_between(contenders[rival], winner);
    if (median(contenders[rival].amounts) == median(winner.amounts)) tied.push_back(rival);
    if (!is_beaten(contenders[rival], winner, ratio)) unbeaten.push_back(rival);
  }
  if (!tied.empty()) {
    verdict.kind = Verdict::Kind::tie;
    verdict.level = tied;
  } else if (verdict.trials == 1) {
    verdict.kind = Verdict::Kind::single;
  } else {
    verdict.kind = unbeaten.empty() ? Verdict::Kind::clear : Verdict::Kind::close;
    verdict.level = unbeaten;
  }
}

Verdict reach_verdict(std::span<const Contender> contenders) {
  Verdict verdict{.ranking = rank_by_median(contenders)};
  verdict.ratios.resize(contenders.size());
  if (verdict.ranking.size() == 1) verdict.kind = Verdict::Kind::alone;
  if (verdict.ranking.size() > 1) weigh_rivals(verdict, contenders);
  if (!verdict.ranking.empty() && std::ranges::any_of(contenders, &Contender::is_forecast)) {
    verdict.kind = Verdict::Kind::so_far;
  }
  if (verdict.kind != Verdict::Kind::clear) return verdict;
  for (std::size_t rival = 0; rival < contenders.size(); ++rival) {
    const auto& doubt = contenders[rival].doubt;
    if (!doubt || rival == verdict.ranking.front()) continue;
    if (verdict.level.empty()) verdict.kind = *doubt;
    if (verdict.kind == *doubt) verdict.level.push_back(rival);
  }
  return verdict;
}

// Nothing if `stop` sets no budget.
std::optional<bool> is_limited_by_budget(const Value& stop, const Ending& ending) {
  std::optional<bool> limited;
  for (std::size_t i = 0; i < cost_columns.size(); ++i) {
    const CostColumn& cost = cost_columns[i];
    if (cost.name == "iterations" || stop[cost.name].is_null()) continue;
    limited = limited.value_or(false) || ending.costs[i] > 0;
  }
  return limited;
}

}  // namespace

std::vector<std::string> labels_of(Methods methods, const std::vector<std::string>& all) {
  std::vector<std::string> labels;
  labels.reserve(methods.size());
  for (const MethodTrials& method : methods) labels.push_back(all[method.method]);
  return labels;
}

double median_on(std::size_t measure, const MethodTrials& method) {
  if (measure == final_error) return method.lead().error().value_or(0);
  return method.fair_on(measure).spent(measure).value_or(0);
}

bool Verdict::is_best(std::size_t method) const {
  if (ranking.empty() || kind == Kind::mean_only) return false;
  return method == ranking.front() || (kind == Kind::tie && std::ranges::count(level, method) > 0);
}

void Verdict::make_provisional() {
  if (kind == Kind::clear) kind = Kind::so_far;
}

const VerdictWords& words_of(Verdict::Kind kind) {
  static constexpr auto words = std::to_array<VerdictWords>({
      {"none", "no winner", "No method {ranked}"},
      {"unshared", "not compared", "Fewer than two of the ranked methods have any {noun}"},
      {"alone", "unopposed", "No other method {ranked}"},
      {"tie", "tied", "Ties with {rivals}"},
      {"single", "one trial cannot tell", "One trial cannot tell whether this is chance"},
      {"close", "too close to tell", "{trials} trials cannot tell it from {rivals}"},
      {"untuned", "clear as tuned", "Tuned for {other}, so another may win when tuned for {noun}"},
      {"unfinished", "a rival's search stopped early",
       "The search stopped early for {rivals}, which may do better"},
      {"cut_short", "a rival was cut short",
       "stop.iterations ended {rivals} before the budget did"},
      {"mean_only", "met only by a mean",
       "The least is that of {rivals}, whose nodes' own models are well short of the target"},
      {"so_far", "ahead so far", "Ahead so far, but unclear until the study has ended"},
      {"clear", "clear", "Clear over {trials} trials"},
  });
  return words.at(static_cast<std::size_t>(kind));
}

std::string Verdict::certainty(const std::vector<std::string>& labels) const {
  if (kind == Kind::alone && labels.size() == 1) return "There is no other method to compare";
  const auto sentence = [&](Kind which) {
    return fmt::format(
        fmt::runtime(words_of(which).sentence), fmt::arg("rivals", few_of(level, labels)),
        fmt::arg("ranked", cost != nullptr ? "converged in every trial" : "can be ranked"),
        fmt::arg("noun", cost != nullptr ? cost->noun : ""), fmt::arg("trials", trials),
        fmt::arg("other", tuned_otherwise));
  };
  const bool also_untuned = kind != Kind::untuned && ranking.size() > 1 && !tuned_otherwise.empty();
  return sentence(kind) + (also_untuned ? ". " + sentence(Kind::untuned) : "");
}

Verdict verdict_on_cost(std::size_t cost, Methods methods) {
  std::vector<Contender> contenders;
  std::size_t converged = 0;
  std::string tuned_otherwise;
  for (const MethodTrials& method : methods) {
    const Trials& own = method.fair_on(cost);
    Contender& contender = contenders.emplace_back(
        contender_of(own, [&](const Ending& ending) { return ending.costs[cost]; }));
    if (own.always_converged()) ++converged;
    contender.ranked = own.is_ranked_on(cost);
    const std::string& objective = own.tuning.objective;
    if (contender.ranked && !objective.empty() && objective != cost_columns[cost].name) {
      tuned_otherwise = objective;
    }
  }
  Verdict verdict = reach_verdict(contenders);
  verdict.cost = &cost_columns[cost];
  verdict.tuned_otherwise = tuned_otherwise;
  if (verdict.ranking.size() < std::min<std::size_t>(converged, 2)) {
    verdict.kind = Verdict::Kind::unshared;
    verdict.ranking.clear();
  }
  if (!tuned_otherwise.empty() && verdict.kind == Verdict::Kind::clear)
    verdict.kind = Verdict::Kind::untuned;
  std::vector<std::size_t> short_at_nodes;
  for (const std::size_t i : verdict.ranking) {
    if (verdict.is_best(i) && methods[i].fair_on(cost).nodes_fall_short())
      short_at_nodes.push_back(i);
  }
  if (!short_at_nodes.empty()) {
    verdict.kind = Verdict::Kind::mean_only;
    verdict.level = short_at_nodes;
  }
  return verdict;
}

std::optional<Verdict> verdict_on_error(const Value& stop, Methods methods) {
  const auto lead = &MethodTrials::lead;
  if (std::ranges::any_of(methods, &Trials::always_converged, lead)) return std::nullopt;
  const double floor = stop["metric"].is_text() ? rounding_floor(stop["metric"].text()) : 0;
  const auto error_of = [&](const Ending& ending) {
    return floor > 0 ? std::max(ending.error, floor) : ending.error;
  };
  const auto any_spent = [&](const Trials& own) {
    return std::ranges::any_of(own.endings, is_budget_status, &Ending::status);
  };
  const bool budget_binds = std::ranges::any_of(methods, any_spent, lead);
  std::vector<Contender> contenders;
  for (const MethodTrials& method : methods) {
    Contender& contender = contenders.emplace_back(contender_of(method.lead(), error_of));
    contender.ranked = true;
    bool cut_short = false;
    for (const Ending& ending : method.lead().endings) {
      const bool stopped = budget_binds && ending.status == "iteration_limit";
      const bool unbudgeted = stopped && !is_limited_by_budget(stop, ending).value_or(true);
      contender.ranked &= !ending.failed() && !ending.diverged() && !ending.is_midway() &&
                          std::isfinite(ending.error) && !unbudgeted;
      cut_short |= stopped;
    }
    if (cut_short && contender.ranked) contender.doubt = Verdict::Kind::cut_short;
  }
  return reach_verdict(contenders);
}

}  // namespace consensim
