// A queue that takes no memory until it is used, and stops allocating once it has been its longest.
#pragma once

#include <cstddef>
#include <vector>

namespace consensim {

template <class Item>
class Fifo {
 public:
  bool empty() const { return first_ == items_.size(); }
  std::size_t size() const { return items_.size() - first_; }
  auto begin() { return items_.begin() + static_cast<std::ptrdiff_t>(first_); }
  auto begin() const { return items_.begin() + static_cast<std::ptrdiff_t>(first_); }
  auto end() { return items_.end(); }
  auto end() const { return items_.end(); }
  Item& operator[](std::size_t index) { return items_[first_ + index]; }
  Item& front() { return items_[first_]; }
  const Item& front() const { return items_[first_]; }
  Item& back() { return items_.back(); }

  // Moves the items down once as many have been popped, which costs each pop one move at most.
  void push(const Item& item) {
    if (first_ >= size()) {
      items_.erase(items_.begin(), begin());
      first_ = 0;
    }
    items_.push_back(item);
  }
  void pop(std::size_t count = 1) { first_ += count; }
  void pop_back() { items_.pop_back(); }

 private:
  std::vector<Item> items_;
  std::size_t first_ = 0;
};

}  // namespace consensim
