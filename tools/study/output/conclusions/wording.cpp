#include <algorithm>
#include <iterator>
#include <ranges>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/study/output/amounts.hpp>
#include <consensim/study/output/conclusions/wording.hpp>

namespace consensim {
namespace {

constexpr std::size_t most_named = 3;  // leads, or values of a swept key
constexpr double same_ratio = 1e-9;    // a narrower interval comes from rounding

// A ratio is a mean over the trials, so a reader must not take it for that of two medians.
constexpr std::string_view by_trial = "averaged trial by trial, ";

// How sure a lead is, as the end of a sentence. `names` are those of the methods compared.
std::string sureness_text(const Verdict& verdict, const std::vector<std::string>& names) {
  if (verdict.kind == Verdict::Kind::clear) {
    // With no chance in a scenario, its trials repeat one another and add no evidence.
    const std::optional<Estimate>& ratio = verdict.ratios[verdict.ranking[1]];
    if (ratio && ratio->value - ratio->low.value_or(0) <= same_ratio * ratio->value) {
      return fmt::format("a clear lead, and exactly the same in all {} trials", verdict.trials);
    }
    return fmt::format("a clear lead over {} trials", verdict.trials);
  }
  if (verdict.kind == Verdict::Kind::so_far) return "but that may change before the study ends";
  if (verdict.kind == Verdict::Kind::close) {
    return fmt::format("but {} trials cannot tell {} from {}", verdict.trials,
                       names[verdict.ranking.front()], few_of(verdict.level, names));
  }
  const std::string doubt = verdict.certainty(names);
  return "but " + lower_case(doubt.substr(0, 1)) + doubt.substr(1);
}

std::string margin_text(const MeasureWords& words, const Verdict& verdict,
                        const std::vector<std::string>& names) {
  const std::size_t next = verdict.ranking[1];
  const std::optional<Estimate>& ratio = verdict.ratios[next];
  if (!ratio) return ", ahead of " + names[next];
  const std::string lag = names[next] + ' ' + words.lag(ratio_text(ratio->value));
  if (!ratio->low || !ratio->high) return ", and " + lag;
  const std::string low = ratio_text(*ratio->low), high = ratio_text(*ratio->high);
  return fmt::format("; {}{}{}", by_trial, lag,
                     low == high ? "" : fmt::format(" (95% interval {} to {})", low, high));
}

// For a verdict that ranks just one method.
std::string lone_text(const MeasureWords& words, const Verdict& verdict, const std::string& amount,
                      const std::vector<std::string>& names) {
  const std::string& winner = names[verdict.ranking.front()];
  const bool rivals = names.size() > 1;
  if (words.measure == final_error) {
    return fmt::format("{} ends with an {} of {}{}", winner,
                       words.shows_accuracy ? "accuracy" : "error", amount,
                       rivals ? ", and no other method can be ranked" : "");
  }
  return fmt::format("{} {} the target, and takes {}{}", winner,
                     verdict.kind == Verdict::Kind::so_far ? "is expected to reach" : "reaches",
                     amount, rivals ? "; no other method always reaches it" : "");
}

// "where network.loss is 0 or 0.1" or "at 12 of the 20 sweep points". After the first of a list,
// "where it is 0.2" or "at 8".
std::string where_text(std::span<const Win> wins, const SweptPoints& points, bool is_first = true) {
  if (std::ssize(wins) == points.count) return "at every sweep point";
  if (!points.key.empty() && wins.size() <= most_named) {
    std::vector<std::string> values;
    values.reserve(wins.size());
    for (const Win& win : wins) values.push_back(points.values[win.point]);
    return fmt::format("where {} is {}", is_first ? points.key : "it", list_of(values, "or"));
  }
  return fmt::format("at {}{}", with_commas(std::ssize(wins)),
                     is_first ? " of the " + counted(points.count, "sweep point") : "");
}

std::string leads_text(const MeasureWords& words, const std::vector<Lead>& leads,
                       const SweptPoints& points, const std::vector<std::string>& labels) {
  std::string text;
  for (std::size_t i = 0; i < std::min(leads.size(), most_named); ++i) {
    const auto& [methods, wins] = leads[i];
    if (i > 0) text += i + 1 == leads.size() ? ", and " : ", ";
    text += fmt::format("{} {}{} {}", few_of(methods, labels), methods.size() > 1 ? "tie" : "leads",
                        wins.size() > 1 ? "" : " with " + words.amount(wins[0].amount),
                        where_text(wins, points, i == 0));
  }
  return text + (leads.size() > most_named ? ", and others lead elsewhere" : "");
}

// For a study of one method.
std::string range_text(const MeasureWords& words, std::span<const Win> wins,
                       const SweptPoints& points, const std::string& label) {
  const auto [best, worst] = std::ranges::minmax(wins, {}, &Win::amount);
  if (best.amount == worst.amount) return label + " has " + words.amount(best.amount);
  const auto at = [&](const Win& win) {
    return words.amount(win.amount) +
           (points.key.empty() ? "" : " " + where_text({&win, 1}, points));
  };
  return fmt::format("{} ranges from {} to {}", label, at(best), at(worst));
}

std::string clear_points_text(std::span<const Win> wins, const SweptPoints& points) {
  std::vector<Win> clear;
  std::ranges::copy_if(wins, std::back_inserter(clear), &Win::is_clear);
  if (clear.empty()) return "and no lead is clear";
  if (std::ssize(clear) == points.count) return "and the lead is clear at every point";
  return "and the lead is clear only " + where_text(clear, points);
}

}  // namespace

std::string_view MeasureWords::noun() const {
  if (measure != final_error) return cost_columns[measure].noun;
  return shows_accuracy ? "the final accuracy" : "the final error";
}

std::string MeasureWords::amount(double median) const {
  if (measure == final_error) {
    return shows_accuracy ? accuracy_text(median) : fmt::format("{:.3g}", median);
  }
  const CostColumn& cost = cost_columns[measure];
  const std::string text = amount_text(cost, median);
  return cost.unit.symbol.empty() ? fmt::format("{} {}", text, cost.noun) : text;
}

std::string MeasureWords::lag(const std::string& ratio) const {
  if (measure != final_error) {
    return fmt::format("takes {} times {}", ratio, cost_columns[measure].unit.more);
  }
  return shows_accuracy ? fmt::format("is wrong {} times as often", ratio)
                        : fmt::format("ends {} times as high", ratio);
}

std::string verdict_text(const MeasureWords& words, const Verdict& verdict, Methods methods,
                         const std::vector<std::string>& labels) {
  const std::vector<std::string> names = labels_of(methods, labels);
  const std::size_t winner = verdict.ranking.front();
  const std::string amount = words.amount(median_on(words.measure, methods[winner]));
  if (verdict.kind == Verdict::Kind::mean_only) {
    return fmt::format(
        "{} takes only {}, but its nodes' own models are well short of the target, so no method "
        "wins on {}",
        names[verdict.level.front()], amount, words.noun());
  }
  const auto is_projected = [&](std::size_t method) {
    return words.measure != final_error && methods[method].fair_on(words.measure).is_projected();
  };
  if (std::ranges::any_of(verdict.ranking | std::views::take(2), is_projected)) {
    return fmt::format("{} is projected to lead on {}, but a projection can be several times off",
                       names[winner], words.noun());
  }
  if (verdict.ranking.size() == 1) return lone_text(words, verdict, amount, names);
  if (verdict.kind == Verdict::Kind::tie) {
    std::vector<std::size_t> level = verdict.level;
    level.insert(level.begin(), winner);
    return fmt::format("{} tie on {} with {}", few_of(level, names), words.noun(), amount);
  }
  return fmt::format("{} {} on {} with {}{}{}, {}", names[winner],
                     verdict.kind == Verdict::Kind::clear ? "wins" : "leads", words.noun(),
                     verdict.trials > 1 ? "a median of " : "", amount,
                     margin_text(words, verdict, names), sureness_text(verdict, names));
}

std::string sweep_text(const MeasureWords& words, const SweepTally& tally,
                       const SweptPoints& points, const std::vector<std::string>& labels,
                       bool several_trials) {
  const std::vector<Lead> leads = tally.leads();
  std::vector<Win> wins;
  for (const Lead& lead : leads) wins.insert(wins.end(), lead.wins.begin(), lead.wins.end());
  std::ranges::sort(wins, {}, &Win::point);

  std::string text = fmt::format("on {}, ", words.noun());
  if (leads.empty()) {
    text += "no method leads at any sweep point";
  } else if (labels.size() == 1) {
    text += range_text(words, wins, points, labels[0]);
  } else {
    text += leads_text(words, leads, points, labels);
  }
  if (const std::string margins = margins_text(words, wins); !margins.empty()) {
    text += fmt::format("; {}the next best {}, {}", several_trials ? by_trial : "", margins,
                        several_trials ? clear_points_text(wins, points)
                                       : "but one trial cannot tell whether this is chance");
  }
  if (tally.kinds().contains(Verdict::Kind::mean_only)) {
    text +=
        fmt::format("; at {} the least is that of a method whose nodes fall short of the target",
                    counted(tally.kinds().at(Verdict::Kind::mean_only), "point"));
  }
  if (const auto unopposed = std::ranges::count_if(wins, &Win::is_unopposed); unopposed > 0) {
    text +=
        fmt::format("; at {} no rival {}", counted(unopposed, "point"),
                    words.measure == final_error ? "can be ranked" : "always reaches the target");
  }
  if (tally.points() == points.count) return text;
  return text + "; no method always reaches the target at " +
         counted(points.count - tally.points(), "point");
}

std::string margins_text(const MeasureWords& words, std::span<const Win> wins) {
  std::vector<double> margins;
  for (const Win& win : wins) {
    if (win.margin) margins.push_back(*win.margin);
  }
  if (margins.empty()) return "";
  // In a close race, the method with the lower median may be behind trial by trial.
  const auto [least, most] = std::ranges::minmax(margins);
  if (most <= 1) return "is level";
  if (ratio_text(least) == ratio_text(most)) return words.lag(ratio_text(most));
  return words.lag((least > 1 ? ratio_text(least) + " to " : "up to ") + ratio_text(most));
}

std::string kinds_text(const SweepTally& tally) {
  std::vector<std::pair<std::int64_t, Verdict::Kind>> counts;
  counts.reserve(tally.kinds().size());
  for (const auto& [kind, points] : tally.kinds()) counts.emplace_back(points, kind);
  std::ranges::sort(counts, std::ranges::greater());
  std::string text;
  for (const auto& [points, kind] : counts) {
    text += fmt::format("{}{} at {}", text.empty() ? "" : ", ", words_of(kind).brief,
                        counted(points, "point"));
  }
  return text;
}

}  // namespace consensim
