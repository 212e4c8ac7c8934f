// The ways to measure a run's estimates X, declared once. m is their mean, X* the optimum at every
// node, and F the sum of the costs.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace consensim {

enum class Metric {
  relative_squared,
  relative,
  rms,
  max,
  objective_gap,
  objective,
  gradient_norm,
  test_error,
  consensus,
  node_test_error,
  worst_test_error
};

struct MetricInfo {
  Metric metric;
  std::string_view name;  // as scenarios and result files spell it
  std::string_view meaning;
  bool needs_optimum = false;
  bool is_of_mean = false;  // it depends on m alone, and may be dear
  // For those: the nodes' own models are well short of a target if they exceed it by this share.
  double slack = 0;

  // Whether it scores each node's own model on the test rows, and whether it scores any there.
  constexpr bool is_of_nodes() const {
    return metric == Metric::node_test_error || metric == Metric::worst_test_error;
  }
  constexpr bool is_of_test_rows() const { return metric == Metric::test_error || is_of_nodes(); }
  // These need the minimiser itself, and so one that is unique.
  constexpr bool is_distance() const { return needs_optimum && !is_of_mean; }
};

inline constexpr auto metric_table = std::to_array<MetricInfo>({
    {Metric::relative_squared, "relative_squared", "|X - X*|^2 / |X*|^2", true},
    {Metric::relative, "relative", "its root", true},
    {Metric::rms, "rms", "|X - X*| / sqrt(nodes)", true},
    {Metric::max, "max", "the worst node's distance", true},
    {Metric::objective_gap, "objective_gap", "F(m) less the least possible", true, true, 9},
    {Metric::objective, "objective", "F(m)", false, true, 0.05},
    {Metric::gradient_norm, "gradient_norm", "|grad F(m)|^2 over its value at the start", false,
     true, 9},
    {Metric::test_error, "test_error",
     "the share of test rows that m gets wrong, or their mean squared error", false, true, 0.2},
    {Metric::consensus, "consensus", "|X - m|^2 / nodes"},
    {Metric::node_test_error, "node_test_error",
     "the mean, over the nodes that are up, of the test error of each one's own model"},
    {Metric::worst_test_error, "worst_test_error", "the largest of those"},
});

constexpr const MetricInfo& info_of(Metric metric) {
  return metric_table[static_cast<std::size_t>(metric)];
}

// `name` must be in the table.
constexpr Metric metric_named(std::string_view name) {
  return std::ranges::find(metric_table, name, &MetricInfo::name)->metric;
}

}  // namespace consensim
