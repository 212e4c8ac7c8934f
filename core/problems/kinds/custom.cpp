// A CustomCost: any function of a batch of rows, which has a value and a gradient and nothing more.
#include <algorithm>
#include <cmath>
#include <utility>

#include <consensim/core/problems/sampling/estimators.hpp>

namespace consensim::problems {
namespace {

// Lists rows for a cost. Those that have an offset are written out in full, a few at a time.
class BatchMaker {
 public:
  // Calls visit(Batch) for these rows of the node, or for all of them if there are none.
  template <class Visit>
  void for_batches(const Data& data, NodeId node, std::span<const int> chosen, Visit visit) {
    const int count =
        chosen.empty() ? data.rows.groups().size(node) : static_cast<int>(chosen.size());
    const std::span<const double> offset = data.rows.offset();
    const int most = offset.empty() ? count : std::clamp<int>((1 << 20) / offset.size(), 1, count);
    filled_.resize(most * offset.size());
    for (int first = 0; first < count; first += most) {
      rows_.clear();
      for (int i = first; i < std::min(first + most, count); ++i)
        add(data, node, chosen.empty() ? i : chosen[i]);
      visit(Batch{node, rows_});
    }
  }

 private:
  void add(const Data& data, NodeId node, int index) {
    const std::size_t row = data.rows.groups().first(node) + index;
    SparseRow entries = data.rows.stored(row);
    if (const std::span<const double> offset = data.rows.offset(); !offset.empty()) {
      double* full = &filled_[rows_.size() * offset.size()];
      for (std::size_t j = 0; j < offset.size(); ++j) full[j] = -offset[j];
      for (int k = 0; k < entries.size; ++k) full[entries.columns[k]] += entries.values[k];
      entries = {data.rows.every_column().data(), full, static_cast<int>(offset.size())};
    }
    rows_.push_back({{entries.columns, entries.columns + entries.size},
                     {entries.values, entries.values + entries.size},
                     data.numbers[row],
                     index});
  }

  std::vector<Row> rows_;
  std::vector<double> filled_;
};

class CustomProblem final : public Instance {
 public:
  CustomProblem(Data data, Cost cost, Stream stream)
      : Instance(data, static_cast<int>(cost.dimension)),
        data_(std::move(data)),
        cost_(std::move(cost)),
        curvatures_(nodes()) {
    if (cost_.row_flops == 0 && cost_.non_zero_flops == 0) cost_.row_flops = 4LL * dimension();
    if (!cost_.start) return;
    Rows start(1, dimension());
    Random random(stream);
    cost_.start(random, {start.data(), start.data() + dimension()});
    if (!std::isfinite(squared_norm(start[0]))) throw SolverError("the cost's start is not finite");
    set_origin(std::move(start));
  }

  bool solvable() const override { return false; }
  Curvature curvature(NodeId node) const override {
    return curvatures_[node].get([&] { return Curvature{0, steepest_curvature(node)}; });
  }
  std::unique_ptr<Costs> costs() const override;
  std::unique_ptr<Costs> sampled_costs(const Sampling& sampling, Stream stream) const override;

  bool has_test_error() const override { return data_.test && cost_.predict; }
  double test_error(ConstVector x) const override {
    const Data& test = *data_.test;
    const ConstVector point = true_point(x);
    thread_local BatchMaker maker;
    thread_local std::vector<double> predicted;
    double sum = 0;
    maker.for_batches(test, 0, {}, [&](const Batch& batch) {
      predicted.assign(batch.rows.size(), 0);
      cost_.predict(batch, {point.data(), point.data() + dimension()}, predicted);
      for (std::size_t i = 0; i < predicted.size(); ++i)
        sum += miss_of(test.shape, predicted[i], batch.rows[i].target);
    });
    return sum / static_cast<double>(test.numbers.size());
  }

  Optimum find_optimum() const override { throw SolverError("a custom cost has no optimum"); }
  double loss_gap(ConstVector /*offset*/, Vector /*scratch*/) const override {
    return not_a_number;
  }
  double loss(ConstVector x) const override {
    thread_local BatchMaker maker;
    double sum = 0;
    for (NodeId node = 0; node < nodes(); ++node) {
      maker.for_batches(data_, node, {}, [&](const Batch& batch) {
        sum +=
            data_.weight_of(node) * cost_.evaluate(batch, {x.data(), x.data() + dimension()}, {});
      });
    }
    return sum;
  }

