// A campaign first approaches the target on runs that grow fourfold, so that a poor start costs
// little. Then it refines the parameters on whole runs, for one objective after another.
#include <algorithm>
#include <cmath>
#include <utility>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/tune/campaign.hpp>

namespace consensim {
namespace {

// What a campaign may spend, in runs with the best parameters.
constexpr double runs_for_one_parameter = 17.5;
constexpr double runs_for_more = 125;
constexpr double runs_out_of_reach = 3.7;
// Of those for more parameters, a search keeps at least this many however dear a run is.
constexpr double fewest_runs = 13;
// In units of Audition::effort. So little is always allowed, for each parameter.
constexpr double negligible = 2e6;
// Once this is spent, a search no longer hunts for the last few percent.
constexpr double noticeable = 1e9;

RunOptions with_target(RunOptions options) {
  if (options.stop.error == 0) options.stop.error = rounding_floor(options.stop.metric);
  return options;
}

// Whether what chance decides, apart from the clock, was the same.
bool is_same_course(const Progress& one, const Progress& other) {
  return one.iterations == other.iterations && one.error == other.error &&
         one.traffic == other.traffic;
}

}  // namespace

Campaign::Campaign(const Experiment& experiment, const Network& network, const RunOptions& options,
                   const Scales& scales, double effort, std::function<void()> on_run)
    : space_(experiment.method, experiment.settings),
      scales_(scales),
      effort_(effort),
      seeks_error_(options.stop.error == 0),
      limit_(iteration_limit(experiment, options.stop)),
      pass_(experiment.method.shape == Shape::token ? experiment.topology.nodes() : 1),
      auditions_(experiment, network, with_target(options), std::move(on_run)) {
  scales_.iterations = 200.0 * static_cast<double>(pass_);
  origin_ = start_ = space_.start(scales_);
}

// How many iterations the limits and budgets would allow a run that went on like this one.
double Campaign::full_length(const Audition& run) const {
  const Progress& last = run.last();
  auto length = static_cast<double>(limit_);
  const auto limit_by = [&](std::int64_t most, std::int64_t spent) {
    if (spent == 0) return;
    length = std::min(length, static_cast<double>(last.iterations) * static_cast<double>(most) /
                                  static_cast<double>(spent));
  };
  for (const Budget& budget : auditions_.stop().budgets)
    limit_by(budget.most, budget.cost->of(last));
  if (auditions_.stop().time != never) limit_by(auditions_.stop().time, last.time);
  return std::max(length, 1.0);
}

// Without a target the error is all that counts, unless no limit of the user's ends the run.
bool Campaign::is_out_of_reach(const Audition& run) const {
  const double length = full_length(run);
  if (seeks_error_ && (auditions_.stop().iterations || length < static_cast<double>(limit_)))
    return false;
  return run.projected(cost_column("iterations"), auditions_.stop().error) >= 1.5 * length;
}

// In units of effort, if whole runs are like that of `leader`.
double Campaign::allowance(const Audition& leader) const {
  double runs = runs_for_one_parameter;
  if (space_.size() > 1) {
    const double taper = std::sqrt(noticeable / 50 / leader.effort);
    runs = std::clamp(taper * runs_for_more, fewest_runs, runs_for_more);
  }
  if (is_out_of_reach(leader)) {
    const auto iterations =
        static_cast<double>(std::max<std::int64_t>(leader.last().iterations, 1));
    runs = std::min(runs, runs_out_of_reach * full_length(leader) / iterations);
  }
  return effort_ * std::max(runs * leader.effort, negligible * static_cast<double>(space_.size()));
}

void Campaign::start_thresholds(Point& point, double iterations) const {
  Scales scales = scales_;
  scales.iterations = iterations;
  const Point declared = space_.start(scales);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (space_.axes()[i].fades) point[i] = declared[i];
  }
}

