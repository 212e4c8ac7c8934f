// A weighted sum of losses over rows of features and targets: one node's, or all of them together.
#pragma once

#include <array>
#include <memory>
#include <optional>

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
};

const std::shared_ptr<const RowLoss>& squared_loss();
const std::shared_ptr<const RowLoss>& logistic_loss();
std::shared_ptr<const RowLoss> custom_loss(Loss loss);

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
};

}  // namespace consensim::problems