  const Data& data() const { return data_; }
  const Cost& cost() const { return cost_; }

 private:
  // No bound exists, so the largest at the start stands in: the power method, on differences of
  // gradients.
  double steepest_curvature(NodeId node) const {
    const std::unique_ptr<Costs> own = costs();
    Rows vectors(3, dimension());
    Vector move = vectors[0], base = vectors[1], change = vectors[2];
    own->gradient(node, move.data(), base.data());
    for (int j = 0; j < dimension(); ++j) change[j] = Stream().uniform(j) - 0.5;
    const double length = 1e-4;
    for (int step = 0; step < 12 && norm(change) > 0; ++step) {
      move = (length / norm(change)) * change;
      own->gradient(node, move.data(), change.data());
      change -= base;
    }
    return norm(change) / length;
  }

  Data data_;
  Cost cost_;
  std::vector<Lazy<Curvature>> curvatures_;
};

// With no rows named, it adds the gradient of all.
class CustomRows final : public RowGradients {
 public:
  explicit CustomRows(const CustomProblem& problem)
      : problem_(problem), own_(1, problem.dimension()) {}

  int memory_size() const override { return problem_.dimension(); }

  std::int64_t add(NodeId node, std::span<const int> rows, const double* x, double factor,
                   double* memory, double* out) override {
    const std::size_t dimension = problem_.dimension();
    const ConstVector point = problem_.true_point({x, problem_.dimension()});
    std::int64_t flops = 0;
    const auto add_rows = [&](std::span<const int> some, double* remembered) {
      own_[0].set_zero();
      maker_.for_batches(problem_.data(), node, some, [&](const Batch& batch) {
        problem_.cost().evaluate(batch, {point.data(), dimension}, {own_.data(), dimension});
        for (const Row& row : batch.rows) flops += flops_of(row);
      });
      for (std::size_t j = 0; remembered != nullptr && j < dimension; ++j) {
        const double fresh = own_.data()[j];
        own_.data()[j] = fresh - std::exchange(remembered[j], fresh);
      }
      problem_.kernels().add_scaled(factor * problem_.data().weight_of(node), own_.data(), out,
                                    out);
    };
    if (memory == nullptr) add_rows(rows, nullptr);
    for (std::size_t i = 0; memory != nullptr && i < rows.size(); ++i) {
      add_rows(rows.subspan(i, 1), memory + rows[i] * dimension);
    }
    return flops;
  }

 private:
  std::int64_t flops_of(const Row& row) const {
    const std::int64_t non_zeros = std::ssize(row.values) - std::ranges::count(row.values, 0.0);
    return problem_.cost().row_flops + problem_.cost().non_zero_flops * non_zeros;
  }

  const CustomProblem& problem_;
  BatchMaker maker_;
  Rows own_;
};

class CustomCosts final : public PenalisedCosts {
 public:
  explicit CustomCosts(const CustomProblem& problem)
      : PenalisedCosts(problem), problem_(problem), rows_(problem) {}

  Work gradient(NodeId node, const double* x, double* out) override {
    problem_.l2_gradient(x, nullptr, out);
    return {.gradient_rows = problem_.data().rows.groups().size(node),
            .flops = rows_.add(node, {}, x, 1, nullptr, out) + l2_flops};
  }
  Work prox(NodeId node, const double* v, double step, double* out) override {
    const Work work =
        PenalisedCosts::prox(node, problem_.true_point({v, dimension}).data(), step, out);
    if (!problem_.origin().empty()) kernels.add_scaled(-1, problem_.origin().data(), out, out);
    return work;
  }
  Work solve(NodeId /*node*/, const double* /*v*/, double /*s*/, double* /*out*/) override {
    throw SolverError("the method solves subproblems, but a custom cost has only gradients");
  }

 private:
  const CustomProblem& problem_;
  CustomRows rows_;
};

std::unique_ptr<Costs> CustomProblem::costs() const { return std::make_unique<CustomCosts>(*this); }

std::unique_ptr<Costs> CustomProblem::sampled_costs(const Sampling& sampling, Stream stream) const {
  return with_estimates(*this, data_.rows.groups(), std::make_unique<CustomRows>(*this), sampling,
                        stream);
}

}  // namespace

std::shared_ptr<Instance> make_custom(Data data, Cost cost, Stream start) {
  return std::make_shared<CustomProblem>(std::move(data), std::move(cost), start);
}

}  // namespace consensim::problems
