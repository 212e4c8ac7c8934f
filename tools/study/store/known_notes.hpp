// The notes on a run that the terminal and the report treat apart. runs.csv has only their words.
#pragma once

#include <string_view>

namespace consensim::known_notes {

inline constexpr std::string_view unsettled =
    "the search had to stop before it settled; raise tune.effort";
inline constexpr std::string_view target_out_of_reach =
    "no parameters that were tried reach the target; these gave the smallest final error";
inline constexpr std::string_view target_beyond_budget =
    "no parameters that were tried reach the target within the budget; these gave the smallest "
    "final error";
// It goes on to name a parameter.
inline constexpr std::string_view hidden_bias_start = "loss biases or upsets this method";

}  // namespace consensim::known_notes
