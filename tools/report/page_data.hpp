// Everything that the page shows, gathered from a result folder.
#pragma once

#include <filesystem>

#include <consensim/core/settings/value.hpp>

namespace consensim::report {

// Gives {name, target, metric, topology, scenario, runs, partial, methods, costs, keys, points,
// curves, showcase, caveats, notes, omitted}. A cost is {id, key, noun, name}, and where it has
// them {unit, group, budget}. A sweep key is {path, values}, and also {numbers, unit} if all its
// values are numbers, durations, rates or speeds. `omitted` says in sentences what did not fit.
Value page_data(const std::filesystem::path& folder);

}  // namespace consensim::report
