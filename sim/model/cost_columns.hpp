// What a run can cost, declared once. Budgets, the tuner, the result files, the terminal and the
// report all read this list.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include <consensim/sim/model/result.hpp>

namespace consensim {

struct CostColumn {
  enum class Unit { count, bits, nanoseconds, flops };
  // The report shows one cost of each group at a time.
  enum class Group { none, traffic, work };

  std::string_view name;    // as a scenario spells it
  std::string_view column;  // as result files do
  std::string_view noun;    // in a sentence, or over a narrow column
  std::string_view title;   // of an axis
  Unit unit = Unit::count;
  Group group = Group::none;
  bool budget = false;  // `stop` has a key of this name that makes a Budget
  // What a run has spent so far. It never falls.
  std::int64_t (*of)(const Progress&) = nullptr;

  // A method may do none of a kind of work, and is then not ranked on it.
  constexpr bool is_work() const { return group == Group::work; }
};

// A new cost goes last, as its columns in the result files must.
inline constexpr auto cost_columns = std::to_array<CostColumn>({
    {.name = "iterations",
     .column = "iterations",
     .noun = "iterations",
     .title = "Iterations",
     .of = [](const Progress& p) { return p.iterations; }},
    {.name = "broadcasts",
     .column = "broadcasts",
     .noun = "broadcasts",
     .title = "Broadcasts",
     .group = CostColumn::Group::traffic,
     .of = [](const Progress& p) { return p.traffic.broadcasts; }},
    {.name = "messages",
     .column = "messages",
     .noun = "messages",
     .title = "Messages",
     .group = CostColumn::Group::traffic,
     .budget = true,
     .of = [](const Progress& p) { return p.traffic.messages; }},
    {.name = "bits",
     .column = "bits",
     .noun = "bits",
     .title = "Bits sent",
     .unit = CostColumn::Unit::bits,
     .budget = true,
     .of = [](const Progress& p) { return p.traffic.bits; }},
    {.name = "time",
     .column = "time_s",
     .noun = "time",
     .title = "Simulated time",
     .unit = CostColumn::Unit::nanoseconds,
     .of = [](const Progress& p) { return p.time; }},
    {.name = "gradient_rows",
     .column = "gradient_rows",
     .noun = "gradient rows",
     .title = "Gradient rows",
     .group = CostColumn::Group::work,
     .budget = true,
     .of = [](const Progress& p) { return p.work.gradient_rows; }},
    {.name = "solves",
     .column = "solves",
     .noun = "solves",
     .title = "Solves",
     .group = CostColumn::Group::work,
     .of = [](const Progress& p) { return p.work.solves; }},
    {.name = "flops",
     .column = "flops",
     .noun = "flops",
     .title = "Flops",
     .unit = CostColumn::Unit::flops,
     .group = CostColumn::Group::work,
     .budget = true,
     .of = [](const Progress& p) { return p.work.flops; }},
});

// `name` must be in the list.
constexpr std::size_t cost_index(std::string_view name) {
  return std::ranges::find(cost_columns, name, &CostColumn::name) - cost_columns.begin();
}
constexpr const CostColumn& cost_column(std::string_view name) {
  return cost_columns[cost_index(name)];
}

// The most that a run may spend of one cost.
struct Budget {
  const CostColumn* cost = nullptr;
  std::int64_t most = 0;

  bool exceeded_by(const Progress& progress) const { return cost->of(progress) > most; }
};

}  // namespace consensim
