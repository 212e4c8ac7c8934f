// A value that is worked out when it is first asked for, once for all threads.
#pragma once

#include <atomic>
#include <exception>
#include <mutex>
#include <optional>

namespace consensim {

template <class T>
class Lazy {
 public:
  // If `make` throws, so does every call from then on.
  template <class Make>
  const T& get(Make make) const {
    if (ready_.load(std::memory_order_acquire)) return *value_;
    const std::scoped_lock lock(mutex_);
    if (!value_ && !failure_) {
      try {
        value_.emplace(make());
        ready_.store(true, std::memory_order_release);
      } catch (...) {
        failure_ = std::current_exception();
      }
    }
    if (failure_) std::rethrow_exception(failure_);
    return *value_;
  }
  // Null until it has been worked out.
  const T* find() const { return ready_.load(std::memory_order_acquire) ? &*value_ : nullptr; }

 private:
  mutable std::mutex mutex_;
  mutable std::atomic<bool> ready_ = false;
  mutable std::optional<T> value_;
  mutable std::exception_ptr failure_;
};

}  // namespace consensim
