// The losses of one row.
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/error.hpp>
#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/rows/row_loss.hpp>
#include <consensim/core/problems/solvers/flops.hpp>

namespace consensim::problems {
namespace {

// Fills a RowLoss's arrays from a formula, in loops that vectorise and drop what they do not use.
template <LossAt (*Formula)(double, double)>
class FormulaLoss final : public RowLoss {
 public:
  FormulaLoss(double most, int row_flops) : most_(most), row_flops_(row_flops) {}

  void values(const double* predictions, const double* targets, int count,
              double* out) const override {
    values_(predictions, targets, count, out);
  }
  void derivatives(const double* predictions, const double* targets, int count, double* slopes,
                   double* curvatures) const override {
    derivatives_(predictions, targets, count, slopes, curvatures);
  }
  std::optional<double> most_curvature() const override { return most_; }
  int row_flops() const override { return row_flops_; }

 private:
  [[gnu::always_inline]] static void value_loop(const double* predictions, const double* targets,
                                                int count, double* __restrict out) {
    for (int i = 0; i < count; ++i) out[i] = Formula(predictions[i], targets[i]).value;
  }
  [[gnu::always_inline]] static void derivative_loop(const double* predictions,
                                                     const double* targets, int count,
                                                     double* __restrict slopes,
                                                     double* __restrict curvatures) {
    for (int i = 0; i < count; ++i) {
      const LossAt at = Formula(predictions[i], targets[i]);
      slopes[i] = at.slope;
      curvatures[i] = at.curvature;
    }
  }

  double most_;
  int row_flops_;
  decltype(&value_loop) values_ = widest<&value_loop>();
  decltype(&derivative_loop) derivatives_ = widest<&derivative_loop>();
};

[[gnu::always_inline]] inline LossAt squared(double prediction, double target) {
  const double miss = prediction - target;
  return {miss * miss / 2, miss, 1};
}

// In terms of exp(-|margin|), which cannot overflow.
[[gnu::always_inline]] inline LossAt logistic(double prediction, double label) {
  const double margin = label * prediction;
  // Beyond this the loss is flat for every purpose, and products with `small` stay normal numbers.
  constexpr double saturated = 500;
  const double decayed = math::exp(-std::abs(margin));
  const double small = std::abs(margin) > saturated ? 0 : decayed;
  const double sum = 1 + small;
  const double likelier = 1 / sum;
  const double rarer = small * likelier;
  // The second term mends the sum's rounding.
  const double log_sum = math::log(sum) + (small - (sum - 1)) * likelier;
  // 0 * margin passes on a prediction that is not finite.
  const double wrong = (margin > 0 ? rarer : likelier) + 0 * margin;
  return {log_sum - (margin > 0 ? 0 : margin), -label * wrong, rarer * likelier};
}

class UsersLoss final : public RowLoss {
 public:
  explicit UsersLoss(Loss loss) : loss_(std::move(loss)) {}

  void values(const double* predictions, const double* targets, int count,
              double* out) const override {
    for (int i = 0; i < count; ++i) out[i] = loss_.at(predictions[i], targets[i]).value;
  }
  void derivatives(const double* predictions, const double* targets, int count, double* slopes,
                   double* curvatures) const override {
    for (int i = 0; i < count; ++i) {
      const LossAt at = loss_.at(predictions[i], targets[i]);
      if (at.curvature < 0) {
        throw SolverError(fmt::format(
            "the loss is not convex: its curvature is {} at prediction {} and target {}",
            at.curvature, predictions[i], targets[i]));
      }
      slopes[i] = at.slope + 0 * predictions[i];
      curvatures[i] = at.curvature;
    }
  }
  std::optional<double> most_curvature() const override { return loss_.most_curvature; }
  int row_flops() const override { return flops::other_loss; }
  bool custom() const override { return true; }

 private:
  Loss loss_;
};

}  // namespace

const std::shared_ptr<const RowLoss>& squared_loss() {
  static const std::shared_ptr<const RowLoss> loss =
      std::make_shared<FormulaLoss<squared>>(1, flops::squared_loss);
  return loss;
}

const std::shared_ptr<const RowLoss>& logistic_loss() {
  static const std::shared_ptr<const RowLoss> loss =
      std::make_shared<FormulaLoss<logistic>>(0.25, flops::other_loss);
  return loss;
}

std::shared_ptr<const RowLoss> custom_loss(Loss loss) {
  return std::make_shared<UsersLoss>(std::move(loss));
}

}  // namespace consensim::problems
