// How much memory a run takes, worked out from its method's layout before anything is made. Tests
// hold these estimates against measured peaks. They leave out the graph and the problem.
#pragma once

#include <consensim/sim/model/setup.hpp>

namespace consensim {

struct RunSize {
  double nodes = 0;
  double edges = 0;
  int dimension = 0;
};

// Nodes that run far ahead of others, and queues that build up, need more. Both are watched during
// the run.
double run_bytes(const Method& method, const Network& network, const RunOptions& options,
                 RunSize size);

// The part of that which each network adds to a pass that many share: its clock and its result.
double observer_bytes(const Network& network, const Recording& record, RunSize size);

}  // namespace consensim
