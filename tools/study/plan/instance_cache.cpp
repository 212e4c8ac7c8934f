#include <algorithm>
#include <mutex>

#include <consensim/core/lazy.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/machine/launch.hpp>
#include <consensim/study/plan/instance_cache.hpp>

namespace consensim {

class InstanceCache::Shelf {
 public:
  // `plan` makes a graph or a problem of about this many bytes.
  template <class PartPlan>
  auto get(const PartPlan& plan, double bytes, std::uint64_t seed, std::int64_t trial) {
    const std::shared_ptr<Item> item =
        plan.random ? find(combine({plan.digest, draw_digest(seed, trial)}), bytes, trial)
                    : find(plan.digest, bytes, unlimited);
    using Made = decltype(plan.make(Stream()))::element_type;
    return std::static_pointer_cast<Made>(
        item->get([&] { return plan.make(trial_stream(seed, trial)); }));
  }

  void forget_before(std::int64_t trial) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(entries_, [&](const Entry& entry) { return entry.last_trial < trial; });
  }

 private:
  using Item = Lazy<std::shared_ptr<const void>>;

  struct Entry {
    Digest key;
    double bytes;
    std::int64_t last_trial;  // that needs it
    std::shared_ptr<Item> item;
  };

  std::shared_ptr<Item> find(Digest key, double bytes, std::int64_t last_trial) {
    const std::scoped_lock lock(mutex_);
    const auto found = std::ranges::find(entries_, key, &Entry::key);
    if (found != entries_.end()) {
      std::rotate(found, found + 1, entries_.end());
    } else {
      entries_.push_back({key, bytes, last_trial, std::make_shared<Item>()});
      make_room();
    }
    return entries_.back().item;
  }

  void make_room() {
    constexpr std::size_t most = 256;
    constexpr std::size_t least = 2;  // a graph and a problem, however large
    double bytes = 0;
    for (const Entry& entry : entries_) bytes += entry.bytes;
    while (entries_.size() > most || (entries_.size() > least && bytes > room_)) {
      bytes -= entries_.front().bytes;
      entries_.erase(entries_.begin());
    }
  }

  const double room_ = limits::machine_memory() / 4 / read_launch().local_processes;
  std::mutex mutex_;
  std::vector<Entry> entries_;  // the one used last at the back
};

InstanceCache::InstanceCache() : shelf_(std::make_unique<Shelf>()) {}
InstanceCache::~InstanceCache() = default;

TrialInstance InstanceCache::get(const SweepPoint& point, std::int64_t trial) {
  // An offset and a position for each node; a receiver, latency and bandwidth for each link.
  const double graph_bytes = 32.0 * point.topology->nodes + 40 * point.topology->edges;
  return {shelf_->get(*point.topology, graph_bytes, point.seed, trial),
          shelf_->get(*point.problem, point.problem->bytes, point.seed, trial)};
}

void InstanceCache::forget_before(std::int64_t trial) { shelf_->forget_before(trial); }

}  // namespace consensim
