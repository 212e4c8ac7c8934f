// What a run records beyond its costs: what the scenario asks for, and what the report shows.
#pragma once

#include <consensim/sim/simulate.hpp>
#include <consensim/study/store/record.hpp>
#include <consensim/topologies/topology.hpp>

namespace consensim {

// Asks for one more than each cap, which shows whether anything was left out.
Recording with_lookahead(Recording record);
// Adds what the report draws of a small graph.
Recording with_showcase(Recording record, const Topology& topology);

// Leaves in a record what is `wanted` of it, and what the report needs if the run is `shown`.
void trim_record(RunRecord& record, const Recording& wanted, const Topology& topology, bool shown);

}  // namespace consensim
