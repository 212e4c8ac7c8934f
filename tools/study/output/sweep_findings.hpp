// What only a whole sweep shows: where each method does best, and which keys made no difference.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/study/output/summary.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/digest.hpp>

namespace consensim {

// The least median of one method, among the points at which it is ranked.
struct BestPoint {
  std::int64_t point = 0;  // the first that has it
  double amount = 0;
  std::int64_t equals = 0;  // how many have it; 0 if the method is ranked nowhere
};

struct BestPoints {
  PerCost<BestPoint> costs;
  BestPoint error;  // among the points that are ranked on the error
};

class SweepFindings {
 public:
  explicit SweepFindings(const Scenario& scenario);

  // Points come in order, each after its runs.
  void add_run(const RunRecord& record);
  void add_point(const PointSummary& summary);

  const std::vector<BestPoints>& best() const { return best_; }  // by algorithm
  // A warning for each key whose values all gave the same results.
  Notes idle_keys() const;

 private:
  const Scenario& scenario_;
  std::vector<BestPoints> best_;
  Digest current_;
  std::vector<Digest> results_;  // by point
};

}  // namespace consensim
