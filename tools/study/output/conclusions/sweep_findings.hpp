// What only a whole sweep shows: where each method does best, and which keys made no difference.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/study/output/conclusions/verdict.hpp>
#include <consensim/study/scenario/scenario.hpp>
#include <consensim/study/store/digest.hpp>

namespace consensim {

// The least median, among the methods and points that are offered.
struct BestPoint {
  struct Entry {
    std::int64_t point = 0;
    int method = 0;
    double amount = 0;
  };

  Entry least;                // the first that has it
  std::int64_t equals = 0;    // how many have it; 0 if none was offered
  std::optional<Entry> next;  // the least of the others

  void offer(const Entry& entry);
};

// Among the points at which a method is ranked.
struct BestPoints {
  using Row = std::array<BestPoint, final_error + 1>;  // by measure

  std::vector<Row> by_method;
  Row of_all;

  void add(std::int64_t point, Methods methods, const std::optional<Verdict>& on_error);
};

class IdleSweeps {
 public:
  explicit IdleSweeps(const Scenario& scenario) : scenario_(scenario) {}

  // Runs come in order.
  void add_run(std::int64_t point, const RunRecord& record);
  // A warning for each key whose values all gave the same results.
  Notes warnings() const;

 private:
  const Scenario& scenario_;
  std::vector<Digest> results_;  // by point
};

}  // namespace consensim
