#include <algorithm>
#include <cmath>

#include <boost/math/distributions/students_t.hpp>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/statistics.hpp>

namespace consensim {
namespace {

// How many standard errors a 95% interval reaches to each side.
double t_factor(double degrees_of_freedom) {
  // Boost would work in long double, whose width depends on the processor.
  using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return quantile(boost::math::students_t_distribution<double, Policy>(degrees_of_freedom), 0.975);
}

}  // namespace

double median(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  if (values.size() % 2 == 1) return *middle;
  return *std::max_element(values.begin(), middle) / 2 + *middle / 2;
}

std::pair<double, double> middle_half(const std::vector<double>& sorted) {
  const std::size_t outside = sorted.size() / 4;
  return {sorted[outside], sorted[sorted.size() - 1 - outside]};
}

Estimate mean_interval(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  // Measuring from the first value makes the mean of equal values exact, and their spread zero.
  double offset = 0;
  for (const double value : values) offset += value - values.front();
  const double mean = values.front() + offset / count;
  if (values.size() < 2) return {.value = mean};

  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  const double reach = t_factor(count - 1) * std::sqrt(squares / (count - 1) / count);
  return {mean, mean - reach, mean + reach};
}

std::optional<Estimate> paired_ratio(std::span<const double> a, std::span<const double> b) {
  if (a.empty()) return std::nullopt;
  std::vector<double> ratios;
  for (std::size_t i = 0; i < a.size(); ++i) {
    ratios.push_back(a[i] == b[i] ? 1 : a[i] / b[i]);
    if (!std::isnormal(ratios.back()) || ratios.back() < 0) return std::nullopt;
  }
  const double first = ratios.front();
  for (double& ratio : ratios) ratio = math::log(ratio / first);
  const Estimate logarithm = mean_interval(ratios);
  const auto undo = [&](double value) { return first * math::exp(value); };
  if (!logarithm.low) return Estimate{.value = first};
  return Estimate{undo(logarithm.value), undo(*logarithm.low), undo(*logarithm.high)};
}

}  // namespace consensim
