// Statistics for seeded tests.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

namespace consensim::testing {

using Sample = std::vector<double>;

inline double mean_of(const Sample& sample) {
  return std::accumulate(sample.begin(), sample.end(), 0.0) / static_cast<double>(sample.size());
}

inline double covariance_of(const Sample& a, const Sample& b) {
  const double mean_a = mean_of(a);
  const double mean_b = mean_of(b);
  double total = 0;
  for (std::size_t i = 0; i < a.size(); ++i) total += (a[i] - mean_a) * (b[i] - mean_b);
  return total / static_cast<double>(a.size() - 1);
}

inline double variance_of(const Sample& sample) { return covariance_of(sample, sample); }

// How many standard errors the mean is from `expected`.
inline double mean_score(const Sample& sample, double expected) {
  return std::abs(mean_of(sample) - expected) /
         std::sqrt(variance_of(sample) / static_cast<double>(sample.size()));
}

// How many standard errors the correlation is from 0.
inline double correlation_score(const Sample& a, const Sample& b) {
  return std::abs(covariance_of(a, b)) /
         std::sqrt(variance_of(a) * variance_of(b) / static_cast<double>(a.size()));
}

// The Kolmogorov-Smirnov statistic times the root of the size. A sample from `law` exceeds
// `fit_limit` once in 10,000 times.
inline double fit_score(Sample sample, const std::function<double(double)>& law) {
  std::ranges::sort(sample);
  const auto size = static_cast<double>(sample.size());
  double worst = 0;
  double below = 0;
  for (const double value : sample) {
    const double share = law(value);
    worst = std::max({worst, share - below / size, (below + 1) / size - share});
    ++below;
  }
  return worst * std::sqrt(size);
}

inline constexpr double fit_limit = 2.23;
// A normal score exceeds this once in 16,000 times.
inline constexpr double score_limit = 4;

}  // namespace consensim::testing
