// Finds keys that are set, but that other settings leave without any effect.
#pragma once

#include <map>
#include <string_view>

#include <consensim/study/plan/plan.hpp>

namespace consensim {

class IdleKeys {
 public:
  void add_point(const SweepPoint& point, const Topology& topology);
  // For each key that is idle at every point that sets it.
  Notes notes() const;

 private:
  void add(std::string_view note, bool is_set, bool is_idle);

  std::map<std::string_view, bool> idle_by_note_;
};

}  // namespace consensim
