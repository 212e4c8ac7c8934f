// The queue of future events.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include <consensim/core/time.hpp>

namespace consensim {

struct Event {
  enum class Kind : std::uint8_t {
    timer,     // node `subject` is due to compute
    computed,  // node `subject` has finished computing
    worked,    // node `subject`, on the event loop, has finished the work of a call
    arrival,   // `parcel` has reached the far end of link `subject`
    returned,  // node `subject` is back, without its state
    retry,     // `parcel` is due to be tried again on link `subject`
    left       // `parcel` has left on the shared medium, as its entry `subject`
  };

  Time time = 0;
  Kind kind = Kind::timer;
  std::uint32_t subject = 0;
  std::uint32_t parcel = 0;
  std::uint32_t attempt = 0;  // from 0; or how often the node had restarted

  bool in_transport() const { return kind >= Kind::retry; }
};

// Events run in order of time, and at one instant in the order they were scheduled.
//
// A radix heap in base 256. An event waits in the bucket named by the highest digit in which its
// time differs from the clock, so scheduling is O(1), and it moves to a lower bucket once or twice
// in its life. Buckets are first in, first out, and equal times always share one, which gives the
// order at an instant without a sequence number.
class Scheduler {
 public:
  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  // The time of the event that `pop` would give.
  Time next_time() const { return buckets_[first_in_use()].earliest; }

  // The event may not be earlier than the last one popped.
  [[gnu::always_inline]] void push(const Event& event) {
    if (free_ == none) grow();
    const std::uint32_t slot = free_;
    free_ = slots_[slot].next;
    slots_[slot].event = event;
    file(slot, event.time, now_);
    ++size_;
  }

  [[gnu::always_inline]] Event pop() {
    const unsigned index = first_in_use();
    Bucket& bucket = buckets_[index];
    const std::uint32_t first = bucket.first;
    now_ = bucket.earliest;
    if (first == bucket.last) {
      vacate(index);
      return take(first);
    }
    if (index < base) {  // all at one instant
      bucket.first = slots_[first].next;
      return take(first);
    }
    // Nothing else is as early as this bucket, so the first of its earliest events is next.
    vacate(index);
    return take(spread(first, bucket.last));
  }

 private:
  static constexpr unsigned base = 256;
  static constexpr unsigned bucket_count = 8 * base;  // by place in the time, then by digit
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct alignas(32) Slot {
    Event event;
    std::uint32_t next = none;
  };
  struct Bucket {
    Time earliest = never;
    std::uint32_t first = none;
    std::uint32_t last = none;
  };

  unsigned first_in_use() const {
    const unsigned word = std::countr_zero(words_in_use_);
    return 64 * word + std::countr_zero(in_use_[word]);
  }

  [[gnu::always_inline]] void file(std::uint32_t slot, Time time, Time now) {
    const unsigned place = (63 - std::countl_zero(static_cast<std::uint64_t>(time ^ now) | 1)) / 8;
    const unsigned index = place * base + static_cast<unsigned>(time >> (8 * place)) % base;
    Bucket& bucket = buckets_[index];
    // Written without branches: whether a bucket is empty cannot be predicted.
    const std::uint32_t vacant = bucket.first == none ? none : 0;
    slots_[(bucket.last & ~vacant) | (slot & vacant)].next = slot;
    bucket.first &= slot | ~vacant;
    bucket.last = slot;
    bucket.earliest = std::min(bucket.earliest, time);
    in_use_[index / 64] |= std::uint64_t{1} << (index % 64);
    words_in_use_ |= 1U << (index / 64);
  }

  // Files a list of events anew, except the first that is due now, which it returns.
  [[gnu::always_inline]] std::uint32_t spread(std::uint32_t first, std::uint32_t last) {
    const Time now = now_;
    std::uint32_t due = none;
    for (std::uint32_t slot = first, next = 0;; slot = next) {
      next = slots_[slot].next;
      const Time time = slots_[slot].event.time;
      if (time == now && due == none) {
        due = slot;
      } else {
        file(slot, time, now);
      }
      if (slot == last) return due;
    }
  }

  // Leaves `last` as it was.
  void vacate(unsigned index) {
    buckets_[index].first = none;
    buckets_[index].earliest = never;
    in_use_[index / 64] &= ~(std::uint64_t{1} << (index % 64));
    words_in_use_ &= ~(static_cast<unsigned>(in_use_[index / 64] == 0) << (index / 64));
  }

  Event take(std::uint32_t slot) {
    slots_[slot].next = free_;
    free_ = slot;
    --size_;
    return slots_[slot].event;
  }

  [[gnu::noinline]] void grow() {
    free_ = static_cast<std::uint32_t>(slots_.size());
    slots_.emplace_back();
  }

  std::vector<Slot> slots_;
  std::vector<Bucket> buckets_{bucket_count};
  std::array<std::uint64_t, bucket_count / 64> in_use_{};  // a bit for each bucket
  unsigned words_in_use_ = 0;                              // a bit for each word of `in_use_`
  std::uint32_t free_ = none;
  std::size_t size_ = 0;
  Time now_ = 0;
};

}  // namespace consensim
