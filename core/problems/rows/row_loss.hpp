// A loss of a row's predictions and its target, for many rows at a time.
#pragma once

#include <memory>
#include <optional>

#include <consensim/core/problems/loss.hpp>

namespace consensim::problems {

// Predictions, slopes, curvatures and moves have Data::width numbers for each row.
class RowLoss {
 public:
  virtual ~RowLoss() = default;
  virtual void values(const double* predictions, const double* targets, int count,
                      double* out) const = 0;
  // With several outputs, `curvatures` is whatever the next two need.
  virtual void derivatives(const double* predictions, const double* targets, int count,
                           double* slopes, double* curvatures) const = 0;
  // Multiplies each row's move by its second derivative.
  virtual void bend(const double* curvatures, int count, double* moves) const {
    for (int i = 0; i < count; ++i) moves[i] *= curvatures[i];
  }
  // Of one row, over its outputs.
  virtual double mean_curvature(const double* curvatures) const { return *curvatures; }
  virtual std::optional<double> most_curvature() const = 0;
  // Of one row's weighted derivatives.
  virtual int row_flops() const = 0;
  // Whether it calls a user's code, which may have flat stretches, and which a run keeps on its own
  // thread.
  virtual bool custom() const { return false; }
};

const std::shared_ptr<const RowLoss>& squared_loss();
const std::shared_ptr<const RowLoss>& logistic_loss();
std::shared_ptr<const RowLoss> softmax_loss(int classes);
std::shared_ptr<const RowLoss> custom_loss(Loss loss);

}  // namespace consensim::problems
