// What a run can cost, declared once. Budgets, the tuner, the result files, the terminal and the
// report all read this list.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/units.hpp>
#include <consensim/core/settings/value.hpp>
#include <consensim/sim/model/result.hpp>

namespace consensim {

struct CostColumn {
  struct Unit {
    std::string_view symbol;                        // empty for a plain count
    std::string (*format)(double ticks) = nullptr;  // or else three digits and the symbol
    std::string_view least = "Fewest";
    std::string_view more = "as many";
    double ticks = 1;  // `of` counts in these, such as nanoseconds to the second
    // Where a budget carries its unit, as in "5J": the type of its key, and how to read that.
    Type (*type)() = nullptr;
    double (*parse)(std::string_view text) = nullptr;
  };
  // The report shows one cost of each group at a time.
  enum class Group { none, traffic, work };

  std::string_view name;    // as a scenario spells it
  std::string_view column;  // as result files do
  std::string_view noun;    // in a sentence, or over a narrow column
  std::string_view title;   // of an axis
  Unit unit;
  Group group = Group::none;
  bool budget = false;         // `stop` has a key of this name that makes a Budget
  bool worst_node = false;     // it is the most that one node spent, and not the sum
  bool follows_clock = false;  // it changes with how long things take
  // Whether a scenario's `network` has this cost. Without the function, every one does.
  bool (*priced)(const Value& network) = nullptr;
  // One of these gives what a run has spent so far, which never falls.
  std::int64_t (*whole)(const Progress&) = nullptr;
  double (*real)(const Progress&) = nullptr;

  double of(const Progress& p) const { return real ? real(p) : static_cast<double>(whole(p)); }
  // What `stop` holds under its name, in the unit of the result files.
  double budget_in(const Value& most) const {
    return most.is_text() ? unit.parse(most.text()) : most.number();
  }
  constexpr bool is_work() const { return group == Group::work; }
  // Runs may then have none of it, and are not ranked on it.
  constexpr bool is_optional() const { return is_work() || priced != nullptr; }
};

inline constexpr CostColumn::Unit joules{.symbol = "J",
                                         .format = format_energy,
                                         .least = "Least",
                                         .more = "as much",
                                         .type = types::positive_energy,
                                         .parse = parse_energy};

// A radio brings its watts.
inline bool prices_energy(const Value& network) {
  return !network["energy"].is_null() || !network["radio"].is_null();
}

inline bool has_packets(const Value& network) {
  return network["transport"]["type"] == Value("tcp");
}

// A new cost goes last, as its columns in the result files must.
inline constexpr auto cost_columns = std::to_array<CostColumn>({
    {.name = "iterations",
     .column = "iterations",
     .noun = "iterations",
     .title = "Iterations",
     .whole = [](const Progress& p) { return p.iterations; }},
    {.name = "broadcasts",
     .column = "broadcasts",
     .noun = "broadcasts",
     .title = "Broadcasts",
     .group = CostColumn::Group::traffic,
     .whole = [](const Progress& p) { return p.traffic.broadcasts; }},
    {.name = "messages",
     .column = "messages",
     .noun = "messages",
     .title = "Messages",
     .group = CostColumn::Group::traffic,
     .budget = true,
     .whole = [](const Progress& p) { return p.traffic.messages; }},
    {.name = "bits",
     .column = "bits",
     .noun = "bits",
     .title = "Bits sent",
     .unit = {"bit", format_bits},
     .budget = true,
     .whole = [](const Progress& p) { return p.traffic.bits; }},
    {.name = "time",
     .column = "time_s",
     .noun = "time",
     .title = "Simulated time",
     .unit = {"s", format_duration, "Shortest", "as long", 1e9},
     .follows_clock = true,
     .whole = [](const Progress& p) { return p.time; }},
    {.name = "gradient_rows",
     .column = "gradient_rows",
     .noun = "gradient rows",
     .title = "Gradient rows",
     .group = CostColumn::Group::work,
     .budget = true,
     .whole = [](const Progress& p) { return p.work.gradient_rows; }},
    {.name = "solves",
     .column = "solves",
     .noun = "solves",
     .title = "Solves",
     .group = CostColumn::Group::work,
     .whole = [](const Progress& p) { return p.work.solves; }},
    {.name = "flops",
     .column = "flops",
     .noun = "flops",
     .title = "Flops",
     .unit = {"flop", format_flops},
     .group = CostColumn::Group::work,
     .budget = true,
     .whole = [](const Progress& p) { return p.work.flops; }},
    {.name = "energy",
     .column = "energy_j",
     .noun = "energy",
     .title = "Energy of all nodes",
     .unit = joules,
     .budget = true,
     .follows_clock = true,
     .priced = prices_energy,
     .real = [](const Progress& p) { return p.energy; }},
    {.name = "node_energy",
     .column = "node_energy_j",
     .noun = "node energy",
     .title = "Most energy of one node",
     .unit = joules,
     .budget = true,
     .worst_node = true,
     .follows_clock = true,
     .priced = prices_energy,
     .real = [](const Progress& p) { return p.node_energy; }},
    {.name = "wire_bits",
     .column = "wire_bits",
     .noun = "wire bits",
     .title = "Bits of all packets",
     .unit = {"bit", format_bits},
     .budget = true,
     .follows_clock = true,
     .priced = has_packets,
     .whole = [](const Progress& p) { return p.wire_bits; }},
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
  const CostColumn* cost;
  double most;

  Budget(const CostColumn* of, auto amount) : cost(of), most(static_cast<double>(amount)) {}
  bool exceeded_by(const Progress& progress) const { return cost->of(progress) > most; }
};

}  // namespace consensim
