// Minimises a Sample's loss + v'x + s/2 |x|^2 + a Penalty by the proximal Newton method.
//
// Successive subproblems of a node differ little, so each starts from the last one's point and
// gradient, and keeps its factorised Hessian for as long as that still converges fast.
#pragma once

#include <vector>

#include <consensim/core/problems/rows/sample.hpp>
#include <consensim/core/problems/solvers/active_set.hpp>

namespace consensim::problems {

class Newton {
 public:
  struct Task {
    Sample sample;
    Penalty penalty;
    const double* v = nullptr;
    double s = 0;
    // A gradient entry counts as 0 once it would be rounding beside this one; usually v.
    const double* scale = nullptr;
    SampleWork work;  // of the sample; may be left out where nobody counts
  };

  struct LastTask {
    double s = not_a_number;  // until there has been one that succeeded
    double size = 0;          // of its v
  };
  // A warm start for each group of rows.
  struct Memory {
    Memory(const Groups& data, int dimension);

    NodeRows rows;
    std::vector<LastTask> last;
  };

  explicit Newton(Memory& memory);

  // False if it did not converge; `out` is then the last point reached.
  bool minimise(std::size_t group, const Task& task, double* out);
  // By the last call of `minimise`.
  std::int64_t flops_spent() const { return workspace_.flops; }

  void prefetch(std::size_t group) const { prefetch_rows(memory_[group]); }

 private:
  // A point and the gradient there of the loss alone.
  struct Point {
    Vector x;
    Vector gradient;
  };
  // What is kept for a group.
  struct State {
    Point point;
    double* magnitude;  // of the gradient's terms, where the Hessian was last computed
    double* hessian;
    Model model;
  };

  State state_of(std::size_t group, const Task& task);
  void find_gradient(Point& point, const Task& task);
  void refresh(State& state, const Task& task);
  double excess(const Point& point, const State& state, const Task& task, double tolerance);
  void propose(State& state, const Task& task, Vector& target);
  double slope(const Point& point, const Point& from, const Task& task, const Vector& target) const;
  void shorten(const Point& from, const Task& task, const Vector& target, double start, double end);

  int dimension_;
  NodeRows& memory_;
  std::vector<LastTask>& last_;
  Workspace workspace_;
  ActiveSet active_set_;
  Rows scratch_;
  Point trial_;
  Vector gradient_, magnitude_;  // of the whole smooth part, as `excess` last left them
};

}  // namespace consensim::problems
