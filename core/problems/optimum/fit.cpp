#include <consensim/core/activity.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>
#include <consensim/core/problems/optimum/uniqueness.hpp>
#include <consensim/core/problems/solvers/newton.hpp>

namespace consensim::problems {
namespace {

// A loss with the lesser of its curvatures on the two sides of a prediction. Newton's method can
// end exactly where a flat stretch begins, as with Huber's loss.
class FlatterSide final : public RowLoss {
 public:
  explicit FlatterSide(const RowLoss& loss) : loss_(loss) {}

  void values(const double* predictions, const double* targets, int count,
              double* out) const override {
    loss_.values(predictions, targets, count, out);
  }
  void derivatives(const double* predictions, const double* targets, int count, double* slopes,
                   double* curvatures) const override {
    loss_.derivatives(predictions, targets, count, slopes, curvatures);
    for (int i = 0; i < count; ++i) {
      for (const double side : {-1e-10, 1e-10}) {
        const double beside =
            predictions[i] + side * (std::abs(predictions[i]) + std::abs(targets[i]));
        double slope = 0;
        double curvature = 0;
        loss_.derivatives(&beside, targets + i, 1, &slope, &curvature);
        curvatures[i] = std::min(curvatures[i], curvature);
      }
    }
  }
  std::optional<double> most_curvature() const override { return loss_.most_curvature(); }
  int row_flops() const override { return loss_.row_flops(); }

 private:
  const RowLoss& loss_;
};

Optimum with_room_for_hessian(int rows, int dimension) {
  Optimum optimum(dimension);
  optimum.hessian = Rows(hessian_rows(rows, dimension), dimension);
  return optimum;
}

class Fitter {
 public:
  Fitter(const Sample& sample, double l2, const Penalty& penalty)
      : sample_(sample),
        l2_(l2),
        penalty_(penalty),
        dimension_(sample.features.dimension),
        result_(with_room_for_hessian(sample.features.rows, dimension_)),
        x_(result_.point[0]),
        gradient_(result_.gradient[0]),
        workspace_(dimension_),
        memory_(Model::memory_rows(view_of(result_.hessian).rows), dimension_),
        model_(workspace_, view_of(result_.hessian), memory_.data()),
        vectors_(3, dimension_),
        floor_(vectors_[0]),
        terms_(vectors_[1]),
        magnitude_(vectors_[2]) {}

  Optimum run() && {
    survey();
    descend();
    const FlatterSide cautious(*sample_.loss);
    const RowLoss& loss = *sample_.loss;
    const int flat_rows = linearise(loss.custom() ? cautious : loss, flat_curvature_);
    result_.flaw = flaw(flat_rows);
    if (result_.flaw.empty()) {
      if (flat_rows > 0) linearise(loss, 0);
      polish();
    }
    verify();
    return std::move(result_);
  }

 private:
  bool has_loss(const std::shared_ptr<const RowLoss>& loss) const {
    return sample_.loss == loss.get();
  }

  // Without a penalty the loss may only approach its infimum, with gradient and curvature fading
  // together. Their sizes at the start say when they have faded to nothing.
  void survey() {
    if (l2_ > 0 || penalty_.l1 > 0 || has_loss(squared_loss())) return;
    sample_.hessian(x_.data(), result_.hessian.data(), floor_.data());
    floor_ = 1e-3 * floor_;
    sample_.for_chunks(x_.data(), [&](const Sample::Chunk& chunk) {
      for (int i = 0; i < chunk.features.rows; ++i) flat_curvature_ += 1e-11 * chunk.curvatures[i];
    });
  }

  void descend() {
    Newton::Memory memory(Groups(1, [&](std::size_t) { return sample_.features.rows; }),
                          dimension_);
    Newton newton(memory);
    const Rows zero(1, dimension_);
    const auto minimise = [&](double ridge) {
      return newton.minimise(0, {sample_, penalty_, zero.data(), l2_ + ridge, floor_.data()},
                             x_.data());
    };
    // From a cold start a large singular problem would find its pattern a coordinate at a time. A
    // fading ridge finds it in a few large moves.
    if (!penalty_.none() && dimension_ > 32 && sample_.features.rows <= dimension_) {
      linearise(*sample_.loss, 0);
      double typical = 0;
      for (int j = 0; j < dimension_; ++j) typical += model_.diagonal(j) / dimension_;
      for (const double share : {1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8}) {
        minimise(share * typical);
      }
    }
    if (!minimise(0)) fail_to_fit();
  }

  // Takes the Hessian and gradient at x, and returns how many rows have at most `least` curvature.
  int linearise(const RowLoss& loss, double least) {
    const int left_out =
        sample_.with(loss).hessian(x_.data(), result_.hessian.data(), terms_.data(), least);
    model_.reset(l2_, safe_damping(dimension_));
    const double size = model_.size_of(x_.data());
    for (int j = 0; j < dimension_; ++j) {
      magnitude_[j] =
          terms_[j] + floor_[j] + model_.root(j) * size + l2_ * std::abs(x_[j]) + penalty_.l1;
    }
    update_gradient();
    return left_out;
  }

