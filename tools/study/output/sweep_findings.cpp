#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include <consensim/study/output/sweep_findings.hpp>

namespace consensim {
namespace {

void offer(BestPoint& best, std::int64_t point, double amount) {
  if (best.equals == 0 || amount < best.amount) best = {point, amount, 0};
  if (amount == best.amount) ++best.equals;
}

}  // namespace

SweepFindings::SweepFindings(const Scenario& scenario)
    : scenario_(scenario), best_(scenario.algorithms()) {}

void SweepFindings::add_run(const RunRecord& record) {
  if (scenario_.points() == 1) return;
  const Progress& last = record.result.last;
  current_ = combine({current_, Digest{static_cast<std::uint64_t>(record.result.status),
                                       std::bit_cast<std::uint64_t>(last.error)}});
  for (const CostColumn& cost : cost_columns) {
    current_ = combine({current_, Digest{static_cast<std::uint64_t>(cost.of(last))}});
  }
}

void SweepFindings::add_point(const PointSummary& summary) {
  const std::int64_t point = std::ssize(results_);
  results_.push_back(current_);
  current_ = {};
  for (std::size_t algorithm = 0; algorithm < best_.size(); ++algorithm) {
    const Summary& own = summary.algorithms[algorithm];
    for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
      if (own.costs[cost].ranked)
        offer(best_[algorithm].costs[cost], point, *own.costs[cost].median);
    }
    if (summary.on_error && std::ranges::count(summary.on_error->ranking, algorithm) > 0) {
      offer(best_[algorithm].error, point, *own.error);
    }
  }
}

Notes SweepFindings::idle_keys() const {
  Notes notes;
  for (const Axis& axis : scenario_.axes()) {
    bool idle = axis.values.size() > 1;
    for (std::int64_t point = 0; idle && point < std::ssize(results_); ++point) {
      idle = results_[point] == results_[point - axis.index_at(point) * axis.stride];
    }
    if (!idle) continue;
    notes.push_back(fmt::format(
        "The sweep of {} changes nothing: all its values give the same results.", axis.path));
  }
  return notes;
}

}  // namespace consensim
