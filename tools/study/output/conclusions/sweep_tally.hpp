// Who leads on one measure, over the points of a sweep.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <consensim/study/output/conclusions/verdict.hpp>

namespace consensim {

struct Win {
  std::int64_t point = 0;
  double amount = 0;             // the median
  std::optional<double> margin;  // the ratio of the next best, unless it ties
  bool is_clear = false;
  bool is_unopposed = false;  // there are rivals, but none is ranked
};

struct Lead {
  std::vector<int> methods;  // the winner, or those that tie
  std::vector<Win> wins;
};

class SweepTally {
 public:
  // Points come in order.
  void add(std::int64_t point, std::size_t measure, const Verdict& verdict, Methods methods);

  // Those with more wins come first, and then those that win earlier in the sweep.
  std::vector<Lead> leads() const;
  // How many points have each kind of verdict.
  const std::map<Verdict::Kind, std::int64_t>& kinds() const { return kinds_; }
  std::int64_t points() const { return points_; }

 private:
  std::map<std::vector<int>, std::vector<Win>> wins_;
  std::map<Verdict::Kind, std::int64_t> kinds_;
  std::int64_t points_ = 0;
};

}  // namespace consensim
