// The scheduler against a sorted map, which keeps equal keys in the order they came.
#include <functional>
#include <map>

#include <doctest/doctest.h>

#include <consensim/core/numbers/random.hpp>
#include <consensim/sim/events/scheduler.hpp>

namespace consensim::testing {
namespace {

// Fills the queue to `crowd` events, keeps it near that for a while, and empties it.
bool runs_in_order(std::size_t crowd, const std::function<std::uint64_t(Random&)>& wait) {
  Random random{Stream(crowd)};
  Scheduler scheduler;
  std::multimap<Time, std::uint32_t> model;
  Time now = 0;
  for (std::uint32_t serial = 0; serial < 20'000 || !model.empty(); ++serial) {
    if (serial < 20'000 && model.size() <= crowd / 2 + random.below(crowd)) {
      const Time time = after(now, static_cast<Time>(wait(random)));
      scheduler.push({.time = time, .subject = serial});
      model.emplace(time, serial);
      continue;
    }
    now = model.begin()->first;
    if (scheduler.size() != model.size() || scheduler.next_time() != now) return false;
    const Event event = scheduler.pop();
    if (event.time != now || event.subject != model.begin()->second) return false;
    model.erase(model.begin());
  }
  return scheduler.empty();
}

TEST_CASE("events run by time, and at one instant in the order they were scheduled") {
  for (const std::size_t crowd : {1, 10, 300, 5000}) {
    INFO(crowd, " events");
    CHECK(runs_in_order(crowd, [](Random& r) { return r.below(4) << r.below(63) >> 2; }));
    CHECK(runs_in_order(crowd, [](Random& r) { return r.below(3); }));
    CHECK(runs_in_order(crowd, [](Random& r) { return r.below(1'000'000); }));
    // A latency with a little jitter, and many events that are due at once or very soon.
    CHECK(runs_in_order(crowd, [](Random& r) { return 70'000 + r.below(2000); }));
    CHECK(runs_in_order(crowd, [](Random& r) { return r.below(2) * r.below(300'000); }));
    CHECK(runs_in_order(crowd, [](Random& r) { return r.below(1 << r.below(20)); }));
  }
}

}  // namespace
}  // namespace consensim::testing
