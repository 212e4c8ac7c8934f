// Events in rough order of time: a radix heap in base 256.
//
// An event waits in the bucket named by the highest digit in which its time differs from that of
// the last bucket emptied, so adding one is O(1) on any scale of time. Buckets are first in, first
// out, and equal times always share one, which keeps their order without a sequence number.
#pragma once

#include <array>
#include <bit>
#include <vector>

#include <consensim/sim/events/event.hpp>

namespace consensim {

class EventBuckets {
 public:
  // Of the first bucket, which must exist.
  Time earliest() const { return buckets_[first_in_use()].earliest; }
  std::size_t first_size() const { return buckets_[first_in_use()].size; }

  // The event may not be earlier than the earliest of the last bucket emptied.
  [[gnu::always_inline]] void add(Event event) {
    const auto difference = static_cast<std::uint64_t>(event.time ^ origin_);
    const unsigned place = (63 - std::countl_zero(difference | 1)) / 8;
    const unsigned index = place * base + static_cast<unsigned>(event.time >> (8 * place)) % base;
    Bucket& bucket = buckets_[index];
    const std::uint32_t slot = bucket.size % page_size;
    if (slot == 0) add_page(index);
    ++bucket.size;
    bucket.earliest = std::min(bucket.earliest, event.time);
    pages_[bucket.last][slot] = event;
  }

  // Calls take(event) for all in the first bucket. Any that it adds again go to finer buckets.
  template <class Take>
  void empty_first(Take take) {
    const Bucket bucket = remove_first();
    std::uint32_t page = bucket.first;
    for (std::uint32_t done = 0; done < bucket.size; done += page_size) {
      const std::uint32_t count = std::min(bucket.size - done, page_size);
      for (std::uint32_t slot = 0; slot < count; ++slot) take(Event(pages_[page][slot]));
      page = release(page);
    }
  }

 private:
  static constexpr unsigned base = 256;
  static constexpr unsigned bucket_count = 8 * base;  // by place in the time, then by digit
  // A bucket is a list of pages, so that reading it seldom waits for memory.
  static constexpr std::uint32_t page_size = 16;
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Bucket {
    Time earliest = never;
    std::uint32_t size = 0;
    std::uint32_t first = none;
    std::uint32_t last = none;
  };

  unsigned first_in_use() const {
    const unsigned word = std::countr_zero(words_in_use_);
    return 64 * word + std::countr_zero(in_use_[word]);
  }

  void add_page(unsigned index);
  Bucket remove_first();
  // Returns the page that came after it.
  std::uint32_t release(std::uint32_t page) {
    const std::uint32_t next = next_page_[page];
    next_page_[page] = free_page_;
    free_page_ = page;
    return next;
  }

  std::vector<std::array<Event, page_size>> pages_;
  std::vector<std::uint32_t> next_page_;  // in its bucket, or among the free ones
  std::uint32_t free_page_ = none;
  std::vector<Bucket> buckets_{bucket_count};
  std::array<std::uint64_t, bucket_count / 64> in_use_{};  // a bit for each bucket
  unsigned words_in_use_ = 0;                              // a bit for each word of `in_use_`
  Time origin_ = 0;
};

}  // namespace consensim
