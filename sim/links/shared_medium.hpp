// The medium `shared`. When a message will have left is not known as it is handed over, so each
// becomes a `left` event once nothing can happen before it.
#pragma once

#include <vector>

#include <consensim/sim/events/scheduler.hpp>
#include <consensim/sim/media/shared/fair_share.hpp>
#include <consensim/sim/links/parcels.hpp>

namespace consensim {

// One attempt to carry a parcel over a link.
struct Try {
  NodeId sender = 0;
  LinkId link = 0;
  ParcelId parcel = 0;
  std::uint32_t attempt = 0;
  Time handed_over = 0;
  Time start = 0;
  Time left = 0;
};

class SharedMedium {
 public:
  SharedMedium(const Topology& topology, const Timing& timing, Scheduler& scheduler);

  void hand_over(const Try& attempt, std::int64_t bits);
  // Schedules the tries that have left by `limit`, if no event comes before them.
  void advance(Time limit);
  // What a `left` event is about.
  Try take(const Event& left);

  // Schedules `timer`, for node `timer.subject`, `timer.time` after all that this node has handed
  // over has left it. Returns false, and does nothing, if it has left already.
  bool defer(const Event& timer);
  std::size_t size() const { return waiting_; }

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Entry {
    Try attempt;
    std::int64_t bits = 0;
    std::uint64_t serial = 0;
    std::uint32_t next = none;  // on its link, or among the free entries
  };
  struct Queue {
    std::uint32_t first = none;
    std::uint32_t last = none;
  };
  struct Deferred {
    Event timer;
    std::uint64_t before;  // it waits for the entries with a lower serial
    std::size_t count;     // of those
  };
  struct Sending {
    std::size_t count = 0;
    std::vector<Deferred> timers;
  };

  void begin(std::uint32_t entry, Time now);
  void end(LinkId link, Time now);

  Scheduler& scheduler_;
  FairShare flows_;
  std::vector<Entry> entries_;
  std::vector<Queue> queues_;     // by link
  std::vector<Sending> sending_;  // by node
  std::uint32_t free_ = none;
  std::uint64_t serial_ = 0;
  std::size_t waiting_ = 0;
};

}  // namespace consensim
