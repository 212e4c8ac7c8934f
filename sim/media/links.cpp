// Each directed link has a transmitter of its own.
#include <consensim/sim/media/media.hpp>
#include <consensim/sim/media/tcp/tcp.hpp>

namespace consensim {
namespace {

class Links final : public Medium {
 public:
  using Medium::Medium;

  void take(const Try& each, LinkSet links, std::span<Departure> departures) override {
    links.for_each([&](LinkId link) {
      const Time start = std::max(each.handed_over, free_[link]);
      free_[link] = after(start, timing.transmission(link, each.bits));
      departures[link - links.first] = {start, free_[link]};
    });
  }

 private:
  std::vector<Time> free_ = std::vector<Time>(topology.links());
};

}  // namespace

MediumType links_medium() {
  return {{"links", "a transmitter for each directed link", {transport_parameter()}},
          [](const Settings& network, Notes&) {
            return with_transport({.unhindered = Unhindered::all,
                                   .bytes_per_link = sizeof(Time),
                                   .make = maker_of<Links>()},
                                  network);
          }};
}

}  // namespace consensim
