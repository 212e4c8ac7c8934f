// Summaries of a sample, with 95% intervals.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace consensim {

// A value and its 95% interval, which takes at least two observations.
struct Estimate {
  double value = 0;
  std::optional<double> low, high;
};

// `values` must not be empty or hold NaN.
double median(std::vector<double> values);

// The ends of `sorted` once a quarter of its values, rounded down, is left out at each side.
std::pair<double, double> middle_half(const std::vector<double>& sorted);

// The mean, with Student's t interval. `values` must not be empty.
Estimate mean_interval(std::span<const double> values);

// The geometric mean of a[i] / b[i], with the t interval of its logarithm. Two zeros have the
// ratio 1. Gives nothing if there are no pairs, or if only one side of some pair is zero.
std::optional<Estimate> paired_ratio(std::span<const double> a, std::span<const double> b);

}  // namespace consensim
