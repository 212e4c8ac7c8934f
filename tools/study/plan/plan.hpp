// A scenario with every sweep point checked and every input file read.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <consensim/core/problems/plan.hpp>
#include <consensim/sim/model/network.hpp>
#include <consensim/study/scenario/run_keys.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/digest.hpp>
#include <consensim/topologies/plan.hpp>

namespace consensim {

// Each part of a point has the digest of its settings and of the files that they name.
template <class T>
struct Part : T {
  Digest digest;
};

struct NetworkPlan : Network {
  // Shared by networks that differ only in how long things take.
  Digest family;
};

struct Algorithm {
  const Method* method = nullptr;
  Value settings;  // without the label
  std::string place;
  bool tuned = false;
};

struct Goal {
  StopRule stop;
  TuneRule tune;
};

// Points share the parts in which they do not differ.
struct SweepPoint {
  std::uint64_t seed = 0;
  std::shared_ptr<const Part<TopologyPlan>> topology;
  std::shared_ptr<const Part<ProblemPlan>> problem;
  std::shared_ptr<const Part<NetworkPlan>> network;
  std::shared_ptr<const Part<Goal>> goal;
  std::shared_ptr<const std::vector<Part<Algorithm>>> algorithms;
  double bytes = 0;  // the estimated memory of its largest run, with the problem
};

// The scenario and the catalogue must outlive it.
struct Plan {
  const Scenario& scenario;
  const Catalogue& catalogue;
  Engine engine = Engine::automatic;
  std::vector<SweepPoint> points;
  // By run. Runs with the same key have the same result, in this study or another.
  std::vector<Digest> keys;
  Digest digest;        // of all the keys, before `check_plan` has left any out
  Notes notes;          // each once
  Notes readings;       // how each input file was understood
  std::string caution;  // why the times should be doubted, if the checks have found so
  // What the checks took to make the first trial's random problems and find their optima. Each
  // later trial takes that again.
  double seconds_to_set_up = 0;
};

// Refuses all that can be seen to be wrong without making an instance. `check_plan` sees to the
// rest.
Plan make_plan(const Scenario& scenario, const Catalogue& catalogue,
               Engine engine = Engine::automatic);

// Adds the notes that are new.
void add_notes(Notes& notes, const Notes& more);

}  // namespace consensim
