// Weiszfeld's iteration with the nearest point's distance kept exact, so that it can land on that
// point and leave it. Where it crawls, as among points that are nearly in a line, Newton steps
// help.
#include <consensim/core/activity.hpp>
#include <consensim/core/problems/kinds/median.hpp>
#include <consensim/core/problems/solvers/active_set.hpp>
#include <consensim/core/problems/solvers/line_search.hpp>

namespace consensim::problems {
namespace {

class MedianFinder {
 public:
  MedianFinder(Matrix points, double weight, double l2, const Penalty& penalty)
      : points_(points),
        weight_(weight),
        l2_(l2),
        penalty_(penalty),
        dimension_(points.dimension),
        result_{Optimum(dimension_), 0, Rows(1, dimension_)},
        x_(result_.optimum.point[0]),
        gradient_(result_.optimum.gradient[0]),
        vectors_(3, dimension_),
        arm_(vectors_[0]),
        pull_(vectors_[1]),
        next_(vectors_[2]) {}

  Median run() && {
    const Activity activity("Finding the geometric median");
    for (int i = 0; i < points_.rows; ++i) x_ += point(i) / points_.rows;
    for (int j = 0; j < dimension_; ++j) x_[j] = penalty_.clamp(x_[j]);
    double last = infinity;
    for (int iteration = 0; iteration < 2000; ++iteration) {
      const double moved = reweigh();
      // A step's length is the residual of the optimality conditions over their stiffness.
      const double rounding = (4 + std::sqrt(points_.rows)) * epsilon * (norm(x_) + spread_);
      if (moved <= rounding) return finish(rounding);
      if (moved > last / 2 && (dimension_ <= 100 || iteration > 100)) newton_step();
      last = moved;
    }
    throw SolverError("the geometric median could not be found to full accuracy");
  }

 private:
  // The points that a survey leaves out, and the curvature that bounds all the others.
  struct Survey {
    int left_out = 0;
    double stiffness = 0;
  };

  ConstVector point(int i) const { return {points_.row(i), dimension_}; }

  // Sets `gradient_` to that at x of l2 and of the distances, but for points on `centre`.
  Survey survey(ConstVector x, ConstVector centre) {
    Survey found;
    gradient_ = l2_ * x;
    for (int i = 0; i < points_.rows; ++i) {
      if (squared_norm(point(i) - centre) <= result_.radius * result_.radius) {
        ++found.left_out;
        continue;
      }
      const double stiffness = weight_ / norm(x - point(i));
      gradient_ += stiffness * (x - point(i));
      found.stiffness += stiffness;
    }
    return found;
  }

  // The point nearest to x, or with `sign` -1 the farthest.
  int nearest(double sign = 1) const {
    int best = 0;
    double least = infinity;
    for (int i = 0; i < points_.rows; ++i) {
      const double distance = sign * squared_norm(x_ - point(i));
      if (distance < least) best = i;
      least = std::min(least, distance);
    }
    return best;
  }

  // Minimises a bound on the objective that touches it at x, and returns how far that moved.
  double reweigh() {
    const ConstVector centre = point(nearest());
    result_.radius = 1e-13 * (norm(centre) + spread_);
    const auto [count, stiffness] = survey(x_, centre);
    // With no other point, any curvature makes a bound.
    const double reach = norm(x_) + norm(centre);
    const double bound = stiffness > 0 ? stiffness : 1e-3 * weight_ / (reach > 0 ? reach : 1);
    spread_ = stiffness > 0 ? (points_.rows - count) * weight_ / stiffness : 0;
    pull_ = (bound + l2_) * x_ - gradient_;
    minimise_distance(centre, count * weight_, penalty_, pull_, bound + l2_, next_);
    const double moved = norm(next_ - x_);
    x_ = next_;
    return stiffness > 0 ? moved : moved / 1000;
  }

