// Whether a method can run on a problem, a graph and a network, and what it suffers from there.
#pragma once

#include <string>

#include <consensim/sim/model/setup.hpp>

namespace consensim {

// Why the method cannot run on this problem, graph or network, as the end of a sentence that starts
// with its name: "needs smooth costs". Empty when it can.
std::string objection(const Method& method, const Settings& settings, const Problem& problem);
std::string objection(const Method& method, const Network& network);
std::string objection(const Method& method, const Settings& settings, const Topology& topology,
                      const Network& network);

// For methods that update all nodes in one call, as those in Python do: where the engine would call
// nodes one at a time.
std::string objection_to_mode(const Method& method, const Network& network,
                              const RunOptions& options);

// What the method can run under, but is known to suffer from.
Notes warnings_about(const Method& method, const Network& network);

// Refuses settings that name nodes, links or weights which the graph lacks, such as a listed walk.
void check_fit(const Method& method, const Settings& settings, const Topology& topology);

}  // namespace consensim
