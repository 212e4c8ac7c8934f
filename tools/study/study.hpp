// A study from its scenario to its result files. The command line and the library both take these
// steps, in this order:
//
//   Study study(Scenario(file, catalogue), catalogue);
//   const Notes warnings = study.check();
//   ResultFolder folder(path);
//   study.run(folder, {.jobs = 4}, interrupt);
//   const Outcome outcome = study.write(folder);
#pragma once

#include <atomic>

#include <consensim/study/output/result_files.hpp>
#include <consensim/study/plan/instance_cache.hpp>
#include <consensim/study/plan/plan.hpp>
#include <consensim/study/run/workers.hpp>

namespace consensim {

class Study {
 public:
  // Reads the input files and makes the plan. The catalogue must outlive the study.
  Study(Scenario scenario, const Catalogue& catalogue, Engine engine = Engine::automatic);
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;

  const Scenario& scenario() const { return scenario_; }
  const Plan& plan() const { return plan_; }

  // Refuses what could not run, and returns warnings.
  Notes check();
  // Right after `check`: how long the study would take, with the reading and checking so far.
  std::optional<double> rough_seconds(int jobs);
  // Does the runs that the folder's journal lacks, as `run_pending` describes.
  RunCounts run(ResultFolder& folder, const Workers& workers, std::atomic<bool>& interrupt);
  // The folder's journal must hold every run.
  Outcome write(ResultFolder& folder) const;

  // Does one run, and keeps it nowhere.
  RunRecord run_one(RunIndex index);

 private:
  const WallClock::time_point begun_ = WallClock::now();
  const Scenario scenario_;
  Plan plan_;
  InstanceCache instances_;  // so that the runs use what the checks have made
};

}  // namespace consensim
