#include <algorithm>
#include <utility>

#include <consensim/study/output/conclusions/point_summary.hpp>

namespace consensim {

PointSummary::PointSummary(std::vector<MethodTrials> compared, const Value& stop)
    : methods(std::move(compared)), on_error(verdict_on_error(stop, methods)) {
  for (std::size_t cost = 0; cost < cost_columns.size(); ++cost) {
    verdicts[cost] = verdict_on_cost(cost, methods);
  }
}

std::optional<std::size_t> PointSummary::place_of(std::size_t algorithm) const {
  const auto own = std::ranges::find(methods, static_cast<int>(algorithm), &MethodTrials::method);
  return own != methods.end() ? std::optional<std::size_t>(own - methods.begin()) : std::nullopt;
}

std::vector<std::size_t> PointSummary::order(std::size_t cost) const {
  std::vector<std::size_t> places = (on_error ? *on_error : verdicts[cost]).ranking;
  for (std::size_t place = 0; place < methods.size(); ++place) {
    if (std::ranges::count(places, place) == 0) places.push_back(place);
  }
  return places;
}

}  // namespace consensim
