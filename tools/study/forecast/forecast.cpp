#include <algorithm>
#include <cmath>
#include <tuple>

#include <consensim/sim/measure/stopper.hpp>
#include <consensim/study/forecast/forecast.hpp>
#include <consensim/study/store/members.hpp>
#include <consensim/study/tune/search_space.hpp>
#include <consensim/study/tune/surrogate.hpp>
#include <consensim/study/tune/tuner.hpp>

namespace consensim {
namespace {

// A search that outlasts its forecast is expected to go on for this share of what it has done.
constexpr double overrun = 0.25;

// Multiplies every count in a structure.
template <class T>
void scale_counts(T& counts, double factor) {
  if constexpr (std::is_arithmetic_v<T>) {
    counts = static_cast<T>(
        std::min(factor * static_cast<double>(counts), 0.5 * static_cast<double>(unlimited)));
  } else if constexpr (std::is_aggregate_v<T>) {
    visit_members(counts, [&](auto&... members) { (scale_counts(members, factor), ...); });
  }
}

}  // namespace

Forecast::Forecast(const Experiment& experiment, const Network& network, const StopRule& stop,
                   const TuneRule& rule)
    : objectives_(rule.objectives),
      target_(stop.error),
      may_level_off_(info_of(stop.metric).is_of_test_rows() || stop.metric == Metric::objective ||
                     network.loses_for_good()),
      is_tuned_(needs_tuning(experiment.method, experiment.settings)),
      omits_times_(is_tuned_ && tuning_ignores_times(experiment.method, network, stop, rule)),
      // A medium's own retries are packets, and count as no messages.
      omits_retries_(!network.medium.stand_in && stand_in_for(network, experiment, stop)),
      scoring_{.classes = experiment.problem.classes(), .hold = tests_to_hold(experiment, stop)},
      holding_(static_cast<double>(scoring_.hold - 1) * static_cast<double>(stop.every)),
      budget_(experiment, stop, TuningSpace(experiment.method, experiment.settings).size(),
              rule.effort),
      leaders_(objectives_.size()) {}

std::vector<std::size_t> Forecast::add(const Value& settings, const Pilot& pilot,
                                       Fidelity fidelity) {
  std::vector<std::size_t> led;
  if (refined_ > 0 || !(pilot.cut || pilot.broke())) refined_ += pilot.length();
  if (pilot.broke() || !std::isfinite(pilot.last().error) || fidelity == Fidelity::unrelated) {
    return led;
  }
  for (std::size_t i = 0; i < leaders_.size(); ++i) {
    // Rates of short runs mislead, so short of the target the run that got furthest leads.
    const auto rank = [&](const Pilot& own, Fidelity of) {
      return own.reached() ? std::tuple(0, of, spent_of(*objectives_[i], own.last()))
                           : std::tuple(1, Fidelity::exact, own.late_error());
    };
    Leader& leader = leaders_[i];
    if (!leader.pilot.curve.empty() &&
        rank(leader.pilot, leader.fidelity) <= rank(pilot, fidelity)) {
      continue;
    }
    leader = {settings, pilot, fidelity};
    led.push_back(i);
  }
  return led;
}

double Forecast::projected_length(const Pilot& pilot) const {
  if (pilot.reached()) return pilot.length();
  // A run that is within the target has begun to hold it.
  const auto outside = [&](const Progress& row) { return row.error > target_; };
  const auto met = std::find_if(pilot.curve.rbegin(), pilot.curve.rend(), outside).base();
  const double first = met != pilot.curve.end()
                           ? static_cast<double>(met->iterations)
                           : pilot.projected(cost_column("iterations"), target_);
  return std::max(first + holding_, pilot.length());
}

// A forecast has 0 of each cost that its pilot did not spend as the real run will.
void Forecast::drop_unknown(Progress& row, Fidelity fidelity) const {
  const bool exact = fidelity == Fidelity::exact;
  if (exact && !omits_times_) return;
  row = {.iterations = row.iterations,
         .traffic = exact || !omits_retries_ ? row.traffic : Traffic(),
         .error = row.error,
         .work = exact ? row.work : Work()};
}

void Forecast::describe(std::size_t objective, RunRecord& record) const {
  const auto& [settings, pilot, fidelity] = leaders_[objective];
  RunResult& result = record.result;
  result = {.status = pilot.status, .trace = pilot.curve, .scoring = scoring_};
  // Only a run that has ended tells its error at the start, and a search's runs have.
  if (is_tuned_) result.trace.insert(result.trace.begin(), {.error = pilot.first_error});
  for (Progress& row : result.trace) drop_unknown(row, fidelity);
  result.last = result.trace.back();
  const double length = projected_length(pilot);
  if (!pilot.cut && (target_ == 0 || !pilot.reached())) {
    record.forecast = forecast::at_limit;
    result.reason = "a run of the tuner's went on to its end, and better values may follow";
  } else if (target_ > 0 && may_level_off_ && !pilot.reached()) {
    result.last.error = std::ranges::min(pilot.curve, {}, &Progress::error).error;
    record.forecast = forecast::under_way;
    result.reason = "this is the least error of the best run so far, and it may level off";
  } else if (target_ == 0 || !std::isfinite(length)) {
    record.forecast = forecast::under_way;
    result.reason = "this is as far as the best run so far has gone";
  } else if (pilot.reached() && fidelity == Fidelity::exact) {
    record.forecast = forecast::reached;
    result.reason = "a run of the tuner's reached the target, and better values may follow";
  } else if (pilot.reached() || length <= budget_.full_length(pilot)) {
    scale_counts(result.last, length / pilot.length());
    result.last.error = std::min(target_, pilot.last().error);
    record.forecast = forecast::projected;
    result.reason = "projected from a shorter run, or from a cheaper model";
  } else {
    record.forecast = forecast::out_of_reach;
    result.reason =
        "at the best rate so far the target lies beyond the limits, but that may change";
  }
}

bool Forecast::knows_length() const {
  return target_ == 0 || !may_level_off_ || !leaders_.front().pilot.cut;
}

double Forecast::iterations() const {
  const Pilot& pilot = leaders_.front().pilot;
  if (!pilot.cut) return pilot.length();
  double length = projected_length(pilot);
  // An error that wobbles may not have fallen lately.
  if (!std::isfinite(length)) length = pilot.prorated(cost_column("iterations"), target_);
  return std::min(length, budget_.full_length(pilot));
}

double Forecast::iterations_left_of_search() const {
  Pilot whole = leaders_.front().pilot;
  whole.effort *= iterations() / whole.length();
  // Objectives that favour different settings get a search each.
  const double allowed = budget_.runs(whole) * static_cast<double>(distinct()) * iterations();
  return std::max(allowed - refined_, overrun * refined_);
}

std::size_t Forecast::distinct() const {
  return std::ranges::count_if(leaders_, [&](const Leader& leader) {
    return &*std::ranges::find(leaders_, leader.settings, &Leader::settings) == &leader;
  });
}

}  // namespace consensim
