// A medium that answers at once, as the fast route and the transport use it.
#pragma once

#include <memory>
#include <vector>

#include <consensim/sim/links/medium.hpp>

namespace consensim {

class Transmitters {
 public:
  Transmitters(const Setup& setup, const Timing& timing) {
    const MediumModel& model = timing.network().medium;
    if (!timing.instant() && !model.needs_scheduler()) medium_ = model.make({setup, timing});
  }

  // Hands over one message of `bits` at `now`, for some links of `node`. Calls each(link, start,
  // left) with when it starts and ends leaving on that link.
  template <class Each>
  void send(NodeId node, LinkSet links, std::int64_t bits, Time now, Each each) {
    if (!medium_) return links.for_each([&](LinkId link) { each(link, now, now); });
    if (departures_.size() < links.last - links.first) departures_.resize(links.last - links.first);
    medium_->take({.sender = node, .bits = bits, .handed_over = now}, links, departures_);
    const Departure* departures = departures_.data();
    links.for_each([&](LinkId link) {
      each(link, departures[link - links.first].start, departures[link - links.first].left);
    });
  }

 private:
  std::unique_ptr<Medium> medium_;  // null when transmission is instant
  std::vector<Departure> departures_;
};

}  // namespace consensim
