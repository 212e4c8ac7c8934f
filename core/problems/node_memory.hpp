// What costs keep for all nodes, in common with their twins on other threads. It is made when the
// first of them needs it, because many methods never do.
#pragma once

#include <memory>

#include <consensim/core/lazy.hpp>

namespace consensim::problems {

// A copy names the same memory.
template <class T>
class NodeMemory {
 public:
  // Returns it, made of these arguments if nobody has made it yet.
  T& open(const auto&... arguments) {
    if (opened_ == nullptr) [[unlikely]] {
      make(arguments...);
    }
    return *opened_;
  }
  // Opens it if this copy or another has made it, and says whether one has.
  bool exists() {
    if (const auto* made = opened_ == nullptr ? common_->find() : nullptr) opened_ = made->get();
    return is_open();
  }
  bool is_open() const { return opened_ != nullptr; }
  T* operator->() const { return opened_; }

 private:
  [[gnu::noinline]] void make(const auto&... arguments) {
    opened_ = common_->get([&] { return std::make_unique<T>(arguments...); }).get();
  }

  std::shared_ptr<Lazy<std::unique_ptr<T>>> common_ = std::make_shared<Lazy<std::unique_ptr<T>>>();
  T* opened_ = nullptr;
};

}  // namespace consensim::problems
