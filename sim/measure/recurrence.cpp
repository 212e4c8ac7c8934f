#include <algorithm>
#include <span>

#include <consensim/sim/measure/recurrence.hpp>

namespace consensim {

std::int64_t Recurrence::period(States states, std::int64_t iteration) {
  const std::span<const double> current(states.data, nodes_ * states.stride);
  if (std::ranges::equal(current, previous_)) return 1;
  previous_.assign(current.begin(), current.end());
  last_change_ = iteration;
  if (previous_ == landmark_) return iteration - landmark_iteration_;
  if (iteration >= 2 * landmark_iteration_) {
    landmark_ = previous_;
    landmark_iteration_ = iteration;
  }
  return 0;
}

}  // namespace consensim