// Asks the run itself, and so covers every source of chance, a plug-in's too.
void Campaign::look_for_chance(const Value& settings, const Audition& first) {
  if (by_chance_) return;
  const auto never_enough = [](const Audition&) { return false; };
  const std::int64_t far_enough = std::max(16 * pass_, first.last().iterations / 4);
  const Progress& mark =
      *std::find_if(first.curve.begin(), first.curve.end() - 1,
                    [&](const Progress& row) { return row.iterations >= far_enough; });
  by_chance_ =
      !is_same_course(mark, auditions_.run(settings, 2, mark.iterations, never_enough).last());
}

// Moves `start_` to where the error after `horizon` iterations is least, and returns that run.
// `led` is how far `start_` has been moved in anticipation.
Audition Campaign::search_on_short_runs(const CostColumn& objective, std::int64_t horizon,
                                        const Point& led) {
  const double target = auditions_.stop().error;
  const double depth = target > 0 ? std::max(-math::log(target), 10.0) : 20;
  start_thresholds(start_, 10 * static_cast<double>(horizon) / depth);

  Judge judge(auditions_, {.objective = &objective, .horizon = horizon, .smooths = true});
  const auto may_go_on = [&](const Search& search) {
    const Audition& leader = judge.leader();
    if (leader.broke()) return search.ranking().size() < 30 * space_.size();
    // Should the target prove out of reach, most of the allowance must be left for whole runs.
    const double part = static_cast<double>(horizon) / full_length(leader);
    const double runs = (seeks_error_ && !is_out_of_reach(leader) ? 3 : 1) * runs_out_of_reach *
                        effort_ / std::sqrt(part);
    return !judge.reached() &&
           auditions_.effort() + leader.effort < std::max(runs * leader.effort, negligible / 2);
  };
  Search search(space_, origin_, judge, may_go_on);
  search.try_point(start_);
  const bool first = length_ == 0;
  if (first) look_for_chance(space_.settings_at(start_), judge.leader());

  const double needs = judge.leader().projected(cost_column("iterations"), target);
  const bool is_late = 30.0 * static_cast<double>(horizon) > full_length(judge.leader());
  const bool was_led = std::ranges::any_of(led, [](double move) { return move != 0; });
  // One promise to reach the target in the next run is believed, but not two in a row.
  was_promised_ =
      !first && !was_led && !was_promised_ && needs < 2.5 * static_cast<double>(horizon);
  for (std::size_t i = 0; i < space_.size() && !was_promised_; ++i) {
    const TuningSpace::Axis& axis = space_.axes()[i];
    if (axis.fades || axis.is_local_work()) continue;
    const double usual = -std::min(first ? 1 : 0.5, axis.reach() / 3);
    const double back = is_late ? 0.25 : -led[i];
    search.along(i, led[i] != 0 ? back : usual, is_late ? 0.08 : 0.4, is_late ? 8 : 4);
  }
  start_ = search.best();
  return judge.leader();
}

// Leaves in `start_` a point that reaches the target, or else a guess at the best for whole runs.
// Returns the best of the last short runs.
Audition Campaign::approach(const CostColumn& objective) {
  const std::size_t size = space_.size();
  Point found, led(size);
  double error = 0;
  double growth = 0;  // the logarithm of the last lengthening
  for (std::int64_t horizon = std::min(16 * pass_, limit_);;) {
    Audition leader = search_on_short_runs(objective, horizon, led);
    length_ = static_cast<double>(std::max<std::int64_t>(leader.last().iterations, 1));
    const double whole = full_length(leader);
    double next = 4 * length_;
    if (next > whole / 12) next = length_ < whole / 10 ? whole / 6 : whole;
    if (!leader.cut || next >= whole) look_for_chance(space_.settings_at(start_), leader);
    if (!leader.cut) return leader;

    // The best step of an inexact method shrinks steadily as runs get longer, and its error falls
    // only as a low power of their length.
    const double error_before = std::exchange(error, leader.late_error());
    const bool crawls = growth > 0 && error_before < error * math::exp(3.5 * growth);
    const Point before = std::exchange(found, start_);
    for (std::size_t i = 0; i < before.size(); ++i) {
      const double pace = std::max((found[i] - before[i]) / growth, -1.0);
      led[i] = crawls && pace < -0.25 ? pace * math::log(next / length_) : 0;
      start_[i] += led[i];
    }
    growth = math::log(next / length_);
    if (next >= whole) {
      length_ = whole;
      start_thresholds(start_, whole / 2);
      return leader;
    }
    horizon = static_cast<std::int64_t>(next);
  }
}

