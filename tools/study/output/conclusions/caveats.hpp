// What a reader must know before believing a comparison. The terminal and the report both show it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/study/output/conclusions/verdict.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {

// Says that the problem stands in for a larger model. Empty without `network.model_size`.
std::string model_size_text(const Scenario& scenario);

// The lines of caveats.json as they are shown: those that differ only in a method become one.
// `at_budget` is the answer's.
Notes said_once(const Notes& caveats, bool at_budget);

// The lines on the runs' notes, less those that such a caveat or the answer has said already.
Notes further_notes(Notes notes, bool at_budget);

class Caveats {
 public:
  explicit Caveats(const Scenario& scenario) : scenario_(scenario) {}

  // Points come in order.
  void add_point(Methods methods);
  // A line for each, which says so if it holds at only some of the points.
  Notes lines() const;

 private:
  const Scenario& scenario_;
  std::int64_t points_ = 0;
  // By method, with the figures of the first point at which its nodes fall short.
  std::map<int, std::string> shortfalls_;
  std::map<std::string, std::int64_t> points_by_text_;
};

}  // namespace consensim
