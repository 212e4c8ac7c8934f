// What nodes ask of a LinearModel. Both kinds leave their solver until it is needed, because many
// methods never solve.
#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/node_memory.hpp>
#include <consensim/core/problems/solvers/chord.hpp>
#include <consensim/core/problems/solvers/newton.hpp>
#include <consensim/core/problems/solvers/newton_cg.hpp>

namespace consensim::problems {
namespace {

class LinearCosts : public PenalisedCosts {
 public:
  explicit LinearCosts(const LinearModel& instance)
      : PenalisedCosts(instance), model(instance), data(instance.data()) {}

 protected:
  Work one_gradient(NodeId node) const {
    const SampleWork& work = model.work(node);
    return {.gradient_rows = work.rows, .flops = work.gradient_flops + l2_flops};
  }

  // So far out, rounding turns a smooth loss into one with corners. Elsewhere it is a failure.
  void give_up(NodeId node, const double* v, double s, double* out) const {
    if (norm(ConstVector(v, dimension)) > 1e9 * s) return mark_diverged(out);
    throw SolverError(fmt::format(
        "Newton's method did not solve the subproblem of node {}; standardize the features or set "
        "a larger l2",
        node));
  }

  const LinearModel& model;
  const Data& data;
};

class FactorisingCosts final : public LinearCosts {
 public:
  explicit FactorisingCosts(const LinearModel& instance, NodeMemory<Newton::Memory> memory = {})
      : LinearCosts(instance), memory_(std::move(memory)) {}

  Work gradient(NodeId node, const double* x, double* out) override {
    sample(node).gradient(x, out);
    add_l2(x, out);
    return one_gradient(node);
  }

  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (diverged(v, out)) return one_solve(0);
    if (!newton_) newton_.emplace(memory_.open(data.rows.groups(), dimension));
    const Newton::Task task{sample(node), terms.at(node), v, s + terms.l2, v, model.work(node)};
    if (task.s == 0) fail_without_curvature(node);
    if (!newton_->minimise(node, task, out)) give_up(node, v, task.s, out);
    return one_solve(newton_->flops_spent());
  }

  void prefetch(NodeId node) const override {
    const Sample own = sample(node);
    prefetch_rows(own.features);
    __builtin_prefetch(own.targets);
    if (newton_) newton_->prefetch(node);
  }

  std::unique_ptr<Costs> twin() const override {
    return model.row_loss().custom() ? nullptr : std::make_unique<FactorisingCosts>(model, memory_);
  }

 private:
  Sample sample(NodeId node) const { return sample_of(data, model.row_loss(), kernels, node); }

  NodeMemory<Newton::Memory> memory_;
  std::optional<Newton> newton_;
};

bool may_invert(const LinearModel& model) {
  const Data& data = model.data();
  return data.rows.sparse() && data.classes == 0 && model.smooth() &&
         keeps_inverses(model.nodes(), model.dimension(),
                        static_cast<double>(data.rows.values().size()));
}

// By node.
struct WarmStarts {
  explicit WarmStarts(const LinearModel& model)
      : solutions(model.nodes(), model.dimension()),
        sizes(model.nodes(), infinity),
        inverses(may_invert(model) ? model.nodes() : 0) {}

  Rows solutions;
  std::vector<double> sizes;  // of the last v; infinite until there is a solution
  std::vector<Chord::Memory> inverses;
};

class IteratingCosts final : public LinearCosts {
 public:
  explicit IteratingCosts(const LinearModel& instance, NodeMemory<WarmStarts> starts = {})
      : LinearCosts(instance), sum_(data, instance.row_loss()), starts_(std::move(starts)) {}

  Work gradient(NodeId node, const double* x, double* out) override {
    kernels.add_scaled(terms.l2, x, nullptr, out);
    sum_.choose(node);
    sum_.add_gradient(x, out);
    return one_gradient(node);
  }

  // Successive subproblems of a node differ little, so each starts from the last one's solution.
  Work solve(NodeId node, const double* v, double s, double* out) override {
    if (diverged(v, out)) return one_solve(0);
    if (!newton_) allocate();
    const NewtonCg::Task task{terms.at(node), v, s + terms.l2, v};
    if (task.s == 0 && model.curvature(node).least == 0) fail_without_curvature(node);
    const Vector x = starts_->solutions[node];
    // After a far larger v, the point may be where rounding hides the way back.
    const double size = norm(ConstVector(v, dimension));
    const bool cold = starts_->sizes[node] > 1e4 * size;
    if (cold) std::fill_n(x.data(), dimension, task.penalty.clamp(0));
    starts_->sizes[node] = size;
    sum_.choose(node);
    if (!chord_) return one_solve(iterate(node, task, out));

    const Chord::Subproblem subproblem{v, task.s, model.work(node), starts_->inverses[node], x};
    std::int64_t flops = 0;
    if (cold) subproblem.memory = {.s = task.s};
    if (!chord_->minimise(subproblem, {out, dimension})) {
      flops = iterate(node, task, out);
      if (starts_->sizes[node] == size) chord_->take_over(subproblem, *newton_, flops);
    }
    return one_solve(flops + chord_->take_flops());
  }

  std::unique_ptr<Costs> twin() const override {
    return model.row_loss().custom() ? nullptr : std::make_unique<IteratingCosts>(model, starts_);
  }

 private:
  void allocate() {
    newton_.emplace(sum_);
    if (!starts_.open(model).inverses.empty()) chord_.emplace(sum_);
  }

  // Solves by Newton-CG, and returns the flops.
  std::int64_t iterate(NodeId node, const NewtonCg::Task& task, double* out) {
    sum_.passes = {};
    const bool solved = newton_->minimise(task, starts_->solutions[node]) <= NewtonCg::accurate;
    Vector(out, dimension) = starts_->solutions[node];
    if (!solved) {
      starts_->sizes[node] = infinity;
      give_up(node, task.v, task.s, out);
    }
    const SampleWork& work = model.work(node);
    const std::int64_t losses = work.rows * (model.row_loss().row_flops() - 2 * data.outputs());
    return (sum_.passes.gradients + sum_.passes.products) * work.gradient_flops -
           sum_.passes.products * losses + newton_->vector_flops();
  }

  LossSum sum_;
  std::optional<NewtonCg> newton_;
  std::optional<Chord> chord_;
  NodeMemory<WarmStarts> starts_;
};

}  // namespace

std::unique_ptr<Costs> factorising_costs(const LinearModel& model) {
  return std::make_unique<FactorisingCosts>(model);
}

std::unique_ptr<Costs> iterating_costs(const LinearModel& model) {
  return std::make_unique<IteratingCosts>(model);
}

}  // namespace consensim::problems