// Returns whether it came to rest.
bool Campaign::descend(Search& search, const Judge& judge) {
  const std::size_t size = space_.size();
  const bool can_afford = allowance(judge.leader()) > 10 * judge.leader().effort;
  if (size == 1 || !can_afford) {
    const bool is_dear = 15 * judge.leader().effort > effort_ * noticeable;
    const double resolution = by_chance_ ? 0.15 : (is_dear ? 0.08 : 0.01) / effort_;
    bool is_enclosed = true;
    for (std::size_t i = 0; i < size; ++i) {
      is_enclosed &= search.along(i, can_afford ? -0.35 : -0.25, resolution, 200);
    }
    return is_enclosed && size == 1;
  }
  // A threshold that does nothing lies on a plateau, from which no search finds its way.
  Point from = search.best();
  start_thresholds(from, 1.5 * length_);
  const bool rests = search.crawl(from, 0.6, 0.12);
  for (std::size_t i = 0; i < size && !judge.reached(); ++i) search.along(i, -1, 0.2, 6);
  step_whole_numbers(search);
  if (rests && auditions_.effort() < effort_ * noticeable) search.crawl(search.best(), -0.4, 0.1);
  return rests;
}

// A simplex cannot cross the terraces that a whole number makes, since the other parameters must
// jump with it: twice the local steps want about half the step size.
void Campaign::step_whole_numbers(Search& search) const {
  for (std::size_t i = 0; i < space_.size(); ++i) {
    const TuningSpace::Axis& axis = space_.axes()[i];
    if (axis.type->kind != Type::Kind::integer) continue;
    const std::size_t other = i == 0 ? 1 : 0;
    for (const double move : {-0.7, 0.7}) {
      for (bool gains = true; gains && search.may_go_on();) {
        const Search::Candidate before = search.ranking().front();
        Point from = before.point;
        from[i] += move;
        from[other] -= move;
        if (axis.value_at(from[i]) == axis.value_at(before.point[i])) break;
        search.along(from, other, -0.25, 0.04, 8);
        gains = search.ranking().front().score < before.score;
      }
    }
  }
}

void Campaign::polish(Search& search, double effort_before) const {
  const auto children = static_cast<int>(space_.size() > 1 ? 400 * effort_ : 0);
  for (int child = 0; child < children && search.may_go_on(); ++child) {
    if (auditions_.effort() - effort_before > effort_ * noticeable) return;
    search.breed();
  }
}

// Tries the best of a search on more draws. `reached` tells whether they reached the target there.
void Campaign::run_off(Search& runoff, const Judge& jury, const Search& search,
                       bool reached) const {
  const std::vector<Search::Candidate>& ranking = search.ranking();
  const std::size_t finalists = 3 * space_.size();
  for (std::size_t i = 0; i < std::min(ranking.size(), 3 * finalists); ++i) {
    // Luck may have carried the first repetition along the edge of stability.
    const bool must = i < 2 || jury.leader().broke() || (reached && !jury.reached());
    if (must || (i < finalists && runoff.may_go_on())) runoff.try_point(ranking[i].point);
  }
  if (space_.size() == 1) runoff.along(0, 0.2, 0.05, 40);
}

int Campaign::repetitions() const {
  return by_chance_ ? std::max(2, static_cast<int>(3 * std::sqrt(effort_))) : 1;
}

JudgingRules Campaign::final_rules(const CostColumn& objective) const {
  return {.objective = &objective, .repetitions = repetitions(), .smooths = by_chance_};
}

