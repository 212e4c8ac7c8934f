// logsumexp(z) - z[target]. A row's curvatures are its probabilities p, and its second derivative
// is diag(p) - p p'.
#include <algorithm>
#include <cstddef>

#include <consensim/core/numbers/math.hpp>
#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/rows/row_loss.hpp>
#include <consensim/core/problems/solvers/flops.hpp>

namespace consensim::problems {
namespace {

// Far below the likeliest class a chance is 0, so that products with it stay normal numbers.
[[gnu::always_inline]] inline double odds_of(double below_top) {
  const double odds = math::exp(below_top);
  return below_top < -500 ? 0 : odds;
}

[[gnu::always_inline]] inline void turn_into_odds(double* numbers, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) numbers[i] = odds_of(numbers[i]);
}

class Softmax final : public RowLoss {
 public:
  explicit Softmax(int classes) : classes_(classes), width_(padded(classes)) {}

  void values(const double* predictions, const double* targets, int count,
              double* out) const override {
    for (int i = 0; i < count; ++i, predictions += width_) {
      const double* top = std::max_element(predictions, predictions + classes_);
      double others = 0;
      for (const double* z = predictions; z != predictions + classes_; ++z) {
        if (z != top) others += odds_of(*z - *top);
      }
      // The second term mends the sum's rounding.
      const double sum = 1 + others;
      out[i] = math::log(sum) + (others - (sum - 1)) / sum +
               (*top - predictions[static_cast<int>(targets[i])]);
    }
  }

  void derivatives(const double* predictions, const double* targets, int count, double* slopes,
                   double* curvatures) const override {
    for (double* row = slopes; row != slopes + count * width_;
         row += width_, predictions += width_) {
      double top = predictions[0];
      for (int k = 1; k < classes_; ++k) top = std::max(top, predictions[k]);
      for (std::size_t k = 0; k < width_; ++k) row[k] = predictions[k] - top;
      std::fill(row + classes_, row + width_, -1000.0);
    }
    turn_into_odds_(slopes, count * width_);
    for (int i = 0; i < count; ++i, slopes += width_, curvatures += width_) {
      // The target's slope is p - 1, which as the sum of the others does not cancel.
      const auto target = static_cast<int>(targets[i]);
      const double own = slopes[target];
      slopes[target] = 0;
      double others = 0;
      for (int k = 0; k < classes_; ++k) others += slopes[k];
      const double share = 1 / (own + others);
      for (std::size_t k = 0; k < width_; ++k) curvatures[k] = slopes[k] *= share;
      curvatures[target] = own * share;
      slopes[target] = -others * share;
    }
  }

  void bend(const double* curvatures, int count, double* moves) const override {
    for (int i = 0; i < count; ++i, curvatures += width_, moves += width_) {
      double mean = 0;
      for (int k = 0; k < classes_; ++k) mean += curvatures[k] * moves[k];
      for (std::size_t k = 0; k < width_; ++k) moves[k] = curvatures[k] * (moves[k] - mean);
    }
  }

  // The sum of p (1 - p) is twice that over all pairs, which does not cancel.
  double mean_curvature(const double* curvatures) const override {
    double before = 0;
    double pairs = 0;
    for (int k = 0; k < classes_; before += curvatures[k++]) pairs += before * curvatures[k];
    return 2 * pairs / classes_;
  }

  std::optional<double> most_curvature() const override { return 0.5; }
  int row_flops() const override { return flops::other_loss * classes_; }

 private:
  int classes_;
  std::size_t width_;
  decltype(&turn_into_odds) turn_into_odds_ = widest<&turn_into_odds>();
};

}  // namespace

std::shared_ptr<const RowLoss> softmax_loss(int classes) {
  return std::make_shared<Softmax>(classes);
}

}  // namespace consensim::problems
