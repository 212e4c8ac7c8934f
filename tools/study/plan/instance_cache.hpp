// Makes graphs and problems, once for all the runs that share them.
#pragma once

#include <cstdint>
#include <memory>

#include <consensim/core/problems/problem.hpp>
#include <consensim/study/plan/plan.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

struct TrialInstance {
  std::shared_ptr<const Topology> topology;
  std::shared_ptr<const Problem> problem;
};

// Keeps what was used last, within a quarter of this process's share of the machine's memory. Safe
// for many threads.
class InstanceCache {
 public:
  InstanceCache();
  ~InstanceCache();

  // Throws what making them throws, to every caller.
  TrialInstance get(const SweepPoint& point, std::int64_t trial);

  // Lets go of what only earlier trials need.
  void forget_before(std::int64_t trial);

 private:
  class Shelf;
  std::unique_ptr<Shelf> shelf_;
};

}  // namespace consensim