  void newton_step() {
    const auto [on_a_point, stiffness] = survey(x_, x_);
    if (on_a_point > 0 || dimension_ > most_for_newton) return;
    Workspace workspace(dimension_);
    Rows hessian(dimension_, dimension_);
    for (int i = 0; i < points_.rows; ++i) {
      const double length = norm(arm_ = x_ - point(i));
      const double factor = -weight_ / (length * length * length);
      workspace.kernels.add_gram({arm_.data(), 1, dimension_}, &factor, hessian.data());
    }
    for (int j = 0; j < dimension_; ++j) hessian[j][j] = std::max(hessian[j][j] + stiffness, 0.0);
    Rows memory(Model::memory_rows(dimension_), dimension_);
    Model model(workspace, view_of(hessian), memory.data());
    model.reset(l2_ + (safe_damping(dimension_) + points_.rows * epsilon) * stiffness);
    std::fill_n(pull_.data(), dimension_, weight_ * points_.rows);
    next_ = x_;
    ActiveSet(dimension_).minimise(model, penalty_, gradient_.data(), pull_.data(), next_.data());

    const auto slope_at = [&](double length) {
      for (int j = 0; j < dimension_; ++j) {
        arm_[j] = penalty_.clamp(x_[j] + length * (next_[j] - x_[j]));
      }
      survey(arm_, arm_);
      double slope = dot(gradient_, next_ - x_);
      for (int j = 0; j < dimension_; ++j) {
        slope += penalty_.l1 * (std::abs(next_[j]) - std::abs(x_[j]));
      }
      return slope;
    };
    const double start = slope_at(0);
    if (!(start < 0)) return;
    if (const double end = slope_at(1); end > 0) line_search(start, end, slope_at);
    x_ = arm_;
  }

  Median finish(double rounding) {
    if (penalty_.clamp(0) == 0 && norm(x_) <= 8 * rounding) x_.set_zero();
    const double on_it = weight_ * survey(x_, x_).left_out;
    Vector subgradient = result_.subgradient[0];
    if (on_it > 0) {
      for (int j = 0; j < dimension_; ++j) {
        subgradient[j] = -penalty_.residual(x_[j], gradient_[j]) / on_it;
      }
    }
    if (l2_ == 0 && has_flat_stretch(on_it)) {
      result_.optimum.flaw =
          "the points are collinear and evenly balanced, so the median is not unique";
    }
    gradient_ += on_it * subgradient;
    return std::move(result_);
  }

  // The sum of distances is strictly convex, except along a line through all the points.
  bool has_flat_stretch(double on_it) {
    arm_ = x_ - point(nearest(-1));
    if (norm(arm_) <= result_.radius) arm_ = result_.subgradient[0];
    if (norm(arm_) == 0) return false;
    arm_ = arm_ / norm(arm_);
    for (int i = 0; i < points_.rows; ++i) {
      pull_ = x_ - point(i);
      if (norm(pull_ - dot(pull_, arm_) * arm_) > 1e-7 * norm(pull_) + result_.radius) return false;
    }
    for (const double side : {1, -1}) {
      double slope = on_it + side * dot(gradient_, arm_);
      for (int j = 0; j < dimension_; ++j) {
        const double move = side * arm_[j];
        if (std::abs(move) < 1e-13) continue;
        slope += move * (move > 0 ? penalty_.slope_above(x_[j]) : penalty_.slope_below(x_[j]));
      }
      if (slope <= 1e-11 * weight_ * points_.rows) return true;
    }
    return false;
  }

  Matrix points_;
  double weight_;
  double l2_;
  Penalty penalty_;
  int dimension_;
  Median result_;
  Vector x_, gradient_;
  Rows vectors_;
  Vector arm_, pull_, next_;
  double spread_ = 0;  // the harmonic mean distance to all but the nearest point
};

}  // namespace

Median find_median(Matrix points, double weight, double l2, const Penalty& penalty) {
  return MedianFinder(points, weight, l2, penalty).run();
}

}  // namespace consensim::problems
