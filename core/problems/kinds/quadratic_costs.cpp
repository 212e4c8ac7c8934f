#include <optional>
#include <utility>

#include <consensim/core/problems/kinds/quadratic_costs.hpp>
#include <consensim/core/problems/node_memory.hpp>
#include <consensim/core/problems/solvers/active_set.hpp>

namespace consensim::problems {
namespace {

// Up to this condition number, a solution straight from the factors needs no refinement.
constexpr double well_conditioned = 1e4;

// A solution and a factorisation for each node.
struct Factors {
  struct State {
    double s = not_a_number;
    bool direct = false;  // whether one linear solve gives the answer
  };

  Factors(const Instance& problem, const AffineMaps& quadratics)
      : rows(Groups(problem.nodes(),
                    [&](NodeId node) { return 1 + Model::memory_rows(quadratics.rows(node)); }),
             problem.dimension()),
        states(problem.nodes()) {}

  NodeRows rows;  // the last solution, then the model's
  std::vector<State> states;
};

// For each node, the map from v to its solution.
struct Inverses {
  explicit Inverses(const Instance& problem)
      : solutions(Groups(problem.nodes(), [&](std::size_t) { return problem.dimension(); }),
                  problem.dimension(), /*symmetric=*/true),
        shifts(problem.nodes(), not_a_number) {}

  AffineMaps solutions;
  AlignedVector<double> shifts;  // the s that each is for
};

// What such costs have in common with their twins.
struct Quadratics {
  const Instance& problem;
  const AffineMaps& gradients;
  const WorkByNode& work;
  NodeMemory<std::vector<std::uint8_t>> hessian_counted;
  NodeMemory<Factors> factors;
  NodeMemory<Inverses> inverses;
};

// Solves any subproblem, from a factorisation and the last solution kept for each node.
class FactorCosts : public PenalisedCosts {
 public:
  explicit FactorCosts(const Quadratics& quadratics)
      : PenalisedCosts(quadratics.problem),
        common(quadratics),
        workspace(dimension),
        scratch_(2, dimension) {}

  Work gradient(NodeId node, const double* x, double* out) final {
    common.gradients.apply(node, x, out);
    add_l2(x, out);
    const SampleWork& work = common.work[node];
    return {.gradient_rows = work.rows, .flops = work.gradient_flops + l2_flops};
  }

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (!active_set_) active_set_.emplace(dimension);
    Factors& factors = common.factors.open(common.problem, common.gradients);
    const auto [linear, hessian] = quadratic(node);
    Model model(workspace, hessian, factors.rows.data(node, 1));
    if (!prepared(node, s)) prepare(node, s, model);
    if (factors.states[node].direct) {
      kernels.add_scaled(-1, v, nullptr, out);
      kernels.add_scaled(-1, linear, out, scratch_.data());
      model.choose_all_again();
      model.solve(scratch_.data(), out);
      return finish_solve();
    }
    if (diverged(v, out)) return finish_solve();
    const Vector x(factors.rows.data(node), dimension);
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
    common.gradients.prefetch(node);
    if (!common.factors.is_open()) return;
    prefetch_rows(common.factors->rows[node]);
    __builtin_prefetch(&common.factors->states[node]);
  }

  std::unique_ptr<Costs> twin() const override { return std::make_unique<FactorCosts>(common); }

 protected:
  // Lasts until the next call.
  AffineMap quadratic(NodeId node) { return common.gradients.get(node, room_); }
  bool prepared(NodeId node, double s) {
    return common.factors.exists() && common.factors->states[node].s == s;
  }
  Work finish_solve() { return one_solve(std::exchange(workspace.flops, 0)); }

  void count_hessian_once(NodeId node) {
    std::uint8_t& counted = common.hessian_counted.open(common.problem.nodes())[node];
    if (std::exchange(counted, 1) == 0) workspace.flops += common.work[node].hessian_flops;
  }

  Quadratics common;
  Workspace workspace;

 private:
  void prepare(NodeId node, double s, Model& model) {
    const double shift = s + terms.l2;
    if (shift == 0 && common.problem.curvature(node).least == 0) fail_without_curvature(node);
    count_hessian_once(node);
    model.reset(shift);
    double trace = 0;
    for (int j = 0; j < dimension; ++j) trace += model.root(j) * model.root(j);
    common.factors->states[node] = {s, terms.at(node).none() && trace < well_conditioned * shift};
    if (common.factors->states[node].direct) model.choose(nullptr);
    std::fill_n(common.factors->rows.data(node), dimension, terms.at(node).clamp(0));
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

  std::optional<ActiveSet> active_set_;
  Rows scratch_;
  AffineMaps::Room room_{};
};

// For smooth costs with square Hessians, where a solution is one product: x = offset + gain v.
class InverseCosts final : public FactorCosts {
 public:
  using FactorCosts::FactorCosts;

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (!common.inverses.is_open() || common.inverses->shifts[node] != s) [[unlikely]] {
      return solve_anew(node, v, s, out);
    }
    return apply_inverse(node, v, out);
  }

  void prefetch(NodeId node) const override {
    if (!common.inverses.is_open()) return FactorCosts::prefetch(node);
    __builtin_prefetch(&common.inverses->shifts[node]);
    common.inverses->solutions.prefetch(node);
  }

  std::unique_ptr<Costs> twin() const override { return std::make_unique<InverseCosts>(common); }

 private:
  [[gnu::always_inline]] Work apply_inverse(NodeId node, const double* v, double* out) const {
    common.inverses->solutions.apply(node, v, out);
    return one_solve(flops::square_product(dimension));
  }

  [[gnu::noinline]] Work solve_anew(NodeId node, const double* v, double s, double* out) {
    Inverses& inverses = common.inverses.open(common.problem);
    if (inverses.shifts[node] == s) return apply_inverse(node, v, out);  // a twin has made it
    if (factor_.count() == 0) factor_ = Rows(Model::memory_rows(dimension), dimension);
    if (prepared(node, s)) return FactorCosts::solve(node, v, s, out);
    inverses.solutions.set(node, [&](double* offset, double* gain) {
      inverses.shifts[node] = invert(node, s, offset, gain) ? s : not_a_number;
    });
    if (inverses.shifts[node] != s) return FactorCosts::solve(node, v, s, out);
    workspace.flops += apply_inverse(node, v, out).flops;
    return finish_solve();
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

  Rows factor_;
};

}  // namespace

std::unique_ptr<Costs> quadratic_costs(const Instance& instance, const AffineMaps& quadratics,
                                       const WorkByNode& work) {
  const Quadratics common{instance, quadratics, work};
  if (instance.smooth() && quadratics.all_square()) return std::make_unique<InverseCosts>(common);
  return std::make_unique<FactorCosts>(common);
}

double quadratic_solver_bytes(int hessian_rows, int dimension, bool smooth) {
  if (smooth && hessian_rows == dimension) {
    return sizeof(double) + AffineMaps::bytes(dimension, dimension, /*symmetric=*/true);
  }
  return sizeof(double) * (2 + (1.0 + Model::memory_rows(hessian_rows)) * padded(dimension));
}

}  // namespace consensim::problems
