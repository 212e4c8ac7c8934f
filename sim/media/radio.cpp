// The ideal channel: one transmission reaches every neighbour, at the rate of its slowest link, and
// no node disturbs another.
#include <consensim/sim/media/media.hpp>

namespace consensim {
namespace {

class IdealRadio final : public Medium {
 public:
  using Medium::Medium;

  void take(const Try& each, LinkSet links, std::span<Departure> departures) override {
    Time longest = 0;
    links.for_each(
        [&](LinkId link) { longest = std::max(longest, timing.transmission(link, each.bits)); });
    const Time start = std::max(each.handed_over, free_[each.sender]);
    free_[each.sender] = after(start, longest);
    std::fill_n(departures.begin(), links.last - links.first, Departure{start, free_[each.sender]});
  }

 private:
  std::vector<Time> free_ = std::vector<Time>(topology.nodes());
};

}  // namespace

MediumType radio_medium() {
  return {{"radio", "one transmission that reaches every neighbour"}, [](const Settings&, Notes&) {
            return MediumModel{.unhindered = Unhindered::broadcast,
                               .bit_count = BitCount::once,
                               .bytes_per_node = sizeof(Time),
                               .make = maker_of<IdealRadio>()};
          }};
}

}  // namespace consensim
