// What a run is asked to do.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include <consensim/core/numbers/random.hpp>
#include <consensim/core/time.hpp>
#include <consensim/sim/model/cost_columns.hpp>
#include <consensim/sim/model/metrics.hpp>
#include <consensim/sim/model/result.hpp>

namespace consensim {

inline constexpr std::int64_t unlimited = std::numeric_limits<std::int64_t>::max();

struct StopRule {
  double error = 1e-8;  // 0 means never
  Metric metric = Metric::relative_squared;
  // By default 100,000 updates of each node: that many rounds, or that many visits times the nodes.
  std::optional<std::int64_t> iterations;
  // The result is that of the last iteration to end by this time.
  Time time = never;
  // The result is that of the last iteration within all of these.
  std::vector<Budget> budgets;
  std::int64_t every = 1;  // iterations from one test of the error to the next
  // Tests in a row that must meet the target. By default 1, or 5 where gradients are sampled.
  std::optional<std::int64_t> hold;
};

struct Recording {
  int points = 200;  // most rows of the trace; at least 2
  bool estimates = false;
  bool nodes = false;              // each node's traffic
  std::int64_t transmissions = 0;  // how many broadcasts to list, from the first on
  std::int64_t events = 0;         // how many spans of the timeline to keep, from the first on
  bool node_work = false;          // each node's work; needs `nodes`
  std::vector<Metric> metrics;     // besides the error, for the trace and the last iteration
  bool scores_nodes = false;       // where the target is met by the mean of their models

  bool by_node() const { return nodes || transmissions > 0; }
};

// All that a run measures.
inline std::vector<Metric> metrics_of(const StopRule& stop, const Recording& record) {
  std::vector<Metric> all = record.metrics;
  all.push_back(stop.metric);
  return all;
}

enum class Engine {
  automatic,  // the fast route where it applies
  events
};

struct RunOptions {
  StopRule stop;
  Recording record;
  Engine engine = Engine::automatic;
  // Fixed properties of links and nodes are drawn from children of `trial`.
  Stream trial;
  // Delays, losses, compute times, walks and the method's own draws change with this. Reported runs
  // use 0, and tuning uses others.
  std::uint64_t repetition = 0;
  // Whether a run with a limit or a budget goes on to it, even once lost messages have left its
  // nodes agreed on a wrong point.
  bool goes_on_to_limits = true;
  // Once this is true the run throws Interrupted.
  const std::atomic<bool>* interrupt = nullptr;
  // Sees the run at its first test, and returns the iteration from which on to see it next.
  // Returning 0 ends the run as `iteration_limit`.
  std::function<std::int64_t(const Progress&)> watch;
  // How many threads the run may use just now, its own among them, or one if this is unset. The
  // run's own thread asks now and then. No result depends on the answers.
  std::function<int()> threads;
};

struct Interrupted {};

}  // namespace consensim
