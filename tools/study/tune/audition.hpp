// The runs that a search makes of its candidates.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <consensim/sim/simulate.hpp>

namespace consensim {

// What has been spent of a cost. Ties, as in time on a network that takes none, go to fewer
// iterations.
double spent_of(const CostColumn& cost, const Progress& progress);

struct Audition {
  Status status = Status::failed;
  bool cut = false;  // by the search, before any limit of the scenario's
  double first_error = 0;
  std::vector<Progress> curve;  // ever more thinly, up to the last iteration
  // Roughly its nanoseconds of processor time, from counts that are the same on every machine.
  double effort = 0;

  const Progress& last() const { return curve.back(); }
  // In iterations, and at least 1.
  double length() const {
    return static_cast<double>(std::max<std::int64_t>(last().iterations, 1));
  }
  bool reached() const { return status == Status::converged; }
  bool broke() const { return status == Status::failed || status == Status::diverged; }
  // The mean over the last eighth, which a lucky dip does not decide.
  double late_error() const;
  // The first low, from iteration `first` on, from which the error rises by more than this factor.
  const Progress* first_dip(double rise, std::int64_t first = 0) const;
  // What reaching `target` would cost at the rate of the second half. May be infinite.
  double projected(const CostColumn& cost, double target) const;
  // The same at the mean rate down to its lowest error: less apt, but steadier where errors swing.
  double prorated(const CostColumn& cost, double target) const;
};

class Auditions {
 public:
  // Whether a run that has come this far is of no more use.
  using Enough = std::function<bool(const Audition&)>;

  // The experiment, whose settings are still open, must outlive this. `on_run` is called before
  // each new run.
  Auditions(const Experiment& experiment, Network network, const RunOptions& options,
            std::function<void()> on_run);

  const StopRule& stop() const { return options_.stop; }
  double effort() const { return effort_; }  // of all runs so far
  // Every run, by its settings and repetition.
  const auto& runs() const { return runs_; }

  // Runs for at most `horizon` iterations, unless a kept run has gone far enough. Repetitions count
  // from 1. The result stays in place, and changes only if the same run is taken further.
  const Audition& run(const Value& settings, int repetition, std::int64_t horizon,
                      const Enough& enough = {});

 private:
  double effort_of(const Progress& progress) const;

  const Experiment& experiment_;
  Network network_;
  RunOptions options_;
  std::function<void()> on_run_;
  double effort_ = 0;
  std::map<std::pair<std::string, int>, Audition> runs_;
};

}  // namespace consensim
