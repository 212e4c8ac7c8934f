// A weighted sum of losses over rows of features and targets: one node's, or all of them together.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/problems/loss.hpp>
#include <consensim/core/problems/solvers/matrix.hpp>

namespace consensim::problems {

// A loss of a prediction and a target, for many rows at a time.
class RowLoss {
 public:
  virtual ~RowLoss() = default;
  virtual void values(const double* predictions, const double* targets, int count,
                      double* out) const = 0;
  virtual void derivatives(const double* predictions, const double* targets, int count,
                           double* slopes, double* curvatures) const = 0;
  virtual std::optional<double> most_curvature() const = 0;
  // Of one row's weighted derivatives.
  virtual int row_flops() const = 0;
};

const std::shared_ptr<const RowLoss>& squared_loss();
const std::shared_ptr<const RowLoss>& logistic_loss();
std::shared_ptr<const RowLoss> custom_loss(Loss loss);

// What a pass over a Sample counts as. It goes by the non-zeros, however the rows are held.
struct SampleWork {
  std::int64_t rows = 0;
  std::int64_t gradient_flops = 0;
  std::int64_t hessian_flops = 0;

  bool operator==(const SampleWork&) const = default;
};

struct Sample {
  // Some consecutive rows, with the loss's weighted derivatives at a point.
  struct Chunk {
    int first;
    Matrix features;
    std::array<double, chunk_rows> predictions;
    std::array<double, chunk_rows> slopes;
    std::array<double, chunk_rows> curvatures;
  };

  const RowLoss* loss = nullptr;
  const Kernels* kernels = nullptr;
  Matrix features;
  const double* targets = nullptr;
  double weight = 1;
  const double* row_weights = nullptr;  // replace `weight` where rows differ

  double weight_of(int row) const { return row_weights == nullptr ? weight : row_weights[row]; }

  Sample with(const RowLoss& other) const {
    Sample changed = *this;
    changed.loss = &other;
    return changed;
  }

  template <class Visit>
  void for_chunks(const double* x, Visit visit) const {
    Chunk chunk;
    for (int first = 0; first < features.rows; first += chunk_rows) {
      evaluate(first, x, chunk);
      visit(chunk);
    }
  }
  void evaluate(int first, const double* x, Chunk& chunk) const;

  void gradient(const double* x, double* out) const;
  // Writes the Hessian in the form that hessian_rows gives, leaving out rows whose weighted
  // curvature is at most `least`, and returns how many those are. Unless it is null, magnitude[j]
  // becomes the size of the terms that make up entry j of the gradient.
  int hessian(const double* x, double* out, double* magnitude, double least = 0) const;
  // Reads every row, so keep the answer.
  SampleWork work() const;
};

// The SampleWork of each node. Where all are alike one is kept, which saves a cache miss a call.
class WorkByNode {
 public:
  WorkByNode() = default;
  explicit WorkByNode(std::vector<SampleWork> all);

  const SampleWork& operator[](NodeId node) const { return work_[node & mask_]; }

 private:
  std::vector<SampleWork> work_;
  NodeId mask_ = 0;
};

}  // namespace consensim::problems
