// `least_squares` and `lasso`. A node's rows boil down to a Hessian H and a linear term.
//
// They are formed once for all runs, but each run is charged as if it began with the rows alone: a
// gradient as a pass over them, and a node's first solve for forming H.
#include <mutex>
#include <optional>
#include <utility>

#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>
#include <consensim/core/problems/rows/loss_sum.hpp>
#include <consensim/core/problems/sampling/estimators.hpp>
#include <consensim/core/problems/solvers/active_set.hpp>

namespace consensim::problems {
namespace {

// Up to this condition number, a solution straight from the factors needs no refinement.
constexpr double well_conditioned = 1e4;

class LeastSquares final : public Instance {
 public:
  LeastSquares(Data data, std::function<Data()> draw)
      : Instance(data, data.dimension()),
        work_(data, *squared_loss()),
        draw_(std::move(draw)),
        direct_(fits_directly(data)) {
    const auto rows_of = [&](std::size_t node) {
      return 1 + (data.rows.sparse() ? dimension()
                                     : hessian_rows(data.rows.groups().size(node), dimension()));
    };
    quadratics_ = NodeRows(Groups(nodes(), rows_of), dimension());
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
    const Curvature own = curvature_of(hessian(node));
    return {own.least + terms().l2, own.most + terms().l2};
  }
  std::unique_ptr<Costs> costs() const override;

  const NodeRows& quadratics() const { return quadratics_; }
  const SampleWork& work(NodeId node) const { return work_[node]; }
  const double* linear(NodeId node) const { return quadratics_[node].data; }
  Matrix hessian(NodeId node) const {
    const Matrix both = quadratics_[node];
    return {both.row(1), both.rows - 1, both.dimension};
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
      sample.gradient(zero.data(), quadratics_.data(node));
      sample.hessian(zero.data(), quadratics_.data(node, 1), nullptr);
    }
  }

  void boil_down_sparse(const Data& data) {
    const Rows zero(1, dimension());
    LossSum sum(data, *squared_loss());
    for (NodeId node = 0; node < nodes(); ++node) {
      sum.choose(node);
      sum.add_gradient(zero.data(), quadratics_.data(node));
      data.rows.add_gram(node, data.weight_of(node), quadratics_.data(node, 1));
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

  NodeRows quadratics_;  // the linear term, then the Hessian
  WorkByNode work_;
  std::function<Data()> draw_;
  bool direct_;  // how the optimum is found
  mutable std::mutex rows_mutex_;
  mutable std::optional<Data> first_rows_;
  Lazy<std::unique_ptr<LinearModel>> by_rows_;
};

// Solves any subproblem, from a factorisation and the last solution kept for each node.
class FactorCosts : public PenalisedCosts {
 public:
  explicit FactorCosts(const LeastSquares& instance)
      : PenalisedCosts(instance), problem(instance), workspace(dimension), scratch_(2, dimension) {}

  Work gradient(NodeId node, const double* x, double* out) final {
    add_product(kernels, problem.hessian(node), x, problem.linear(node), out);
    add_l2(x, out);
    const SampleWork& work = problem.work(node);
    return {.gradient_rows = work.rows, .flops = work.gradient_flops + l2_flops};
  }

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (memory_.empty()) allocate();
    Model model(workspace, problem.hessian(node), memory_.data(node, 1));
    if (!prepared(node, s)) prepare(node, s, model);
    if (states_[node].direct) {
      kernels.add_scaled(-1, v, nullptr, out);
      kernels.add_scaled(-1, problem.linear(node), out, scratch_.data());
      model.choose_all_again();
      model.solve(scratch_.data(), out);
      return finish_solve();
    }
    if (diverged(v, out)) return finish_solve();
    const Vector x(memory_.data(node), dimension);
    const auto squared_size = [&] {
      double sum = 0;
      for (int j = 0; j < dimension; ++j) sum += model.diagonal(j) * x[j] * x[j];
      return sum;
    };
    const double before = squared_size();
    improve(node, model, v, x);
    // A start far larger than the solution has left its own rounding behind.
    if (before > 1e4 * squared_size()) {
      std::fill_n(x.data(), dimension, terms.at(node).clamp(0));
      improve(node, model, v, x);
    }
    std::copy_n(x.data(), padded(dimension), out);
    return finish_solve();
  }

  void prefetch(NodeId node) const override {
    prefetch_rows(problem.quadratics()[node]);
    if (memory_.empty()) return;
    prefetch_rows(memory_[node]);
    __builtin_prefetch(&states_[node]);
  }

 protected:
  bool prepared(NodeId node, double s) const { return !states_.empty() && states_[node].s == s; }
  Work finish_solve() { return one_solve(std::exchange(workspace.flops, 0)); }

  void count_hessian_once(NodeId node) {
    hessian_counted_.resize(problem.nodes());
    if (!hessian_counted_[node]) workspace.flops += problem.work(node).hessian_flops;
    hessian_counted_[node] = true;
  }

  const LeastSquares& problem;
  Workspace workspace;

 private:
  struct State {
    double s = not_a_number;
    bool direct = false;  // whether one linear solve gives the answer
  };

  // Left until now because many methods never solve.
  void allocate() {
    const auto rows_of = [&](NodeId node) {
      return 1 + Model::memory_rows(problem.hessian(node).rows);
    };
    memory_ = NodeRows(Groups(problem.nodes(), rows_of), dimension);
    states_.resize(problem.nodes());
    active_set_.emplace(dimension);
  }

  void prepare(NodeId node, double s, Model& model) {
    const double shift = s + terms.l2;
    if (shift == 0 && problem.curvature(node).least == 0) fail_without_curvature(node);
    count_hessian_once(node);
    model.reset(shift);
    double trace = 0;
    for (int j = 0; j < dimension; ++j) trace += model.root(j) * model.root(j);
    states_[node] = {s, terms.at(node).none() && trace < well_conditioned * shift};
    if (states_[node].direct) model.choose(nullptr);
    std::fill_n(memory_.data(node), dimension, terms.at(node).clamp(0));
  }

  void improve(NodeId node, Model& model, const double* v, const Vector& x) {
    const Vector slope = scratch_[0];
    const Vector magnitude = scratch_[1];
    const double* linear = problem.linear(node);
    model.multiply(x.data(), slope.data());
    const double size = model.size_of(x.data());
    for (int j = 0; j < dimension; ++j) {
      slope[j] += linear[j] + v[j];
      magnitude[j] = std::abs(linear[j]) + std::abs(v[j]) + model.root(j) * size +
                     model.added(j) * std::abs(x[j]);
    }
    active_set_->minimise(model, terms.at(node), slope.data(), magnitude.data(), x.data());
  }

  NodeRows memory_;  // the last solution, then the model's
  std::vector<State> states_;
  std::vector<bool> hessian_counted_;
  std::optional<ActiveSet> active_set_;
  Rows scratch_;
};

// For smooth costs with square Hessians, where a solution is one product: x = offset + gain v.
class InverseCosts final : public FactorCosts {
 public:
  explicit InverseCosts(const LeastSquares& instance)
      : FactorCosts(instance),
        stride_(padded(dimension)),
        record_size_(block_size + (dimension + 1) * stride_) {}

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (records_.empty() || record(node)[0] != s) [[unlikely]]
      return solve_anew(node, v, s, out);
    apply(node, v, out);
    return one_solve(flops::square_product(dimension));
  }

