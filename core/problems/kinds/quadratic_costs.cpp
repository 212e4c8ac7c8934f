#include <optional>
#include <utility>

#include <consensim/core/problems/kinds/quadratic_costs.hpp>
#include <consensim/core/problems/solvers/active_set.hpp>

namespace consensim::problems {
namespace {

// Up to this condition number, a solution straight from the factors needs no refinement.
constexpr double well_conditioned = 1e4;

// Solves any subproblem, from a factorisation and the last solution kept for each node.
class FactorCosts : public PenalisedCosts {
 public:
  FactorCosts(const Instance& instance, const AffineMaps& quadratics, const WorkByNode& work)
      : PenalisedCosts(instance),
        problem(instance),
        workspace(dimension),
        quadratics_(quadratics),
        work_(work),
        scratch_(2, dimension) {}

  Work gradient(NodeId node, const double* x, double* out) final {
    quadratics_.apply(node, x, out);
    add_l2(x, out);
    const SampleWork& work = work_[node];
    return {.gradient_rows = work.rows, .flops = work.gradient_flops + l2_flops};
  }

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (memory_.empty()) allocate();
    const auto [linear, hessian] = quadratic(node);
    Model model(workspace, hessian, memory_.data(node, 1));
    if (!prepared(node, s)) prepare(node, s, model);
    if (states_[node].direct) {
      kernels.add_scaled(-1, v, nullptr, out);
      kernels.add_scaled(-1, linear, out, scratch_.data());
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
    improve(node, model, linear, v, x);
    // A start far larger than the solution has left its own rounding behind.
    if (before > 1e4 * squared_size()) {
      std::fill_n(x.data(), dimension, terms.at(node).clamp(0));
      improve(node, model, linear, v, x);
    }
    std::copy_n(x.data(), padded(dimension), out);
    return finish_solve();
  }

  void prefetch(NodeId node) const override {
    quadratics_.prefetch(node);
    if (memory_.empty()) return;
    prefetch_rows(memory_[node]);
    __builtin_prefetch(&states_[node]);
  }

 protected:
  // Lasts until the next call.
  AffineMap quadratic(NodeId node) { return quadratics_.get(node, room_); }
  bool prepared(NodeId node, double s) const { return !states_.empty() && states_[node].s == s; }
  Work finish_solve() { return one_solve(std::exchange(workspace.flops, 0)); }

  void count_hessian_once(NodeId node) {
    hessian_counted_.resize(problem.nodes());
    if (!hessian_counted_[node]) workspace.flops += work_[node].hessian_flops;
    hessian_counted_[node] = true;
  }

  const Instance& problem;
  Workspace workspace;

 private:
  struct State {
    double s = not_a_number;
    bool direct = false;  // whether one linear solve gives the answer
  };

  // Left until now because many methods never solve.
  void allocate() {
    const auto rows_of = [&](NodeId node) {
      return 1 + Model::memory_rows(quadratics_.rows(node));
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

  void improve(NodeId node, Model& model, const double* linear, const double* v, const Vector& x) {
    const Vector slope = scratch_[0];
    const Vector magnitude = scratch_[1];
    model.multiply(x.data(), slope.data());
    const double size = model.size_of(x.data());
    for (int j = 0; j < dimension; ++j) {
      slope[j] += linear[j] + v[j];
      magnitude[j] = std::abs(linear[j]) + std::abs(v[j]) + model.root(j) * size +
                     model.added(j) * std::abs(x[j]);
    }
    active_set_->minimise(model, terms.at(node), slope.data(), magnitude.data(), x.data());
  }

  const AffineMaps& quadratics_;
  const WorkByNode& work_;
  NodeRows memory_;  // the last solution, then the model's
  std::vector<State> states_;
  std::vector<bool> hessian_counted_;
  std::optional<ActiveSet> active_set_;
  Rows scratch_;
  AffineMaps::Room room_{};
};

// For smooth costs with square Hessians, where a solution is one product: x = offset + gain v.
class InverseCosts final : public FactorCosts {
 public:
  using FactorCosts::FactorCosts;

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (shifts_.empty() || shifts_[node] != s) [[unlikely]] {
      return solve_anew(node, v, s, out);
    }
    solutions_.apply(node, v, out);
    return one_solve(flops::square_product(dimension));
  }

  void prefetch(NodeId node) const override {
    if (shifts_.empty()) return FactorCosts::prefetch(node);
    __builtin_prefetch(&shifts_[node]);
    solutions_.prefetch(node);
  }

 private:
  [[gnu::noinline]] Work solve_anew(NodeId node, const double* v, double s, double* out) {
    if (shifts_.empty()) allocate_solutions();
    if (prepared(node, s)) return FactorCosts::solve(node, v, s, out);
    solutions_.set(node, [&](double* offset, double* gain) {
      shifts_[node] = invert(node, s, offset, gain) ? s : not_a_number;
    });
    if (shifts_[node] != s) return FactorCosts::solve(node, v, s, out);
    solutions_.apply(node, v, out);
    workspace.flops += flops::square_product(dimension);
    return finish_solve();
  }

  void allocate_solutions() {
    const Groups squares(problem.nodes(), [&](std::size_t) { return dimension; });
    solutions_ = AffineMaps(squares, dimension, /*symmetric=*/true);
    shifts_.resize(problem.nodes(), not_a_number);
    factor_ = Rows(Model::memory_rows(dimension), dimension);
  }

  // False when the inverse would not be accurate enough.
  bool invert(NodeId node, double s, double* offset, double* gain) {
    const auto [linear, hessian] = quadratic(node);
    Model model(workspace, hessian, factor_.data());
    count_hessian_once(node);
    model.reset(s + terms.l2);
    model.choose(nullptr);
    model.add_inverse(gain);
    for (int j = 0; j < dimension; ++j) {
      double* row = gain + j * hessian.stride();
      if (!(row[j] * model.diagonal(j) < well_conditioned) || s + terms.l2 + model.root(j) == 0) {
        return false;
      }
      kernels.add_scaled(-1, row, nullptr, row);
    }
    kernels.combine({gain, dimension, dimension}, linear, nullptr, offset);
    model.count(flops::square_product(dimension));
    return true;
  }

  AffineMaps solutions_;
  AlignedVector<double> shifts_;  // by node: the s that its solution is for
  Rows factor_;
};

}  // namespace

std::unique_ptr<Costs> quadratic_costs(const Instance& instance, const AffineMaps& quadratics,
                                       const WorkByNode& work) {
  if (instance.smooth() && quadratics.all_square()) {
    return std::make_unique<InverseCosts>(instance, quadratics, work);
  }
  return std::make_unique<FactorCosts>(instance, quadratics, work);
}

double quadratic_solver_bytes(int hessian_rows, int dimension, bool smooth) {
  if (smooth && hessian_rows == dimension) {
    return sizeof(double) + AffineMaps::bytes(dimension, dimension, /*symmetric=*/true);
  }
  return sizeof(double) * (2 + (1.0 + Model::memory_rows(hessian_rows)) * padded(dimension));
}

}  // namespace consensim::problems