  // In extended precision: the rounding of this sum is what ill conditioning magnifies most.
  void update_gradient() {
    std::vector<long double> sums(dimension_);
    sample_.for_chunks(x_.data(), [&](const Sample::Chunk& chunk) {
      for (int j = 0; j < dimension_; ++j) {
        long double sum = 0;
        for (int i = 0; i < chunk.features.rows; ++i) {
          sum += static_cast<long double>(chunk.slopes[i]) * chunk.features.row(i)[j];
        }
        sums[j] += sum;
      }
    });
    for (int j = 0; j < dimension_; ++j) {
      gradient_[j] = static_cast<double>(sums[j] + static_cast<long double>(l2_) * x_[j]);
    }
  }

  std::vector<Freedom> freedoms() const {
    std::vector<Freedom> all(dimension_);
    for (int j = 0; j < dimension_; ++j) {
      const double diagonal = model_.root(j) > 0 ? model_.diagonal(j) : 0;
      all[j] = freedom_of(penalty_, x_[j], gradient_[j], diagonal, magnitude_[j]);
    }
    return all;
  }

  bool separates() const {
    bool all_right = true;
    sample_.for_chunks(x_.data(), [&](const Sample::Chunk& chunk) {
      for (int i = 0; i < chunk.features.rows; ++i) {
        all_right = all_right && chunk.predictions[i] * sample_.targets[chunk.first + i] > 0;
      }
    });
    return all_right;
  }

  bool collinear() const {
    Rows gram(result_.hessian.count(), dimension_);
    sample_.with(*squared_loss()).hessian(x_.data(), gram.data(), nullptr);
    return has_flat_direction(std::move(gram), l2_, freedoms());
  }

  std::string flaw(int flat_rows) const {
    if (!has_flat_direction(result_.hessian, l2_, freedoms())) return "";
    return describe_flaw({.faded_rows = flat_rows > 0,
                          .classifies = has_loss(logistic_loss()),
                          .wide = sample_.features.rows < dimension_,
                          .l2 = l2_ > 0,
                          .penalty = !penalty_.none(),
                          .separates = [&] { return separates(); },
                          .collinear = [&] { return collinear(); }});
  }

  // Iterative refinement, until the steps stop shrinking.
  void polish() {
    ActiveSet active_set(dimension_);
    Rows vectors(2, dimension_);
    Vector step = vectors[0], finer = vectors[1];
    finer = 1e-3 * magnitude_;
    double last = infinity;
    for (int round = 0; round < 20; ++round) {
      step = x_;
      active_set.minimise(model_, penalty_, gradient_.data(), finer.data(), x_.data());
      step -= x_;
      const double size = model_.size_of(step.data());
      if (size <= 100 * epsilon * model_.size_of(x_.data()) || size > last / 2) break;
      last = size;
      update_gradient();
    }
    if (penalty_.clamp(0) == 0 && is_rounding(x_, step)) x_.set_zero();
    update_gradient();
  }

  // Whether moving by `offset` changes the gradient by no more than the data's own rounding.
  bool is_rounding(ConstVector offset, Vector change) const {
    model_.multiply(offset.data(), change.data());
    for (int j = 0; j < dimension_; ++j) {
      if (std::abs(change[j]) > epsilon * terms_[j]) return false;
    }
    return true;
  }

  void verify() const {
    const double tolerance = result_.flaw.empty() ? 1e-13 : 1e-9;
    for (int j = 0; j < dimension_; ++j) {
      const double residual = std::abs(penalty_.residual(x_[j], gradient_[j]));
      if (!(residual <= tolerance * magnitude_[j] + negligible)) fail_to_fit();
    }
  }

  Sample sample_;
  double l2_;
  Penalty penalty_;
  int dimension_;
  Optimum result_;
  Vector x_, gradient_;
  Workspace workspace_;
  Rows memory_;
  Model model_;
  Rows vectors_;
  Vector floor_;      // a gradient that is rounding beside this has faded to nothing
  Vector terms_;      // the size of the rows' terms in the gradient
  Vector magnitude_;  // the size of everything that adds to the gradient's rounding
  double flat_curvature_ = 0;
};

}  // namespace

bool fits_directly(const Data& data) {
  if (data.rows.sparse() || data.classes > 0) return false;
  return fits_directly(static_cast<double>(data.rows.groups().rows()), data.dimension());
}

Optimum fit_directly(const Data& data, const RowLoss& loss) {
  const Activity activity("Finding the optimum");
  const Kernels kernels(data.dimension());
  return Fitter(pooled_sample(data, loss, kernels), data.terms.l2 * data.nodes(),
                data.terms.total())
      .run();
}

}  // namespace consensim::problems
