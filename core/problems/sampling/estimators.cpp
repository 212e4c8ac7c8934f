#include <algorithm>
#include <utility>
#include <vector>

#include <consensim/core/problems/sampling/estimators.hpp>

namespace consensim::problems {
namespace {

// Vectors that each node keeps: SAGA's sum, or SVRG's snapshot and the gradient there.
int kept_vectors(Sampling::Kind kind) {
  return kind == Sampling::Kind::saga ? 1 : kind == Sampling::Kind::svrg ? 2 : 0;
}

// What the estimators of all threads have in common.
struct Estimation {
  const Instance& problem;
  const Groups& groups;
  Sampling sampling;
  Stream stream;
  std::vector<double> memory;                                                     // SAGA's, by row
  std::vector<std::uint64_t> calls = std::vector<std::uint64_t>(groups.count());  // by node
  Rows kept{groups.count() * kept_vectors(sampling.kind), problem.dimension()};
};

class EstimatedCosts final : public Costs {
 public:
  EstimatedCosts(std::shared_ptr<Estimation> common, std::unique_ptr<Costs> exact,
                 std::unique_ptr<RowGradients> rows)
      : common_(std::move(common)), exact_(std::move(exact)), rows_(std::move(rows)) {
    int most_rows = 0;
    for (NodeId node = 0; node < groups_.count(); ++node)
      most_rows = std::max(most_rows, groups_.size(node));
    taken_.resize(most_rows);
    batch_.resize(std::min<std::int64_t>(sampling_.size, most_rows));
  }

  Work gradient(NodeId node, const double* x, double* out) override {
    const int rows = groups_.size(node);
    if (sampling_.size >= rows) return exact_->gradient(node, x, out);
    const std::uint64_t call = common_->calls[node]++;
    const double factor = static_cast<double>(rows) / static_cast<double>(sampling_.size);
    if (sampling_.kind == Sampling::Kind::svrg) {
      const double chance = sampling_.refresh.value_or(1 / factor);
      if (call == 0 || coins_.child(node).uniform(call) < chance)
        return move_snapshot(node, x, out);
    }
    draw_batch(rows, batches_.child(node).child(call));
    if (sampling_.kind == Sampling::Kind::minibatch) return minibatch(node, x, factor, out);
    return sampling_.kind == Sampling::Kind::saga ? saga(node, x, factor, out)
                                                  : svrg(node, x, factor, out);
  }

  Work prox(NodeId node, const double* v, double step, double* out) override {
    return exact_->prox(node, v, step, out);
  }
  Work solve(NodeId node, const double* v, double s, double* out) override {
    return exact_->solve(node, v, s, out);
  }
  std::unique_ptr<Costs> twin() const override {
    std::unique_ptr<Costs> exact = exact_->twin();
    std::unique_ptr<RowGradients> rows = rows_->twin();
    if (!exact || !rows) return nullptr;
    return std::make_unique<EstimatedCosts>(common_, std::move(exact), std::move(rows));
  }

 private:
  // Floyd's way to a batch without replacement, in as many draws as it has rows.
  void draw_batch(int rows, Stream stream) {
    Random random(stream);
    int last = rows - static_cast<int>(batch_.size());
    for (int& row : batch_) {
      const auto drawn = static_cast<int>(random.below(last + 1));
      row = taken_[drawn] != 0 ? last : drawn;
      taken_[row] = 1;
      ++last;
    }
    for (const int row : batch_) taken_[row] = 0;
  }

  std::int64_t pass_flops() const { return flops::add_scaled(problem_.dimension()); }
  std::int64_t l2_flops() const { return problem_.terms().l2 != 0 ? pass_flops() : 0; }

  Work minibatch(NodeId node, const double* x, double factor, double* out) {
    problem_.l2_gradient(x, nullptr, out);
    return {.gradient_rows = sampling_.size,
            .flops = rows_->add(node, batch_, x, factor, nullptr, out) + l2_flops()};
  }

  Work saga(NodeId node, const double* x, double factor, double* out) {
    double* sum = kept_.data(node);
    double* change = scratch_.data();
    scratch_[0].set_zero();
    double* memory = &common_->memory[groups_.first(node) * rows_->memory_size()];
    const std::int64_t flops = rows_->add(node, batch_, x, 1, memory, change);
    problem_.l2_gradient(x, sum, out);
    kernels_.add_scaled(factor, change, out, out);
    kernels_.add_scaled(1, change, sum, sum);
    return {.gradient_rows = sampling_.size, .flops = flops + l2_flops() + 2 * pass_flops()};
  }

  // At the snapshot itself the batch's two terms cancel, which leaves the gradient.
  Work move_snapshot(NodeId node, const double* x, double* out) {
    const Work work = exact_->gradient(node, x, out);
    std::copy_n(x, kept_.stride(), kept_.data(2 * std::size_t{node}));
    // Less the part of l2 that changes with x.
    kernels_.add_scaled(-problem_.terms().l2, x, out, kept_.data(2 * std::size_t{node} + 1));
    return work;
  }

  Work svrg(NodeId node, const double* x, double factor, double* out) {
    const double* snapshot = kept_.data(2 * std::size_t{node});
    kernels_.add_scaled(problem_.terms().l2, x, kept_.data(2 * std::size_t{node} + 1), out);
    std::int64_t flops = rows_->add(node, batch_, x, factor, nullptr, out);
    flops += rows_->add(node, batch_, snapshot, -factor, nullptr, out);
    return {.gradient_rows = 2 * sampling_.size, .flops = flops + l2_flops()};
  }

  std::shared_ptr<Estimation> common_;
  std::unique_ptr<Costs> exact_;
  std::unique_ptr<RowGradients> rows_;
  const Instance& problem_ = common_->problem;
  const Kernels kernels_ = problem_.kernels();
  const Groups& groups_ = common_->groups;
  const Sampling sampling_ = common_->sampling;
  const Stream batches_ = common_->stream.child("batches");
  const Stream coins_ = common_->stream.child("refresh");
  Rows& kept_ = common_->kept;
  Rows scratch_{1, problem_.dimension()};
  std::vector<int> batch_;
  std::vector<std::uint16_t> taken_;  // all 0 between draws
};

}  // namespace

std::unique_ptr<Costs> with_estimates(const Instance& problem, const Groups& groups,
                                      std::unique_ptr<RowGradients> rows, const Sampling& sampling,
                                      Stream stream) {
  auto common = std::make_shared<Estimation>(Estimation{problem, groups, sampling, stream});
  if (sampling.kind == Sampling::Kind::saga)
    common->memory.resize(groups.rows() * rows->memory_size());
  return std::make_unique<EstimatedCosts>(std::move(common), problem.costs(), std::move(rows));
}

double estimator_bytes(const Sampling& sampling, double nodes, double rows, int dimension,
                       int memory_size) {
  const double remembered = sampling.kind == Sampling::Kind::saga ? rows * memory_size : 0;
  return sizeof(double) *
         ((nodes * kept_vectors(sampling.kind) + 1) * padded(dimension) + nodes + remembered);
}

}  // namespace consensim::problems
