#include <utility>

#include <consensim/sim/events/event_buckets.hpp>

namespace consensim {

void EventBuckets::add_page(unsigned index) {
  if (free_page_ == none) {
    free_page_ = static_cast<std::uint32_t>(pages_.size());
    pages_.emplace_back();
    next_page_.push_back(none);
  }
  const std::uint32_t page = std::exchange(free_page_, next_page_[free_page_]);
  Bucket& bucket = buckets_[index];
  (bucket.size == 0 ? bucket.first : next_page_[bucket.last]) = page;
  bucket.last = page;
  in_use_[index / 64] |= std::uint64_t{1} << (index % 64);
  words_in_use_ |= 1U << (index / 64);
}

EventBuckets::Bucket EventBuckets::remove_first() {
  const unsigned index = first_in_use();
  in_use_[index / 64] &= ~(std::uint64_t{1} << (index % 64));
  words_in_use_ &= ~(static_cast<unsigned>(in_use_[index / 64] == 0) << (index / 64));
  origin_ = buckets_[index].earliest;
  return std::exchange(buckets_[index], {});
}

}  // namespace consensim
