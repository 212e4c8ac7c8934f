// A node's messages share one transmitter, in neighbour order.
#include <consensim/sim/media/media.hpp>

namespace consensim {
namespace {

class Uplink final : public Medium {
 public:
  using Medium::Medium;

  void take(const Try& each, LinkSet links, std::span<Departure> departures) override {
    Time free = std::max(each.handed_over, free_[each.sender]);
    const Time usual = timing.links_alike() ? timing.transmission(links.first, each.bits) : -1;
    links.for_each([&](LinkId link) {
      const Time start = free;
      free = after(start, usual >= 0 ? usual : timing.transmission(link, each.bits));
      departures[link - links.first] = {start, free};
    });
    free_[each.sender] = free;
  }

 private:
  std::vector<Time> free_ = std::vector<Time>(topology.nodes());
};

}  // namespace

MediumType uplink_medium() {
  return {{"uplink", "a transmitter for each node, used in neighbour order"},
          [](const Settings&, Notes&) {
            return MediumModel{.unhindered = Unhindered::lone_message,
                               .bytes_per_node = sizeof(Time),
                               .idle_note = "an uplink with no network.bandwidth is never busy",
                               .make = maker_of<Uplink>()};
          }};
}

}  // namespace consensim
