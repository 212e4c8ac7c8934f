// Everything that the page and Python show, gathered from a result folder.
#pragma once

#include <filesystem>

#include <consensim/core/settings/value.hpp>
#include <consensim/report/curves.hpp>

namespace consensim::report {

// Gives {name, target, metric, topology, scenario, runs, partial, answer, methods, costs, keys,
// points, best, curves, showcase, caveats, notes, omitted}. The answer is {sentence, measure, axis,
// budgets, atBudget, columns}, as in study/output/conclusions/answer.hpp but with the ids of costs,
// or `final`. A cost is {id, key, noun, name, best, more, unit, optional}, and its `group` if it
// has one. A sweep key is {path, values}, and also {numbers, unit} if all its values are numbers,
// durations, rates or speeds. `omitted` says in sentences what did not fit. `accuracy` says whether
// the curves' errors are to be shown as accuracies, and `hold` holds words that follow the target.
Value page_data(const std::filesystem::path& folder, const CurveForm& form = {});

}  // namespace consensim::report
