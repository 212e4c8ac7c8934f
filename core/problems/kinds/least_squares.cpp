// `least_squares` and `lasso`. A node's rows boil down to a Hessian H and a linear term.
//
// They are formed once for all runs, but each run is charged as if it began with the rows alone: a
// gradient as a pass over them, and a node's first solve for forming H.
#include <mutex>
#include <optional>
#include <utility>

#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/kinds/quadratic_costs.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>
#include <consensim/core/problems/rows/loss_sum.hpp>
#include <consensim/core/problems/sampling/estimators.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>

namespace consensim::problems {
namespace {

AffineMaps room_for_quadratics(const Data& data) {
  const int dimension = data.dimension();
  const auto rows_of = [&](std::size_t node) {
    return data.rows.sparse() ? dimension : hessian_rows(data.rows.groups().size(node), dimension);
  };
  // A weight on dense rows is rounded into one factor of each product, and not the other.
  const bool symmetric = data.rows.sparse() || (!data.mean && data.weight == 1);
  return {Groups(data.nodes(), rows_of), dimension, symmetric};
}

class LeastSquares final : public Instance {
 public:
  LeastSquares(Data data, std::function<Data()> draw)
      : Instance(data, data.dimension()),
        quadratics_(room_for_quadratics(data)),
        work_(data, *squared_loss()),
        draw_(std::move(draw)),
        direct_(fits_directly(data)) {
    data.rows.sparse() ? boil_down_sparse(data) : boil_down_dense(data);
    set_evident_flaw(evident_flaw(data, *squared_loss()));
    first_rows_.emplace(std::move(data));
  }

  Optimum find_optimum() const override {
    return direct_ ? fit_directly(take_rows(), *squared_loss()) : by_rows().find_optimum();
  }
  double loss(ConstVector x) const override { return by_rows().loss(x); }
  double test_error(ConstVector x) const override { return by_rows().test_error(x); }
  std::unique_ptr<Costs> sampled_costs(const Sampling& sampling, Stream stream) const override {
    const Data& data = by_rows().data();
    return with_estimates(*this, data.rows.groups(), linear_row_gradients(data, *squared_loss()),
                          sampling, stream);
  }

  Curvature curvature(NodeId node) const override {
    AffineMaps::Room room;
    const Curvature own = curvature_of(quadratics_.get(node, room).matrix);
    return {own.least + terms().l2, own.most + terms().l2};
  }
  std::unique_ptr<Costs> costs() const override {
    return quadratic_costs(*this, quadratics_, work_);
  }

 private:
  double loss_gap(ConstVector offset, Vector scratch) const override {
    if (!direct_) return by_rows().gap_from(optimum(), offset);
    add_product(kernels(), view_of(best().hessian), offset.data(), nullptr, scratch.data());
    return dot(offset, scratch) / 2;
  }

  void boil_down_dense(const Data& data) {
    const Rows zero(1, dimension());
    for (NodeId node = 0; node < nodes(); ++node) {
      const Sample sample = sample_of(data, *squared_loss(), kernels(), node);
      quadratics_.set(node, [&](double* linear, double* hessian) {
        sample.gradient(zero.data(), linear);
        sample.hessian(zero.data(), hessian, nullptr);
      });
    }
  }

  void boil_down_sparse(const Data& data) {
    const Rows zero(1, dimension());
    LossSum sum(data, *squared_loss());
    for (NodeId node = 0; node < nodes(); ++node) {
      sum.choose(node);
      quadratics_.set(node, [&](double* linear, double* hessian) {
        sum.add_gradient(zero.data(), linear);
        sum.hessian(zero.data(), hessian);
      });
    }
  }

  // The rows are kept only until their first use, which is usually their last: the optimum.
  Data take_rows() const {
    const std::scoped_lock lock(rows_mutex_);
    if (!first_rows_) return draw_();
    Data rows = std::move(*first_rows_);
    first_rows_.reset();
    return rows;
  }
  const LinearModel& by_rows() const {
    return *by_rows_.get(
        [&] { return std::make_unique<LinearModel>(take_rows(), squared_loss()); });
  }

  AffineMaps quadratics_;  // x -> the linear term + H x, which is the gradient of the loss
  WorkByNode work_;
  std::function<Data()> draw_;
  bool direct_;  // how the optimum is found
  mutable std::mutex rows_mutex_;
  mutable std::optional<Data> first_rows_;
  Lazy<std::unique_ptr<LinearModel>> by_rows_;
};

}  // namespace

// A square Hessian is quicker than sparse rows until it has several times their entries.
bool keeps_hessians(double nodes, double rows, int dimension, double non_zeros) {
  if (non_zeros == 0) return factorises(static_cast<std::size_t>(rows / nodes), dimension);
  return dimension <= 1024 && nodes * dimension * dimension <= 10 * non_zeros;
}

std::shared_ptr<Instance> make_least_squares(const std::function<Data()>& draw) {
  Data data = draw();
  const double non_zeros =
      data.rows.sparse() ? static_cast<double>(data.rows.values().size()) + 1 : 0;
  if (keeps_hessians(data.nodes(), static_cast<double>(data.numbers.size()), data.dimension(),
                     non_zeros)) {
    return std::make_shared<LeastSquares>(std::move(data), draw);
  }
  return std::make_shared<LinearModel>(std::move(data), squared_loss());
}

}  // namespace consensim::problems
