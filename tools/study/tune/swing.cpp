#include <numeric>
#include <optional>

#include <consensim/core/numbers/math.hpp>
#include <consensim/study/tune/swing.hpp>

namespace consensim {
namespace {

// Whether a run at the pace of this dip would finish well before the run did.
bool is_promising(const Progress& dip, const Audition& run) {
  const double share =
      math::log(run.first_error / dip.error) / math::log(run.first_error / run.last().error);
  return share > 0.25 && static_cast<double>(dip.iterations) < 0.7 * share * run.length();
}

}  // namespace

void damp_swing(Search& search) {
  const Judge& judge = search.judge();
  const TuningSpace::Axis& axis = search.space().axes().front();
  const Progress* dip = judge.reached() ? judge.leader().first_dip(3) : nullptr;
  if (dip == nullptr || !is_promising(*dip, judge.leader())) return;
  const auto rebounds = [first = dip->iterations / 2](const Audition& run) {
    return run.first_dip(1, first) != nullptr;
  };
  double low = search.best().front();
  std::optional<double> high;
  while (search.may_go_on() && (!high || *high - low > 0.005)) {
    const double next = high ? std::midpoint(low, *high) : low + 0.5;
    if (axis.value_at(next) == axis.value_at(low)) return;
    const Audition& run = search.probe({next}, rebounds);
    if (run.reached()) search.try_point({next});
    if (run.broke()) return;
    if (rebounds(run)) {
      low = next;
    } else {
      high = next;
    }
  }
}

}  // namespace consensim
