// What a run can cost, declared once. Budgets, the tuner, the result files, the terminal and the
// report all read this list.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include <consensim/sim/result.hpp>

namespace consensim {

struct CostColumn {
  enum class Unit { count, bits, nanoseconds, flops };

  std::string_view name;  // as a scenario spells it
  Unit unit;
  // What a run has spent so far. It never falls.
  std::int64_t (*of)(const Progress&);
};

inline constexpr auto cost_columns = std::to_array<CostColumn>({
    {"iterations", CostColumn::Unit::count, [](const Progress& p) { return p.iterations; }},
    {"broadcasts", CostColumn::Unit::count, [](const Progress& p) { return p.traffic.broadcasts; }},
    {"messages", CostColumn::Unit::count, [](const Progress& p) { return p.traffic.messages; }},
    {"bits", CostColumn::Unit::bits, [](const Progress& p) { return p.traffic.bits; }},
    {"time", CostColumn::Unit::nanoseconds, [](const Progress& p) { return p.time; }},
    {"gradient_rows", CostColumn::Unit::count,
     [](const Progress& p) { return p.work.gradient_rows; }},
    {"solves", CostColumn::Unit::count, [](const Progress& p) { return p.work.solves; }},
    {"flops", CostColumn::Unit::flops, [](const Progress& p) { return p.work.flops; }},
});

// `name` must be in the list.
constexpr const CostColumn& cost_column(std::string_view name) {
  return *std::ranges::find(cost_columns, name, &CostColumn::name);
}

// The most that a run may spend of one cost.
struct Budget {
  const CostColumn* cost = nullptr;
  std::int64_t most = 0;

  bool exceeded_by(const Progress& progress) const { return cost->of(progress) > most; }
};

}  // namespace consensim
