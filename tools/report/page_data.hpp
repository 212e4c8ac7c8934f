// Everything that the page and Python show, gathered from a result folder.
#pragma once

#include <filesystem>

#include <consensim/core/settings/value.hpp>
#include <consensim/report/curves.hpp>

namespace consensim::report {

// Gives an object with these members:
//   name, target, metric, topology, scenario   from scenario.json
//   runs, partial, methods   how many runs there are, whether the study goes on, and the labels
//   answer     an Answer, with its members in camel case and with ids for its measures
//   accuracy   whether the curves' errors are to be shown as accuracies
//   hold       words that follow the target
//   costs      each {id, key, noun, name, best, more, unit, optional}, and `group` if it has one
//   keys       of the sweep: each {path, values}, and also {numbers, unit} if all its values are
//              numbers, durations, rates or speeds
//   points, best, leads, briefs   see comparison.hpp
//   curves, showcase              see their headers
//   caveats, notes, omitted       sentences; the last say what did not fit
Value page_data(const std::filesystem::path& folder, const CurveForm& form = {});

}  // namespace consensim::report
