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
    arrival,   // `parcel` has reached the far end of link `subject`
    retry      // `parcel` is due to be tried again on link `subject`
  };

  Time time = 0;
  Kind kind = Kind::timer;
  std::uint32_t subject = 0;
  std::uint32_t parcel = 0;
  std::uint32_t attempt = 0;  // from 0
};

// Events run in order of time, and at one instant in the order they were scheduled.
//
// A radix heap in base 64. An event waits in the bucket named by the highest digit in which its
// time differs from the clock, so scheduling is O(1), and it moves to a lower bucket two or three
// times in its life. Buckets are first in, first out, and equal times always share one, which gives
// the order at an instant without a sequence number.
class Scheduler {
 public:
  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  // The time of the event that `pop` would give.
  Time next_time() const {
    const int level = std::countr_zero(levels_in_use_);
    return buckets_[level][std::countr_zero(digits_in_use_[level])].earliest;
  }

  // The event may not be earlier than the last one popped.
  void push(const Event& event) {
    if (free_ == none) grow();
    const std::uint32_t slot = free_;
    free_ = slots_[slot].next;
    slots_[slot].event = event;
    file(slot);
    ++size_;
  }

  Event pop() {
    while (true) {
      const int level = std::countr_zero(levels_in_use_);
      const int digit = std::countr_zero(digits_in_use_[level]);
      Bucket& bucket = buckets_[level][digit];
      const std::uint32_t first = bucket.first;
      now_ = bucket.earliest;
      if (first == bucket.last) {
        vacate(level, digit);
        return take(first);
      }
      if (level == 0) {
        bucket.first = slots_[first].next;
        return take(first);
      }
      vacate(level, digit);
      spread(first, bucket.last);
    }
  }

 private:
  static constexpr int digit_bits = 6;
  static constexpr int levels = 11;
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Slot {
    Event event;
    std::uint32_t next = none;
  };
  struct Bucket {
    Time earliest = 0;
    std::uint32_t first = none;
    std::uint32_t last = none;
  };

  void file(std::uint32_t slot) {
    const Time time = slots_[slot].event.time;
    const int level =
        (static_cast<int>(std::bit_width(static_cast<std::uint64_t>(time ^ now_) | 1)) - 1) /
        digit_bits;
    const auto digit = static_cast<int>((time >> (level * digit_bits)) & 63);
    Bucket& bucket = buckets_[level][digit];
    // Written without branches: whether a bucket is empty cannot be predicted.
    const bool occupied = ((digits_in_use_[level] >> digit) & 1) != 0;
    slots_[occupied ? bucket.last : slot].next = slot;
    bucket.first = occupied ? bucket.first : slot;
    bucket.earliest = std::min(occupied ? bucket.earliest : never, time);
    bucket.last = slot;
    digits_in_use_[level] |= std::uint64_t{1} << digit;
    levels_in_use_ |= 1U << level;
  }

  void spread(std::uint32_t first, std::uint32_t last) {
    for (std::uint32_t slot = first, next = 0; slot != last; slot = next) {
      next = slots_[slot].next;
      file(slot);
    }
    file(last);
  }

  void vacate(int level, int digit) {
    digits_in_use_[level] &= ~(std::uint64_t{1} << digit);
    levels_in_use_ &= ~(static_cast<unsigned>(digits_in_use_[level] == 0) << level);
  }

  Event take(std::uint32_t slot) {
    slots_[slot].next = free_;
    free_ = slot;
    --size_;
    return slots_[slot].event;
  }

  void grow() {
    free_ = static_cast<std::uint32_t>(slots_.size());
    slots_.emplace_back();
  }

  std::vector<Slot> slots_;
  std::array<std::array<Bucket, 64>, levels> buckets_;
  std::array<std::uint64_t, levels> digits_in_use_{};
  unsigned levels_in_use_ = 0;
  std::uint32_t free_ = none;
  std::size_t size_ = 0;
  Time now_ = 0;
};

}  // namespace consensim
