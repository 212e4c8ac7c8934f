// Steps that may take long, such as reading a file, announce themselves here. The library prints
// nothing: whoever has a terminal asks now and then what is going on.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace consensim {

// Under way for as long as it lives.
class Activity {
 public:
  // As in "Reading a9a".
  explicit Activity(std::string what);
  ~Activity();
  Activity(const Activity&) = delete;
  Activity& operator=(const Activity&) = delete;

  // Whether it has taken long enough for a report to be worth making.
  bool is_long() const {
    return std::chrono::steady_clock::now() - start_ > std::chrono::seconds(1);
  }
  // How far it has come.
  void report(std::string detail);

  // A line for each activity of this process that has taken at least so long, the oldest first.
  static std::vector<std::string> older_than(std::chrono::milliseconds age);

 private:
  std::string what_;
  std::string detail_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace consensim
