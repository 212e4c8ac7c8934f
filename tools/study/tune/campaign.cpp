#include <algorithm>
#include <cmath>
#include <utility>

#include <consensim/study/tune/approach.hpp>
#include <consensim/study/tune/campaign.hpp>

namespace consensim {
namespace {

std::int64_t pass_of(const Experiment& experiment) {
  return experiment.method.shape == Shape::token ? experiment.topology.nodes() : 1;
}

Scales for_a_usual_run(Scales scales, std::int64_t pass) {
  scales.iterations = 200.0 * static_cast<double>(pass);
  return scales;
}

RunOptions aiming_at(double target, RunOptions options) {
  options.stop.error = target;
  return options;
}

// Parameters that leave the error above where it began are never the best that there are.
bool loses_ground(const Audition& run) { return run.last().error > run.first_error; }

}  // namespace

Campaign::Campaign(const Experiment& experiment, const Network& network, const RunOptions& options,
                   const Scales& scales, double effort, std::function<void()> on_run)
    : pass_(pass_of(experiment)),
      space_(experiment.method, experiment.settings, for_a_usual_run(scales, pass_)),
      allowance_(experiment, options.stop, space_.size(), effort),
      auditions_(experiment, network, aiming_at(allowance_.target(), options), std::move(on_run)) {}

// Breeding gains the last percent or two, which is not worth a noticeable wait.
void Campaign::polish(Search& search, double effort_before) const {
  const auto children = static_cast<int>(space_.size() > 1 ? 400 * allowance_.factor() : 0);
  for (int child = 0; child < children && search.may_go_on(); ++child) {
    if (allowance_.is_noticeable(auditions_.effort() - effort_before)) return;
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
    const bool must = i < 2 || jury.broke() || (reached && !jury.reached());
    if (must || (i < finalists && runoff.may_go_on())) runoff.try_point(ranking[i].point);
  }
  if (space_.size() == 1) runoff.along(0, 0.2, 0.05, 40);
}

int Campaign::repetitions() const {
  return foothold_.by_chance ? std::max(2, static_cast<int>(3 * std::sqrt(allowance_.factor())))
                             : 1;
}

JudgingRules Campaign::final_rules(const CostColumn& objective) const {
  return {.objective = &objective, .repetitions = repetitions(), .smooths = foothold_.by_chance};
}

// May spend `share` of the allowance, less what the approach has taken if this is the first.
Finding Campaign::refine(const CostColumn& objective, double share) {
  const double before = finalists_.empty() ? 0 : auditions_.effort();
  // `ahead` is what the next candidate may take, in runs.
  const auto may_go_on = [&](const Search& search, const Judge& judge, double part, double ahead) {
    if (judge.broke()) return search.ranking().size() < allowance_.most_broken();
    return auditions_.effort() - before + ahead * judge.leader().effort <
           part * allowance_.whole(judge.leader());
  };
  Judge judge(auditions_, {.objective = &objective, .smooths = foothold_.by_chance});
  // A target that is out of reach leaves no room for repetitions.
  const auto repeats = [&] {
    return foothold_.by_chance && !allowance_.is_out_of_reach(judge.leader());
  };
  Search search(space_, judge, [&](const Search& self) {
    // To stop while the cost still falls could name a wrong winner, which is worse than being late.
    const double stretch = self.is_gaining() && judge.reached() && space_.size() == 1 ? 2.5 : 1;
    return may_go_on(self, judge, stretch * (repeats() ? 0.6 * share : share), 1);
  });
  if (finalists_.empty()) search.try_point(foothold_.point);
  for (const Point& point : finalists_) search.try_point(point);
  const bool rests = share == 0 || descend(search, allowance_, foothold_) || share < 0.5;

  Judge jury(auditions_, final_rules(objective));
  Search runoff(space_, jury,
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
  finding.finished = finding.ran_out.empty() && !loses_ground(finding.run) &&
                     (rests || allowance_.is_out_of_reach(finding.run));
  return finding;
}

// An objective that is nearly in proportion to one that is done needs little search of its own.
double Campaign::share_for(const CostColumn& objective,
                           const std::vector<const CostColumn*>& done) const {
  double spread = types::unbounded;
  for (const CostColumn* other : done) {
    double least = types::unbounded, most = 0;
    for (const auto& [key, run] : auditions_.runs()) {
      if (key.second > 1 || run.broke() || 2 * run.length() < foothold_.length) continue;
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
  foothold_ = approach(space_, auditions_, allowance_, *objectives.front(), pass_);
  // The two whole runs that are left would take seconds, to improve a little on a lost cause.
  const Audition& guide = foothold_.guide;
  const double whole_run = guide.effort * foothold_.length / guide.length();
  if (foothold_.falls_short && allowance_.is_noticeable(whole_run / 2)) {
    return {objectives.size(),
            Finding{space_.settings_at(foothold_.point), guide, false, !loses_ground(guide)}};
  }
  std::vector<Finding> findings;
  std::vector<const CostColumn*> done;
  for (const CostColumn* objective : objectives) {
    // Short of the target only the error counts, which is the same for every objective.
    if (!findings.empty() && (!allowance_.has_target() || !findings.front().reached)) {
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
