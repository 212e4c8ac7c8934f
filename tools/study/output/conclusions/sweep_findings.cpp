#include <algorithm>
#include <bit>

#include <fmt/format.h>

#include <consensim/study/output/conclusions/sweep_findings.hpp>

namespace consensim {

void BestPoint::offer(const Entry& entry) {
  if (equals == 0 || entry.amount < least.amount) {
    if (equals > 0) next = least;
    least = entry;
    equals = 1;
  } else if (entry.amount == least.amount) {
    ++equals;
  } else if (!next || entry.amount < next->amount) {
    next = entry;
  }
}

void BestPoints::add(std::int64_t point, Methods methods, const std::optional<Verdict>& on_error) {
  for (std::size_t i = 0; i < methods.size(); ++i) {
    const MethodTrials& own = methods[i];
    const auto offer = [&](std::size_t measure) {
      const BestPoint::Entry entry{point, own.method, median_on(measure, own)};
      by_method[own.method][measure].offer(entry);
      of_all[measure].offer(entry);
    };
    for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
      if (own.fair_on(cost).is_ranked_on(cost)) offer(cost);
    }
    if (on_error && std::ranges::count(on_error->ranking, i) > 0) offer(final_error);
  }
}

void IdleSweeps::add_run(std::int64_t point, const RunRecord& record) {
  if (scenario_.points() == 1) return;
  results_.resize(scenario_.points());
  Digest& all = results_[point];
  const Progress& last = record.result.last;
  all = combine({all, Digest{static_cast<std::uint64_t>(record.result.status),
                             std::bit_cast<std::uint64_t>(last.error)}});
  for (const CostColumn& cost : cost_columns) {
    all = combine({all, Digest{std::bit_cast<std::uint64_t>(cost.of(last))}});
  }
}

Notes IdleSweeps::warnings() const {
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
