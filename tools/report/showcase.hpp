// The one trial that a study records node by node.
#pragma once

#include <filesystem>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/report/runs.hpp>

namespace consensim::report {

// Gives {nodes, edges, graph, runs}, or null if the file is absent, as it is from most shards.
//
// A run is {method, messages, broadcasts}, the last two by node. One in which nodes chose when to
// send also has `spans`, a list of [node, first iteration, last iteration], and `through`, the
// last iteration that they cover.
Value read_showcase(const std::filesystem::path& path, const Runs& runs, Notes& omitted);

}  // namespace consensim::report
