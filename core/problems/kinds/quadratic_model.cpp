// A LinearModel with each node's loss replaced by its Taylor expansion to second order at the
// optimum. The terms beside the loss stay as they are, and so does the optimum.
#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/kinds/quadratic_costs.hpp>
#include <consensim/core/problems/rows/loss_sum.hpp>

namespace consensim::problems {
namespace {

class QuadraticModel final : public Instance {
 public:
  QuadraticModel(const LinearModel& real, const Optimum& optimum)
      : Instance(real.data(), real.dimension()),
        real_(real),
        real_optimum_(optimum),
        least_loss_(real.loss(optimum.point[0])),
        quadratics_(Groups(nodes(), [&](std::size_t) { return dimension(); }), dimension(),
                    /*symmetric=*/false),
        work_(real.data(), real.row_loss()),
        slope_(1, dimension()),
        hessian_(dimension(), dimension()) {
    LossSum sum(real.data(), real.row_loss());
    for (NodeId node = 0; node < nodes(); ++node) {
      sum.choose(node);
      quadratics_.set(node, [&](double* linear, double* hessian) { expand(sum, linear, hessian); });
    }
  }

  Curvature curvature(NodeId node) const override { return real_.curvature(node); }
  std::unique_ptr<Costs> costs() const override {
    return quadratic_costs(*this, quadratics_, work_);
  }
  double test_error(ConstVector x) const override { return real_.test_error(x); }

  Optimum find_optimum() const override { return real_optimum_; }
  double loss(ConstVector x) const override {
    Rows vectors(2, dimension());
    const ConstVector offset = vectors[0] = x - optimum();
    return least_loss_ + dot(slope_[0], offset) + loss_gap(offset, vectors[1]);
  }
  double loss_gap(ConstVector offset, Vector scratch) const override {
    kernels().combine(view_of(hessian_), offset.data(), nullptr, scratch.data());
    return dot(offset, scratch) / 2;
  }

 private:
  void expand(LossSum& sum, double* linear, double* hessian) {
    const ConstVector point = real_optimum_.point[0];
    const Matrix square{hessian, dimension(), dimension()};
    sum.hessian(point.data(), hessian);
    sum.add_gradient(point.data(), linear);
    slope_[0] += ConstVector(linear, dimension());
    for (int j = 0; j < dimension(); ++j) {
      const ConstVector row(square.row(j), dimension());
      hessian_[j] += row;
      linear[j] -= dot(row, point);
    }
  }

  const LinearModel& real_;
  const Optimum& real_optimum_;
  double least_loss_;
  AffineMaps quadratics_;
  WorkByNode work_;
  Rows slope_, hessian_;  // of the summed loss
};

}  // namespace

// Where a square matrix is quicker than the rows. Least squares is its own model.
const Problem* LinearModel::quadratic_model() const {
  const auto entries = static_cast<double>(data_.rows.values().size());
  const bool cheaper = data_.classes == 0 && loss_ != squared_loss() &&
                       keeps_inverses(nodes(), dimension(), entries);
  if (!cheaper || !optimum_flaw().empty()) return nullptr;
  return model_.get([&] { return std::make_unique<QuadraticModel>(*this, best()); }).get();
}

}  // namespace consensim::problems
