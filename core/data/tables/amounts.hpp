// Durations, rates and speeds in a file, in a unit that the scenario gives or that each value
// carries.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/numbers/distribution.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

class AmountReader {
 public:
  // The unit is settings["unit"], if it is there.
  AmountReader(const Settings& settings, Quantity quantity);
  // Durations, in a unit of this many nanoseconds.
  explicit AmountReader(double unit) : quantity_(Quantity::duration), unit_(unit) {}

  std::optional<double> unit() const { return unit_; }

  // Nanoseconds, bits or flops a second, or a plain number; nothing for a missing cell. Throws an
  // InputError without a place.
  std::optional<double> read(std::string_view cell, NumberReader& numbers, std::int64_t line) const;

 private:
  double size_of(std::string_view unit) const;
  double convert(double number, std::string_view own_unit) const;

  Quantity quantity_;
  std::optional<double> unit_;
  std::string unit_key_;
};

}  // namespace consensim