// May spend `share` of the allowance, less what the approach has taken if this is the first.
Finding Campaign::refine(const CostColumn& objective, double share) {
  const double before = finalists_.empty() ? 0 : auditions_.effort();
  const auto may_go_on = [&](const Search& search, const Judge& judge, double part, double runs) {
    const Audition& leader = judge.leader();
    if (leader.broke()) return search.ranking().size() < 30 * space_.size();
    // Stopping while the cost still falls could name a wrong winner, which is worse than being
    // late.
    const bool is_worth_more =
        search.goes_outward() && runs == 1 && judge.reached() && space_.size() == 1;
    return auditions_.effort() - before + runs * leader.effort <
           (is_worth_more ? 2.5 : 1) * part * allowance(leader);
  };
  Judge judge(auditions_, {.objective = &objective, .smooths = by_chance_});
  // A target that is out of reach leaves no room for repetitions.
  const auto repeats = [&] { return by_chance_ && !is_out_of_reach(judge.leader()); };
  Search search(space_, origin_, judge, [&](const Search& self) {
    return may_go_on(self, judge, repeats() ? 0.6 * share : share, 1);
  });
  if (finalists_.empty()) search.try_point(start_);
  for (const Point& point : finalists_) search.try_point(point);
  const bool rests = share == 0 || descend(search, judge) || share < 0.5;

  Judge jury(auditions_, final_rules(objective));
  Search runoff(space_, origin_, jury,
                [&](const Search& self) { return may_go_on(self, jury, share, 1.5); });
  if (repeats()) run_off(runoff, jury, search, judge.reached());
  Search& last = repeats() ? runoff : search;
  const Judge& decider = repeats() ? jury : judge;
  polish(last, before);

  finalists_.push_back(last.best());
  Finding finding{space_.settings_at(last.best()), decider.leader(), decider.reached()};
  for (std::size_t i = 0; i < space_.size(); ++i) {
    if (search.ran_out(i)) finding.ran_out.push_back(i);
  }
  finding.settled = finding.ran_out.empty() && (rests || is_out_of_reach(finding.run));
  return finding;
}

// An objective that is nearly in proportion to one that is done needs little search of its own.
double Campaign::share_for(const CostColumn& objective,
                           const std::vector<const CostColumn*>& done) const {
  double spread = types::unbounded;
  for (const CostColumn* other : done) {
    double least = types::unbounded, most = 0;
    for (const auto& [key, run] : auditions_.runs()) {
      if (key.second > 1 || run.broke() || 2.0 * run.last().iterations < length_) continue;
      const double ratio = spent_of(objective, run.last()) / spent_of(*other, run.last());
      least = std::min(least, ratio);
      most = std::max(most, ratio);
    }
    spread = std::min(spread, most / least);
  }
  if (spread < (space_.size() == 1 ? 1.25 : 1.05)) return 0;
  return spread < 1.5 ? 0.2 : 0.7;
}

// A later search may have found something better for an earlier objective.
void Campaign::compare_finalists(const CostColumn& objective, Finding& finding) {
  Judge judge(auditions_, final_rules(objective));
  Score best = judge.score(finding.settings);
  for (const Point& point : finalists_) {
    const Value settings = space_.settings_at(point);
    if (const Score score = judge.score(settings); score < best) {
      best = score;
      finding.settings = settings;
      finding.run = judge.leader();
    }
  }
}

std::vector<Finding> Campaign::run(const std::vector<const CostColumn*>& objectives) {
  const Audition guide = approach(*objectives.front());
  // The two whole runs that are left would take seconds, to improve a little on a lost cause.
  const double whole_run = guide.effort * length_ /
                           static_cast<double>(std::max<std::int64_t>(guide.last().iterations, 1));
  if (guide.cut && is_out_of_reach(guide) && whole_run > 2 * effort_ * noticeable) {
    return {objectives.size(), Finding{space_.settings_at(start_), guide}};
  }
  std::vector<Finding> findings;
  std::vector<const CostColumn*> done;
  for (const CostColumn* objective : objectives) {
    // Short of the target only the error counts, which is the same for every objective.
    if (!findings.empty() && (seeks_error_ || !findings.front().reached)) {
      findings.push_back(findings.front());
      continue;
    }
    findings.push_back(refine(*objective, done.empty() ? 1 : share_for(*objective, done)));
    done.push_back(objective);
  }
  for (std::size_t i = 0; i < done.size() && done.size() > 1; ++i) {
    compare_finalists(*done[i], findings[i]);
  }
  return findings;
}

}  // namespace consensim
