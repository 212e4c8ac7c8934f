// `average` and `quadratic`: each loss is curvature/2 |x|^2 + linear'x, so every coordinate has a
// closed form of its own.
#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {
namespace {

class Isotropic final : public Instance {
 public:
  // `data` holds the linear terms and the curvatures, with the weight applied.
  Isotropic(Data data, bool is_distance)
      : Instance(data, data.dimension()),
        linear_(std::move(data.rows.dense())),
        curvatures_(std::move(data.numbers)),
        is_distance_(is_distance) {
    long double sum = 0;
    for (const double curvature : curvatures_) sum += curvature;
    total_curvature_ = static_cast<double>(sum);
    if (total_curvature_ + total_l2() == 0) best();  // refuses a sum that has no floor
  }

  Optimum find_optimum() const override {
    Optimum optimum(dimension());
    for (int j = 0; j < dimension(); ++j) solve_coordinate(j, optimum);
    return optimum;
  }

  double loss(ConstVector x) const override {
    double sum = 0;
    for (NodeId node = 0; node < nodes(); ++node) {
      const double curvature = curvatures_[node];
      const ConstVector linear(linear_[node].data, dimension());
      sum += is_distance_ ? curvature / 2 * squared_norm(x + linear / curvature)
                          : dot(curvature / 2 * x + linear, x);
    }
    return sum;
  }

  Curvature curvature(NodeId node) const override {
    const double value = curvatures_[node] + terms().l2;
    return {value, value};
  }
  std::unique_ptr<Costs> costs() const override { return std::make_unique<Solvers>(*this); }

 private:
  class Solvers final : public PenalisedCosts {
   public:
    explicit Solvers(const Isotropic& problem) : PenalisedCosts(problem), problem_(problem) {}

    Work gradient(NodeId node, const double* x, double* out) override {
      kernels.add_scaled(problem_.curvature(node).most, x, problem_.linear_[node].data, out);
      return {.gradient_rows = 1, .flops = flops::add_scaled(dimension)};
    }
    Work solve(NodeId node, const double* v, double s, double* out) override {
      const double curvature = problem_.curvature(node).most + s;
      if (curvature == 0) fail_without_curvature(node);
      shrink(terms.at(node), v, problem_.linear_[node].data, -curvature, out);
      return one_solve(flops::add_scaled(dimension) + penalty_flops);
    }
    void prefetch(NodeId node) const override {
      prefetch_rows(problem_.linear_[node]);
      __builtin_prefetch(&problem_.curvatures_[node]);
    }
    std::unique_ptr<Costs> twin() const override { return problem_.costs(); }

   private:
    const Isotropic& problem_;
  };

  void solve_coordinate(int j, Optimum& optimum) const {
    const Penalty& penalty = total_penalty();
    long double sum = 0;
    double magnitude = 0;
    for (NodeId node = 0; node < nodes(); ++node) {
      sum += linear_[node].data[j];
      magnitude += std::abs(linear_[node].data[j]);
    }
    // Terms such as 0.1, 0.2 and -0.3 are meant to cancel.
    const double rounding = epsilon * (magnitude + penalty.l1);
    const auto linear = static_cast<double>(sum);
    const double spare = std::abs(linear) - penalty.l1;
    const double pull = spare > rounding ? -std::copysign(spare, linear) : 0;
    const double curvature = total_curvature_ + total_l2();
    const double x = penalty.clamp(pull == 0 ? 0 : pull / curvature);
    if (std::isinf(x)) {
      throw InputError("problem",
                       "no cost has any curvature, so their sum falls without end; give a "
                       "positive \"curvature\" or \"l2\", or a \"box\"");
    }
    const auto flat = [&](double slope) { return std::abs(linear + slope) <= rounding; };
    if (curvature == 0 && (flat(penalty.slope_below(x)) || flat(penalty.slope_above(x)))) {
      optimum.flaw = "no cost has any curvature, so the minimiser is not unique";
    }
    optimum.point[0][j] = x;
    optimum.gradient[0][j] = linear + curvature * x;
  }

  double loss_gap(ConstVector offset, Vector /*scratch*/) const override {
    return total_curvature_ / 2 * squared_norm(offset);
  }

  NodeRows linear_;
  std::vector<double> curvatures_;
  bool is_distance_;  // whether each loss has the constant that makes its least value 0
  double total_curvature_ = 0;
};

void scale_rows(NodeRows& rows, double factor) {
  for (std::size_t node = 0; node < rows.groups().count(); ++node) {
    Vector row(rows.data(node), rows.dimension());
    row = factor * row;
  }
}

}  // namespace

std::shared_ptr<Instance> make_average(Data data) {
  scale_rows(data.rows.dense(), -data.weight);
  data.numbers.assign(data.nodes(), data.weight);
  return std::make_shared<Isotropic>(std::move(data), true);
}

std::shared_ptr<Instance> make_quadratic(Data data) {
  scale_rows(data.rows.dense(), data.weight);
  for (double& curvature : data.numbers) curvature *= 2 * data.weight;
  return std::make_shared<Isotropic>(std::move(data), false);
}

}  // namespace consensim::problems
