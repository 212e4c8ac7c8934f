// `geometric_median`. The distance is not smooth, so it belongs to h, and g is the l2 term alone.
#include <boost/math/tools/toms748_solve.hpp>

#include <consensim/core/problems/median.hpp>

namespace consensim::problems {
namespace {

class MedianProblem final : public Instance {
 public:
  explicit MedianProblem(Data data)
      : Instance(data), points_(std::move(data.rows)), weight_(data.weight) {
    Median median = find_median(points_.all(), weight_, total_l2(), total_penalty());
    set_optimum(std::move(median.optimum));
    radius_ = median.radius;
    subgradient_ = std::move(median.subgradient);
  }

  bool smooth() const override { return false; }
  Curvature curvature(NodeId /*node*/) const override { return {terms().l2, terms().l2}; }
  std::unique_ptr<Costs> costs() const override { return std::make_unique<Solvers>(*this); }

 private:
  class Solvers final : public PenalisedCosts {
   public:
    explicit Solvers(const MedianProblem& problem)
        : PenalisedCosts(problem), problem_(problem), pull_(1, dimension) {}

    void gradient(NodeId /*node*/, const double* x, double* out) override {
      kernels.add_scaled(terms.l2, x, nullptr, out);
    }
    void prox(NodeId node, const double* v, double step, double* out) override {
      step = std::max(step, 1e-100);  // a schedule may have decayed to 0
      if (diverged(v, out)) return;
      const ConstVector point = problem_.point(node);
      pull_[0] = ConstVector(v, dimension) - point;
      Penalty penalty = terms.at(node);
      penalty.l1 *= step;
      minimise_distance(point, step * problem_.weight_, penalty, pull_[0], 1, {out, dimension});
    }
    void solve(NodeId node, const double* v, double s, double* out) override {
      if (diverged(v, out)) return;
      const double shift = s + terms.l2;
      if (shift == 0) fail_without_curvature(node);
      const ConstVector point = problem_.point(node);
      pull_[0] = -(ConstVector(v, dimension) + shift * point);
      minimise_distance(point, problem_.weight_, terms.at(node), pull_[0], shift, {out, dimension});
    }
    void prefetch(NodeId node) const override { prefetch_rows(problem_.points_[node]); }

   private:
    const MedianProblem& problem_;
    Rows pull_;
  };

  ConstVector point(NodeId node) const { return {points_[node].data, points_.dimension()}; }

  // A distance exceeds its tangent by length (1 - cos) of the angle turned, which is found from a
  // chord so that a small angle loses nothing.
  double loss_gap(ConstVector offset, Vector arm) const override {
    const ConstVector best = optimum();
    double gap = 0;
    for (NodeId node = 0; node < nodes(); ++node) {
      arm = best - point(node);
      const double before = norm(arm);
      const double after = norm(arm + offset);
      if (before <= radius_) {
        gap += norm(offset) - dot(subgradient_[0], offset);
      } else if (after > 0) {
        gap += squared_norm(offset + (1 - after / before) * arm) / (2 * after);
      }
    }
    return weight_ * gap;
  }

  NodeRows points_;
  double weight_;
  double radius_ = 0;
  Rows subgradient_;
};

}  // namespace

// Away from the point, weight |d| acts as t/2 |d|^2 with t = weight / |d|. For a given t the
// coordinates separate, which leaves one increasing equation in t.
void minimise_distance(ConstVector point, double weight, const Penalty& penalty, ConstVector pull,
                       double s, Vector out) {
  const int dimension = point.size();
  double squares = 0;
  bool inside = true;
  for (int j = 0; j < dimension; ++j) {
    const double force = penalty.residual(point[j], -pull[j]);
    squares += force * force;
    inside = inside && penalty.clamp(point[j]) == point[j];
  }
  const double force = std::sqrt(squares);
  out = point;
  if (inside && force <= weight * (1 + 4 * (dimension + 1) * epsilon)) return;
  if (penalty.none()) {
    out += (force - weight) / force / s * pull;
    return;
  }

  const auto unboxed = [&](int j, double t) {
    return std::clamp(-point[j], (pull[j] - penalty.l1) / (s + t),
                      (pull[j] + penalty.l1) / (s + t));
  };
  const auto length = [&](double t) {
    double sum = 0;
    for (int j = 0; j < dimension; ++j) {
      const double offset =
          std::clamp(unboxed(j, t), penalty.low - point[j], penalty.high - point[j]);
      sum += offset * offset;
    }
    return std::sqrt(sum);
  };
  const double guess = inside ? s * weight / (force - weight) : weight / length(0);
  std::uintmax_t turns = 1000;
  const auto [low, high] = boost::math::tools::bracket_and_solve_root(
      [&](double t) { return t * length(t) / weight - 1; }, guess, 2.0, true,
      boost::math::tools::eps_tolerance<double>(), turns);
  if (turns >= 1000) throw SolverError("the proximal step of a distance did not converge");
  for (int j = 0; j < dimension; ++j)
    out[j] = penalty.clamp(point[j] + unboxed(j, (low + high) / 2));
}

std::shared_ptr<const Problem> make_median(Data data) {
  return std::make_shared<MedianProblem>(std::move(data));
}

}  // namespace consensim::problems
