#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/activity.hpp>
#include <consensim/core/numbers/denormals.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>
#include <consensim/core/problems/optimum/uniqueness.hpp>
#include <consensim/core/problems/solvers/newton_cg.hpp>

namespace consensim::problems {
namespace {

class IterativeFitter {
 public:
  IterativeFitter(const Data& data, const RowLoss& loss)
      : data_(data),
        sum_(data, loss),
        l2_(data.terms.l2 * data.nodes()),
        penalty_(data.terms.total()),
        dimension_(data.dimension()),
        result_(dimension_),
        x_(result_.point[0]),
        gradient_(result_.gradient[0]),
        floor_(1, dimension_) {}

  Optimum run() && {
    std::fill_n(x_.data(), dimension_, penalty_.clamp(0));
    survey();
    const double residual = descend();
    activity_.report("testing whether it is unique");
    result_.flaw = evident_flaw(data_, sum_.loss());
    if (result_.flaw.empty() && residual <= 1e-9) result_.flaw = flaw();
    if (!(residual <= (result_.flaw.empty() ? NewtonCg::accurate : 1e-9))) fail_to_fit();
    return std::move(result_);
  }

 private:
  std::size_t column_of(int j) const { return j % data_.rows.dimension(); }

  // Without a penalty the loss may only approach its infimum, with gradient and curvature fading
  // together. Their sizes at the start say when they have faded to nothing.
  void survey() {
    if (l2_ > 0 && penalty_.l1 == 0) return;
    sum_.linearise(x_.data(), gradient_.data());
    if (penalty_.l1 > 0 || &sum_.loss() == squared_loss().get()) return;
    sum_.survey(x_.data(), sizes_);
    for (int j = 0; j < dimension_; ++j) floor_[0][j] = 1e-3 * sizes_.magnitude[column_of(j)];
    for (std::size_t row = 0; row < sum_.rows(); ++row) {
      flat_curvature_ += 1e-11 * sizes_.mean_curvature * data_.weight_of_row(row);
    }
  }

  double descend() {
    NewtonCg newton(sum_);
    int step = 0;
    newton.watch = [&](double residual) {
      activity_.report(
          fmt::format("Newton step {}, residual {:.0e} on the way to 1e-15", ++step, residual));
    };
    const Rows zero(1, dimension_);
    NewtonCg::Task task{penalty_, zero.data(), l2_, floor_.data(), 1e-4};
    // From a cold start nearly every coordinate would be freed, and most pinned again. A fading l1
    // frees a few at a time.
    double steepest = 0;
    for (int j = 0; j < dimension_; ++j) steepest = std::max(steepest, std::abs(gradient_[j]));
    for (task.penalty.l1 = steepest / 4;
         penalty_.l1 > 0 && task.penalty.l1 > std::max(2 * penalty_.l1, 1e-9 * steepest);
         task.penalty.l1 /= 4) {
      newton.minimise(task, x_);
    }
    const double residual = newton.minimise({penalty_, zero.data(), l2_, floor_.data()}, x_);
    gradient_ = newton.gradient();
    return residual;
  }

  std::vector<Freedom> freedoms() const {
    std::vector<Freedom> all(dimension_);
    for (int j = 0; j < dimension_; ++j) {
      const double diagonal = sizes_.diagonal[column_of(j)];
      const double magnitude =
          sizes_.magnitude[column_of(j)] + floor_[0][j] + l2_ * std::abs(x_[j]) + penalty_.l1;
      all[j] =
          freedom_of(penalty_, x_[j], gradient_[j], diagonal > 0 ? diagonal + l2_ : 0, magnitude);
    }
    return all;
  }

  bool separates() const {
    double wrong = 0;
    for_predictions(data_, x_.data(), [&](const Part& part, const double* predictions) {
      for (int i = 0; i < part.rows; ++i)
        wrong += predictions[i] * data_.numbers[part.first + i] <= 0;
    });
    return wrong == 0;
  }

  std::string flaw() {
    const bool faded = sum_.flatten_rows(flat_curvature_) > 0;
    sum_.survey(x_.data(), sizes_);
    const std::vector<Freedom> free = freedoms();
    const Flatness flatness = find_flatness(sum_, sizes_, l2_, free);
    if (flatness == Flatness::none) return "";
    if (flatness == Flatness::unknown) {
      return "the features are so nearly collinear that the minimiser may not be unique";
    }
    if (data_.classes > 0) {
      return "the weights of the classes can change together at no cost, so the minimiser is not "
             "unique";
    }
    const auto collinear = [&] {
      sum_.ignore_loss();
      sizes_.diagonal = sizes_.squares;
      return find_flatness(sum_, sizes_, l2_, free) == Flatness::found;
    };
    return describe_flaw({.faded_rows = faded,
                          .classifies = &sum_.loss() == logistic_loss().get(),
                          .wide = std::cmp_less(sum_.rows(), dimension_),
                          .l2 = l2_ > 0,
                          .penalty = !penalty_.none(),
                          .separates = [&] { return separates(); },
                          .collinear = collinear});
  }

  Activity activity_{"Finding the optimum"};
  const Data& data_;
  LossSum sum_;
  double l2_;
  Penalty penalty_;
  int dimension_;
  Optimum result_;
  Vector x_, gradient_;
  Rows floor_;  // a gradient that is rounding beside this has faded to nothing
  ColumnSizes sizes_;
  double flat_curvature_ = 0;
};

}  // namespace

Optimum fit_iteratively(const Data& data, const RowLoss& loss) {
  const NoDenormals no_denormals;
  return IterativeFitter(data, loss).run();
}

}  // namespace consensim::problems
