// Finds keys that are set, but that other settings leave without any effect.
#pragma once

#include <map>
#include <string>

#include <consensim/study/plan/plan.hpp>

namespace consensim {

class IdleKeys {
 public:
  void add_point(const SweepPoint& point, const Topology& topology);
  // For each key that is idle at every point that sets it.
  Notes notes() const;

 private:
  void add(const std::string& note, bool is_set, bool is_idle);

  std::map<std::string, bool> idle_by_note_;
};

}  // namespace consensim
