// Transmissions that share their senders' upload and their receivers' download, max-min fairly.
//
// Each upload and download is a port with a level: the most that it allows one flow, and unlimited
// while it has room. A flow goes at the least of its two ports' levels and its link's bandwidth.
// The rates are max-min fair exactly when each level is the one that fills its port, given the
// others. So a change is followed from port to port only as far as it moves a level.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/sim/links/timing.hpp>

namespace consensim {

class FairShare {
 public:
  // The capacities are by node.
  FairShare(const Topology& topology, const Timing& timing, const std::vector<double>& uploads,
            const std::vector<double>& downloads);

  double rate_alone(NodeId sender, LinkId link) const {
    return std::min({timing_.bandwidth(link), ports_[2 * sender].capacity,
                     ports_[2 * topology_.receiver(link) + 1].capacity});
  }

  // A link has one flow at a time. Times may not go back.
  void start(NodeId sender, LinkId link, std::int64_t bits, Time now);
  void finish(LinkId link, Time now);

  // The changes of one instant are settled together. New flows have no end until then.
  bool settled() const { return unsettled_.empty(); }
  Time changed_at() const { return now_; }
  void settle();

  // The flow that ends first, or the lowest link among equals.
  bool any_ends() const { return ends_[1].time != no_end; }
  LinkId first_link() const { return ends_[1].link; }
  Time first_end() const { return static_cast<Time>(ends_[1].time); }

 private:
  static constexpr std::uint64_t no_end = ~std::uint64_t{0};  // later even than `never`

  struct Port {
    double capacity = 0;
    double level = types::unbounded;
    std::size_t first = 0;  // of its members
    std::uint32_t count = 0;
    bool unsettled = false;
    bool touched = false;
  };
  // A flow as one of its ports sees it.
  struct Member {
    LinkId link;
    std::uint32_t other_port;
    double bandwidth;
  };
  struct Flow {
    double bits = 0;  // left at `since`
    double rate = 0;
    Time since = 0;
    std::uint32_t upload = 0;
  };
  struct End {
    std::uint64_t time = no_end;
    LinkId link = 0;
  };

  std::span<Member> members_of(const Port& port) { return {&members_[port.first], port.count}; }
  void advance_to(Time now);
  void unsettle(std::uint32_t port);
  double filling_level(const Port& port);
  void set_rate(LinkId link, double rate);
  void set_end(LinkId link, std::uint64_t time);

  const Topology& topology_;
  const Timing& timing_;
  std::vector<Port> ports_;  // each node's upload, and then its download
  std::vector<Member> members_;
  std::vector<Flow> flows_;  // by link
  std::vector<End> ends_;    // a tournament: entry i is the earlier of 2i and 2i + 1
  std::vector<std::uint32_t> unsettled_;
  std::vector<std::uint32_t> touched_;  // ports whose flows may have new rates
  std::vector<double> demands_;
  Time now_ = 0;
};

}  // namespace consensim
