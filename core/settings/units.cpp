#include <array>
#include <charconv>
#include <cmath>
#include <span>

#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/settings/units.hpp>

namespace consensim {
namespace {

struct Unit {
  std::string_view name;
  double size;
};

// Both the micro sign and the Greek letter mu are typed for microseconds.
constexpr auto time_units = std::to_array<Unit>({{"ns", 1},
                                                 {"us", 1e3},
                                                 {"\u00b5s", 1e3},
                                                 {"\u03bcs", 1e3},
                                                 {"ms", 1e6},
                                                 {"s", 1e9},
                                                 {"min", 60e9},
                                                 {"h", 3600e9}});
constexpr auto speed_prefixes =
    std::to_array<Unit>({{"", 1}, {"k", 1e3}, {"m", 1e6}, {"g", 1e9}, {"t", 1e12}, {"p", 1e15}});
constexpr auto rate_prefixes = std::span(speed_prefixes).first<5>();
constexpr auto exact_prefixes = std::to_array<Unit>({{"p", 1e-12},
                                                     {"n", 1e-9},
                                                     {"u", 1e-6},
                                                     {"\u00b5", 1e-6},
                                                     {"\u03bc", 1e-6},
                                                     {"m", 1e-3},
                                                     {"", 1},
                                                     {"k", 1e3},
                                                     {"M", 1e6}});
constexpr std::string_view rate_unit_names = "bps, kbps, Mbps or Gbps";

[[noreturn]] void refuse(const std::string& cause) { throw InputError("", cause); }

struct Measure {
  long double amount;  // wide enough for every 64-bit count of nanoseconds
  std::string_view unit;
};

Measure split_measure(std::string_view text, std::string_view example) {
  text = trim(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  long double amount = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), amount);
  if (failure != std::errc() || !std::isfinite(amount)) {
    refuse(fmt::format("write a number and a unit, such as \"{}\"", example));
  }
  const std::string_view unit = trim(text.substr(end - text.data()));
  if (unit.starts_with(',')) {
    refuse("a comma is ambiguous here: write decimals with a point, and thousands without a mark");
  }
  if (unit.empty() && amount != 0) refuse(fmt::format("it needs a unit, as in \"{}\"", example));
  if (amount < 0) refuse("it cannot be negative");
  return {amount, unit};
}

// In one of `bases`, after a prefix whose letter case tells milli from mega.
double parse_prefixed(std::string_view text, std::span<const Unit> bases, std::string_view example,
                      std::string_view expected) {
  const auto [amount, unit] = split_measure(text, example);
  if (unit.empty()) return 0;
  for (const Unit& prefix : exact_prefixes) {
    for (const Unit& base : bases) {
      if (!unit.starts_with(prefix.name) || unit.substr(prefix.name.size()) != base.name) continue;
      const auto value = static_cast<double>(amount * prefix.size * base.size);
      if (value > 1e30) refuse(fmt::format("it is above 1e30 {}", bases.front().name));
      return value;
    }
  }
  refuse(fmt::format("\"{}\" is not a unit of {}", unit, expected));
}

std::string format_in(double amount, std::span<const Unit> units) {
  const Unit* fitting = &units.front();
  for (const Unit& unit : units) {
    if (amount >= 0.9995 * unit.size) fitting = &unit;
  }
  const double scaled = amount / fitting->size;
  const bool whole = scaled >= 99.95 || fitting == &units.front();
  return fmt::format("{:.{}f} {}", scaled, whole ? 0 : (scaled >= 9.995 ? 1 : 2), fitting->name);
}

}  // namespace

double nanoseconds_in(std::string_view unit) {
  for (const Unit& known : time_units) {
    if (same_name(trim(unit), known.name)) return known.size;
  }
  refuse(fmt::format("\"{}\" is not a unit of time; use ns, us, ms, s, min or h", unit));
}

double bits_per_second_in(std::string_view unit) {
  unit = trim(unit);
  for (const Unit& prefix : rate_prefixes) {
    if (!same_name(unit.substr(0, prefix.name.size()), prefix.name)) continue;
    const std::string_view rest = unit.substr(prefix.name.size());
    if (same_name(rest, "bit/s") || rest == "bps" || rest == "b/s") return prefix.size;
    if (same_name(rest, "bps") || same_name(rest, "b/s") || same_name(rest, "b")) {
      refuse(fmt::format("\"{}\" is ambiguous: it could mean bits or bytes a second; use {}", unit,
                         rate_unit_names));
    }
  }
  refuse(fmt::format("\"{}\" is not a unit of rate; use {}", unit, rate_unit_names));
}

double flops_per_second_in(std::string_view unit) {
  const std::string lowered = lower_case(trim(unit));
  for (const Unit& prefix : speed_prefixes) {
    if (!lowered.starts_with(prefix.name)) continue;
    const std::string_view rest = std::string_view(lowered).substr(prefix.name.size());
    if (rest == "flops" || rest == "flop/s" || rest == "flops/s") return prefix.size;
  }
  refuse(fmt::format(
      "\"{}\" is not a unit of speed; use FLOPS, kFLOPS, MFLOPS, GFLOPS, TFLOPS or PFLOPS", unit));
}

