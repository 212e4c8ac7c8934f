// The pilot runs that a search makes of its candidates.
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

struct Pilot {
  Status status = Status::iteration_limit;
  bool cut = false;  // by the search, before any limit of the scenario's
  double first_error = 0;
  std::vector<Progress> curve;  // ever more thinly, up to the last iteration
  double effort = 0;            // in operations, from counts that are the same on every machine

  const Progress& last() const { return curve.back(); }
  // In iterations, and at least 1.
  double length() const { return std::max(static_cast<double>(last().iterations), 1.0); }
  bool reached() const { return status == Status::converged; }
  bool broke() const { return status == Status::failed || status == Status::diverged; }
  // Adds a row, and returns the iteration at which the next is due.
  std::int64_t add(const Progress& now);
  // The mean over the end of the run, which a lucky dip does not decide.
  double late_error() const;
  // In iterations, as far as the curve shows.
  std::int64_t opening_silence() const;
  // Whether its second iteration changed nothing, because nothing was sent in the first.
  bool opens_idle() const;
  // Whether the error rises again from a low, once the run is under way, and does not blow up.
  bool rebounds() const;
  // What reaching `target` would cost at the rate of the second half. May be infinite.
  double projected(const CostColumn& cost, double target) const;
  // The same at the mean rate down to its lowest error: less apt, but steadier where errors swing.
  double prorated(const CostColumn& cost, double target) const;
};

// What a pilot says about the run that is being tuned.
enum class Fidelity { exact, surrogate, unrelated };

// Stands between a search and each of its runs. A search asks for the same runs in the same order
// every time, so this may answer from a record, or throw to break the search off.
using PilotHook =
    std::function<Pilot(const Value& settings, Fidelity, const std::function<Pilot()>& run)>;

// Makes and keeps the pilots on one problem and network.
class Testbed {
 public:
  // Whether a run that has come this far is of no more use.
  using Enough = std::function<bool(const Pilot&)>;

  // What the experiment refers to must outlive this. Its settings are the open ones.
  Testbed(const Experiment& experiment, Network network, RunOptions options, Fidelity fidelity,
          PilotHook hook);

  const Experiment& experiment() const { return experiment_; }
  // With no target, runs still end at the floor of rounding, where nothing more can be gained.
  double target() const { return options_.stop.error; }
  double effort() const { return effort_; }  // of all runs so far
  // Every run, by its settings and draw.
  const auto& pilots() const { return pilots_; }

  // Runs for at most `horizon` iterations, unless a kept run has gone far enough. Draws count from
  // 1. The result stays in place, and changes only if the same run is taken further.
  const Pilot& run(const Value& settings, int draw, std::int64_t horizon,
                   const Enough& enough = {});

 private:
  Pilot simulate_until(const Value& settings, int draw, std::int64_t horizon,
                       const Enough& ends) const;

  Experiment experiment_;
  Network network_;
  RunOptions options_;
  Fidelity fidelity_;
  PilotHook hook_;
  double effort_ = 0;
  std::map<std::pair<std::string, int>, Pilot> pilots_;
};

}  // namespace consensim
