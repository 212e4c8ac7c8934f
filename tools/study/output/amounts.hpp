// Counts, costs and ratios as people read them.
#pragma once

#include <string>
#include <vector>

#include <consensim/core/data/quoting.hpp>
#include <consensim/sim/model/cost_columns.hpp>

namespace consensim {

// "12,345"
std::string with_commas(std::int64_t count);
// "1 run" or "12,345 runs"
std::string counted(std::int64_t count, std::string_view noun);

// These take an amount in the unit of the result files. "4.56 Mbit"
std::string amount_text(const CostColumn& cost, double amount);
// "4,560,000 bits"
std::string budget_text(const CostColumn& cost, double most);

// "88.6%", for the share of rows that a model gets wrong.
std::string accuracy_text(double error);

// Three digits, or three decimals where those would hide that it differs from 1.
std::string ratio_text(double ratio);

// The names at these places: "a, b and c", or "a, b, c and 2 more"
std::string few_of(const auto& places, const std::vector<std::string>& names) {
  // A fourth name is no longer than "1 more".
  return list_first(places.size() > 4 ? 3 : 4, places.size(),
                    [&](std::size_t i) { return names[places[i]]; });
}

}  // namespace consensim
