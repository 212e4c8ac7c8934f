// `geometric_median`. The distance is not smooth, so it belongs to h, and g is the l2 term alone.
#include <boost/math/tools/toms748_solve.hpp>

#include <consensim/core/problems/kinds/median.hpp>

namespace consensim::problems {
namespace {

class MedianProblem final : public Instance {
 public:
  explicit MedianProblem(Data data)
      : Instance(data, data.dimension()),
        points_(std::move(data.rows.dense())),
        weight_(data.weight) {}

  Optimum find_optimum() const override { return median().optimum; }
  double loss(ConstVector x) const override {
    double sum = 0;
    for (NodeId node = 0; node < nodes(); ++node) sum += norm(x - point(node));
    return weight_ * sum;
  }

  bool smooth() const override { return false; }
  Curvature curvature(NodeId /*node*/) const override { return {terms().l2, terms().l2}; }
  std::unique_ptr<Costs> costs() const override { return std::make_unique<Solvers>(*this); }

 private:
  class Solvers final : public PenalisedCosts {
   public:
    explicit Solvers(const MedianProblem& problem)
        : PenalisedCosts(problem), problem_(problem), pull_(1, dimension) {}

    Work gradient(NodeId /*node*/, const double* x, double* out) override {
      kernels.add_scaled(terms.l2, x, nullptr, out);
      return {.gradient_rows = 1, .flops = l2_flops};
    }
    Work prox(NodeId node, const double* v, double step, double* out) override {
      if (diverged(v, out)) return {};
      step = std::max(step, 1e-100);  // a schedule may have decayed to 0
      Penalty penalty = terms.at(node);
      penalty.l1 *= step;
      return {.flops = minimise_distance(problem_.point(node), step * problem_.weight_, penalty,
                                         {v, dimension}, 1, {out, dimension})};
    }
    Work solve(NodeId node, const double* v, double s, double* out) override {
      if (diverged(v, out)) return one_solve(0);
      if (s + terms.l2 == 0) fail_without_curvature(node);
      pull_[0] = -ConstVector(v, dimension);
      return one_solve(minimise_distance(problem_.point(node), problem_.weight_, terms.at(node),
                                         pull_[0], s + terms.l2, {out, dimension}));
    }
    void prefetch(NodeId node) const override { prefetch_rows(problem_.points_[node]); }
    std::unique_ptr<Costs> twin() const override { return problem_.costs(); }

   private:
    const MedianProblem& problem_;
    Rows pull_;
  };

  const Median& median() const {
    return median_.get(
        [&] { return find_median(points_.all(), weight_, total_l2(), total_penalty()); });
  }
  ConstVector point(NodeId node) const { return {points_[node].data, points_.dimension()}; }

  // A distance exceeds its tangent by length (1 - cos) of the angle turned, which is found from a
  // chord so that a small angle loses nothing.
  double loss_gap(ConstVector offset, Vector arm) const override {
    const Median& found = median();
    double gap = 0;
    for (NodeId node = 0; node < nodes(); ++node) {
      arm = found.optimum.point[0] - point(node);
      const double before = norm(arm);
      const double after = norm(arm + offset);
      if (before <= found.radius) {
        gap += norm(offset) - dot(found.subgradient[0], offset);
      } else if (after > 0) {
        gap += squared_norm(offset + (1 - after / before) * arm) / (2 * after);
      }
    }
    return weight_ * gap;
  }

  NodeRows points_;
  double weight_;
  Lazy<Median> median_;
};

}  // namespace

// Away from the point, its distance acts as t/2 |x - point|^2 with t = weight / distance. For a
// given t the coordinates separate, which leaves one increasing equation in t.
std::int64_t minimise_distance(ConstVector point, double weight, const Penalty& penalty,
                               ConstVector pull, double s, Vector out) {
  const int dimension = point.size();
  const std::int64_t pass = flops::distance_pass(dimension);
  out = pull - s * point;
  const ConstVector force = out;  // on x at the point
  double squares = 0;
  bool inside = true;
  for (int j = 0; j < dimension; ++j) {
    const double net = penalty.residual(point[j], -force[j]);
    squares += net * net;
    inside = inside && penalty.clamp(point[j]) == point[j];
  }
  const double spare = std::sqrt(squares) - weight;
  if (inside && spare <= 4 * (dimension + 1) * epsilon * weight) {
    out = point;
    return pass;
  }
  int passes = 2;  // the one above, and the one that writes the answer
  const auto distance = [&](double t) {
    ++passes;
    double sum = 0;
    for (int j = 0; j < dimension; ++j) {
      const double unboxed = std::clamp(-point[j], (force[j] - penalty.l1) / (s + t),
                                        (force[j] + penalty.l1) / (s + t));
      const double offset = std::clamp(unboxed, penalty.low - point[j], penalty.high - point[j]);
      sum += offset * offset;
    }
    return std::sqrt(sum);
  };
  double t = inside ? s * weight / spare : weight / distance(0);
  if (penalty.none()) {
    out = (pull + t * point) / (s + t);
    return passes * pass;
  }
  std::uintmax_t turns = 1000;
  const auto [low, high] = boost::math::tools::bracket_and_solve_root(
      [&](double trial) { return trial * distance(trial) / weight - 1; }, t, 2.0, true,
      boost::math::tools::eps_tolerance<double>(), turns);
  if (turns >= 1000) throw SolverError("the proximal step of a distance did not converge");
  t = (low + high) / 2;
  for (int j = 0; j < dimension; ++j) {
    const double sum = pull[j] + t * point[j];
    out[j] = penalty.clamp((sum - std::clamp(sum, -penalty.l1, penalty.l1)) / (s + t));
  }
  return passes * pass;
}

std::shared_ptr<Instance> make_median(Data data) {
  return std::make_shared<MedianProblem>(std::move(data));
}

}  // namespace consensim::problems