void require_on_clock(long double nanoseconds) {
  if (nanoseconds >= never) refuse("it is longer than the clock's 292 years");
}

double require_above_zero(double amount, std::string_view noun) {
  if (amount > 0 && std::isfinite(amount)) return amount;
  refuse(fmt::format("a {} must be above 0 and finite", noun));
}

Time parse_duration(std::string_view text) {
  const auto [amount, unit] = split_measure(text, "5ms");
  if (unit.empty()) return 0;
  const long double nanoseconds = std::floor(amount * nanoseconds_in(unit) + 0.5L);
  if (amount > 0 && nanoseconds == 0) refuse("it rounds to 0; the clock counts whole nanoseconds");
  require_on_clock(nanoseconds);
  return static_cast<Time>(nanoseconds);
}

double parse_fine_duration(std::string_view text) {
  const auto [amount, unit] = split_measure(text, "2us");
  const long double nanoseconds = unit.empty() ? 0 : amount * nanoseconds_in(unit);
  require_on_clock(nanoseconds);
  return static_cast<double>(nanoseconds);
}

double parse_speed(std::string_view text) {
  const auto [amount, unit] = split_measure(text, "5GFLOPS");
  const double speed = unit.empty() ? 0 : static_cast<double>(amount * flops_per_second_in(unit));
  return require_above_zero(speed, "speed");
}

double parse_rate(std::string_view text) {
  const auto [amount, unit] = split_measure(text, "10Mbps");
  const double rate = unit.empty() ? 0 : static_cast<double>(amount * bits_per_second_in(unit));
  return require_above_zero(rate, "rate");
}

double parse_energy(std::string_view text) {
  static constexpr auto bases = std::to_array<Unit>({{"J", 1}, {"Wh", 3600}});
  return parse_prefixed(text, bases, "50nJ", "energy; use pJ, nJ, uJ, mJ, J, kJ, mWh or Wh");
}

double parse_power(std::string_view text) {
  static constexpr auto bases = std::to_array<Unit>({{"W", 1}});
  return parse_prefixed(text, bases, "52.2mW", "power; use nW, uW, mW, W or kW");
}

double parse_bytes(std::string_view text) {
  static constexpr auto units = std::to_array<Unit>({{"B", 1},
                                                     {"kB", 1e3},
                                                     {"KB", 1e3},
                                                     {"MB", 1e6},
                                                     {"GB", 1e9},
                                                     {"KiB", 0x1p10},
                                                     {"MiB", 0x1p20},
                                                     {"GiB", 0x1p30}});
  const auto [amount, unit] = split_measure(text, "4MB");
  if (unit.empty()) return 0;
  for (const Unit& known : units) {
    if (unit == known.name) return static_cast<double>(amount * known.size);
  }
  refuse(fmt::format("\"{}\" is not a unit of bytes; use B, kB, MB, GB, KiB, MiB or GiB", unit));
}

double to_digits(double number, int digits) {
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.data(), text.data() + text.size(), number,
                                     std::chars_format::scientific, digits - 1);
  std::from_chars(text.data(), written.ptr, number);
  return number;
}

std::string format_seconds(Time time) {
  return fmt::format("{}.{:09}", time / 1'000'000'000, time % 1'000'000'000);
}

std::string format_duration(double nanoseconds) {
  if (nanoseconds == 0) return "0 s";
  static constexpr auto units = std::to_array<Unit>(
      {{"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}, {"min", 60e9}, {"h", 3600e9}});
  // Up to 999 seconds stay seconds, which compare more easily than a mix with minutes.
  return format_in(nanoseconds, std::span(units).first(nanoseconds < 999.5e9 ? 4 : 6));
}

std::string format_bits(double bits) {
  static constexpr auto units = std::to_array<Unit>(
      {{"bit", 1}, {"kbit", 1e3}, {"Mbit", 1e6}, {"Gbit", 1e9}, {"Tbit", 1e12}});
  return format_in(bits, units);
}

std::string format_energy(double joules) {
  if (joules == 0) return "0 J";
  static constexpr auto units = std::to_array<Unit>({{"pJ", 1e-12},
                                                     {"nJ", 1e-9},
                                                     {"uJ", 1e-6},
                                                     {"mJ", 1e-3},
                                                     {"J", 1},
                                                     {"kJ", 1e3},
                                                     {"MJ", 1e6}});
  return format_in(joules, units);
}

std::string format_flops(double flops) {
  static constexpr auto units = std::to_array<Unit>({{"flop", 1},
                                                     {"kflop", 1e3},
                                                     {"Mflop", 1e6},
                                                     {"Gflop", 1e9},
                                                     {"Tflop", 1e12},
                                                     {"Pflop", 1e15}});
  return format_in(flops, units);
}

}  // namespace consensim
