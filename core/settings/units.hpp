// Durations, rates and other numbers, to and from text.
#pragma once

#include <string>
#include <string_view>

#include <consensim/core/time.hpp>

namespace consensim {

// Each of these throws an InputError without a place when the text is not what it should be.

// "5ms" or "1.5 s", to the nearest nanosecond. Refuses a negative duration, and a positive one
// that rounds to 0.
Time parse_duration(std::string_view text);
// The same without rounding, for a price that is multiplied first.
double parse_fine_duration(std::string_view text);
// "10Mbps" or "1 Mbit/s", in bits a second.
double parse_rate(std::string_view text);
// "5GFLOPS" or "5 Gflop/s", in flops a second.
double parse_speed(std::string_view text);
// "50nJ" or "2.5 Wh", in joules, and "52.2mW", in watts. Here the letter case counts.
double parse_energy(std::string_view text);
double parse_power(std::string_view text);
// "4MB" or "64 KiB", in bytes.
double parse_bytes(std::string_view text);
// The size of a unit: "ms" is 1e6 nanoseconds, "kbps" is 1e3 bits a second.
double nanoseconds_in(std::string_view unit);
double bits_per_second_in(std::string_view unit);
double flops_per_second_in(std::string_view unit);
// The bounds on a duration, and on a "rate" or "speed", which is returned.
void require_on_clock(long double nanoseconds);
double require_above_zero(double amount, std::string_view noun);

// The number that would be read back after printing it with this many significant digits.
double to_digits(double number, int digits);

// Seconds with all nine decimals.
std::string format_seconds(Time time);
// Three significant digits in a fitting unit: "12.3 ms", "4.56 Mbit", "7.89 Gflop".
std::string format_duration(double nanoseconds);
std::string format_bits(double bits);
std::string format_flops(double flops);
std::string format_energy(double joules);

}  // namespace consensim
