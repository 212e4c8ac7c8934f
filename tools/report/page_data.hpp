// Everything that the page shows, gathered from a result folder.
#pragma once

#include <filesystem>

#include <consensim/core/settings/value.hpp>

namespace consensim::report {

// Gives {name, target, metric, topology, scenario, runs, methods, keys, points, curves, showcase,
// notes, omitted}. A sweep key is {path, values}, and also {numbers, unit} if all its values are
// numbers, durations or rates. `omitted` says in sentences what did not fit.
Value page_data(const std::filesystem::path& folder);

}  // namespace consensim::report