  void prefetch(NodeId node) const override {
    if (records_.empty()) return FactorCosts::prefetch(node);
    prefetch_rows(
        {&records_[node * record_size_], static_cast<int>(record_size_ / block_size), block_size});
  }

 private:
  // All that a solve reads, side by side: a block that starts with s, the offset, and the gain.
  double* record(NodeId node) { return &records_[node * record_size_]; }

  void apply(NodeId node, const double* v, double* out) {
    const double* offset = record(node) + block_size;
    kernels.combine({offset + stride_, dimension, dimension}, v, offset, out);
  }

  [[gnu::noinline]] Work solve_anew(NodeId node, const double* v, double s, double* out) {
    if (records_.empty()) {
      records_.resize(problem.nodes() * record_size_, not_a_number);
      factor_ = Rows(Model::memory_rows(dimension), dimension);
    }
    if (prepared(node, s) || !invert(node, s)) return FactorCosts::solve(node, v, s, out);
    apply(node, v, out);
    workspace.flops += flops::square_product(dimension);
    return finish_solve();
  }

  // False when the inverse would not be accurate enough.
  bool invert(NodeId node, double s) {
    Model model(workspace, problem.hessian(node), factor_.data());
    count_hessian_once(node);
    model.reset(s + terms.l2);
    model.choose(nullptr);
    std::fill_n(record(node), record_size_, 0.0);
    record(node)[0] = not_a_number;
    double* offset = record(node) + block_size;
    double* gain = offset + stride_;
    model.add_inverse(gain);
    for (int j = 0; j < dimension; ++j) {
      double* row = gain + j * stride_;
      if (!(row[j] * model.diagonal(j) < well_conditioned) || s + terms.l2 + model.root(j) == 0) {
        return false;
      }
      kernels.add_scaled(-1, row, nullptr, row);
    }
    kernels.combine({gain, dimension, dimension}, problem.linear(node), nullptr, offset);
    model.count(flops::square_product(dimension));
    record(node)[0] = s;
    return true;
  }

  std::size_t stride_;
  std::size_t record_size_;
  AlignedVector<double> records_;
  Rows factor_;
};

std::unique_ptr<Costs> LeastSquares::costs() const {
  if (smooth() && quadratics_.groups().even() && !is_root(hessian(0))) {
    return std::make_unique<InverseCosts>(*this);
  }
  return std::make_unique<FactorCosts>(*this);
}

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
