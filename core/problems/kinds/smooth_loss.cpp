// `logistic` and custom losses: any smooth convex loss of a prediction and a target.
#include <mutex>
#include <optional>

#include <fmt/core.h>

#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/solvers/newton.hpp>

namespace consensim::problems {
namespace {

class SmoothLoss final : public Instance {
 public:
  SmoothLoss(Data data, std::shared_ptr<const RowLoss> loss)
      : Instance(data),
        data_(std::move(data)),
        loss_(std::move(loss)),
        samples_(data_, *loss_, kernels()),
        work_(samples_.work()) {
    set_optimum(fit(samples_.all(), total_l2(), total_penalty()).optimum);
  }

  Curvature curvature(NodeId node) const override {
    const Sample sample = samples_.of(node);
    const Rows zero(1, dimension());
    double most = loss_->most_curvature().value_or(0);
    if (!loss_->most_curvature()) {
      for (const double* x : {zero.data(), optimum().data()}) {
        sample.for_chunks(x, [&](const Sample::Chunk& chunk) {
          for (int i = 0; i < chunk.features.rows; ++i) {
            most = std::max(most, chunk.curvatures[i] / sample.weight);
          }
        });
      }
    }
    Rows gram(hessian_rows(sample.features.rows, dimension()), dimension());
    sample.with(*squared_loss()).hessian(zero.data(), gram.data(), nullptr);
    return {terms().l2, most * curvature_of(view_of(gram)).most + terms().l2};
  }

  std::unique_ptr<Costs> costs() const override { return std::make_unique<Solvers>(*this); }

 private:
  class Solvers final : public PenalisedCosts {
   public:
    explicit Solvers(const SmoothLoss& problem) : PenalisedCosts(problem), problem_(problem) {}

    Work gradient(NodeId node, const double* x, double* out) override {
      problem_.samples_.of(node).gradient(x, out);
      add_l2(x, out);
      const SampleWork& work = problem_.work_[node];
      return {.gradient_rows = work.rows, .flops = work.gradient_flops + l2_flops};
    }

    Work solve(NodeId node, const double* v, double s, double* out) override {
      if (diverged(v, out)) return one_solve(0);
      if (!newton_) newton_.emplace(problem_.data_.rows.groups(), dimension);
      const Newton::Task task{problem_.samples_.of(node), terms.at(node), v, s + terms.l2, v,
                              problem_.work_[node]};
      if (task.s == 0) fail_without_curvature(node);
      if (newton_->minimise(node, task, out)) return one_solve(newton_->flops_spent());
      // So far out, rounding turns a smooth loss into one with corners.
      const double far = 1e9 * (1 + norm(problem_.optimum()));
      if (norm(ConstVector(v, dimension)) > far * task.s) {
        mark_diverged(out);
        return one_solve(newton_->flops_spent());
      }
      throw SolverError(fmt::format(
          "Newton's method did not solve the subproblem of node {}; standardize the features or "
          "set a larger l2",
          node));
    }

    void prefetch(NodeId node) const override {
      const Sample sample = problem_.samples_.of(node);
      prefetch_rows(sample.features);
      __builtin_prefetch(sample.targets);
      if (newton_) newton_->prefetch(node);
    }

   private:
    const SmoothLoss& problem_;
    std::optional<Newton> newton_;  // left until needed, because many methods never solve
  };

  // Each row's loss at the optimum, unweighted.
  struct Tangents {
    std::vector<double> predictions, values, slopes;
  };

  void find_tangents() const {
    const Sample all = samples_.all();
    const int rows = all.features.rows;
    auto& [predictions, values, slopes] = tangents_;
    predictions = values = slopes = std::vector<double>(rows);
    std::vector<double> curvatures(rows);
    kernels().project(all.features, optimum().data(), predictions.data());
    loss_->values(predictions.data(), all.targets, rows, values.data());
    loss_->derivatives(predictions.data(), all.targets, rows, slopes.data(), curvatures.data());
  }

  double loss_gap(ConstVector offset, Vector /*scratch*/) const override {
    std::call_once(tangents_found_, [&] { find_tangents(); });
    const Sample all = samples_.all();
    std::array<double, chunk_rows> moves, at, values, slopes, curvatures;
    double gap = 0;
    for (int first = 0; first < all.features.rows; first += chunk_rows) {
      const Matrix chunk = all.features.chunk(first);
      kernels().project(chunk, offset.data(), moves.data());
      for (int i = 0; i < chunk.rows; ++i) at[i] = tangents_.predictions[first + i] + moves[i];
      loss_->values(at.data(), all.targets + first, chunk.rows, values.data());
      for (int i = 0; i < chunk.rows; ++i) at[i] = tangents_.predictions[first + i] + moves[i] / 3;
      loss_->derivatives(at.data(), all.targets + first, chunk.rows, slopes.data(),
                         curvatures.data());
      for (int i = 0; i < chunk.rows; ++i) {
        const double base = tangents_.values[first + i];
        const double rise = values[i] - base - tangents_.slopes[first + i] * moves[i];
        // Where that difference cancels, the curvature a third of the way is exact to third order.
        const bool cancels = rise < 1e-8 * std::abs(base);
        gap +=
            all.weight_of(first + i) * (cancels ? curvatures[i] * moves[i] * moves[i] / 2 : rise);
      }
    }
    return gap;
  }

  Data data_;
  std::shared_ptr<const RowLoss> loss_;
  Samples samples_;
  WorkByNode work_;
  mutable std::once_flag tangents_found_;
  mutable Tangents tangents_;
};

}  // namespace

std::shared_ptr<const Problem> make_smooth_loss(Data data, std::shared_ptr<const RowLoss> loss) {
  return std::make_shared<SmoothLoss>(std::move(data), std::move(loss));
}

}  // namespace consensim::problems
