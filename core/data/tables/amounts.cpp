#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/units.hpp>

namespace consensim {

AmountReader::AmountReader(const Settings& settings, Quantity quantity)
    : quantity_(quantity),
      unit_key_(settings.place().empty() ? "\"unit\"" : settings.place() + ".unit") {
  if (!settings.has("unit")) return;
  try {
    unit_ = size_of(settings["unit"].text());
  } catch (const InputError& error) {
    throw InputError(settings["unit"].place(), error.what());
  }
}

double AmountReader::size_of(std::string_view unit) const {
  if (quantity_ == Quantity::speed) return flops_per_second_in(unit);
  return quantity_ == Quantity::rate ? bits_per_second_in(unit) : nanoseconds_in(unit);
}

double AmountReader::convert(double number, std::string_view own_unit) const {
  const auto refuse = [](const std::string& cause) { throw InputError("", cause); };
  if (own_unit.empty() && !unit_ && number != 0) refuse("it has no unit; set " + unit_key_);
  const double amount = number * (own_unit.empty() ? unit_.value_or(1) : size_of(own_unit));
  if (quantity_ != Quantity::duration) {
    return require_above_zero(amount, quantity_ == Quantity::rate ? "rate" : "speed");
  }
  if (amount < 0)
    refuse("a duration cannot be negative; leave the value out if it was not measured");
  require_on_clock(amount);
  return amount;
}

std::optional<double> AmountReader::read(std::string_view cell, NumberReader& numbers,
                                         std::int64_t line) const {
  cell = trim(cell);
  const std::size_t unit_start = cell.find_last_of("0123456789.") + 1;
  const std::string_view own_unit = trim(cell.substr(unit_start));
  const std::optional<double> number = numbers.read(trim(cell.substr(0, unit_start)), line);
  if (!number && is_missing(cell)) return std::nullopt;
  if (!number || (quantity_ == Quantity::number && !own_unit.empty())) {
    throw InputError("", not_a_number(cell));
  }
  if (quantity_ == Quantity::number) return number;
  try {
    return convert(*number, own_unit);
  } catch (const InputError& error) {
    throw InputError("", fmt::format("{} is not allowed; {}", in_quotes(cell), error.what()));
  }
}

}  // namespace consensim
