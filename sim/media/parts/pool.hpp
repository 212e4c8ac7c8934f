// Things under way, each under a number that fits in an event. Numbers are used again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace consensim {

template <class Item>
class Pool {
 public:
  void reserve(std::size_t count) { items_.reserve(count); }
  Item& operator[](std::uint32_t number) { return items_[number]; }

  std::uint32_t add(const Item& item) {
    if (free_.empty()) {
      items_.push_back(item);
      return static_cast<std::uint32_t>(items_.size() - 1);
    }
    const std::uint32_t number = free_.back();
    free_.pop_back();
    items_[number] = item;
    return number;
  }
  // The item lasts until the next is added.
  void release(std::uint32_t number) { free_.push_back(number); }

 private:
  std::vector<Item> items_;
  std::vector<std::uint32_t> free_;
};

}  // namespace consensim
