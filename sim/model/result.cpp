#include <array>

#include <consensim/sim/model/result.hpp>

namespace consensim {

std::string_view name_of(Status status) {
  constexpr auto names =
      std::to_array<std::string_view>({"converged", "iteration_limit", "time_limit", "diverged",
                                       "settled", "cycling", "stalled", "failed", "budget_limit"});
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace consensim
