#include <algorithm>
#include <cmath>

#include <consensim/core/problems/rows/sample.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>

namespace consensim::problems {
namespace {

// A slope is often a difference, such as prediction - target, so it carries the target's rounding.
void add_magnitudes(const Sample::Chunk& chunk, const double* targets, double* __restrict out) {
  for (int i = 0; i < chunk.features.rows; ++i) {
    const double size = std::abs(chunk.slopes[i]) + chunk.curvatures[i] * std::abs(targets[i]);
    const double* row = chunk.features.row(i);
    for (int j = 0; j < chunk.features.stride(); ++j) out[j] += size * std::abs(row[j]);
  }
}

SampleWork work_of(const Data& data, const RowLoss& loss, NodeId node) {
  const std::int64_t rows = data.rows.groups().size(node);
  const std::size_t first = data.rows.groups().first(node);
  std::int64_t non_zeros = std::ssize(data.rows.offset());
  std::int64_t outer_products = 0;  // a triangle of each
  for (std::size_t row = first; row < first + rows; ++row) {
    const std::int64_t count = data.rows.non_zeros(row);
    non_zeros += count;
    outer_products += count * (count + 1);
  }
  const std::int64_t one_pass = 4 * non_zeros * data.outputs() + rows * loss.row_flops();
  const bool root = !data.rows.sparse() && hessian_rows(rows, data.dimension()) < data.dimension();
  return {rows, one_pass, one_pass + (root ? non_zeros : outer_products)};
}

}  // namespace

void Sample::evaluate(int first, const double* x, Chunk& chunk) const {
  chunk.first = first;
  chunk.features = features.chunk(first);
  const int count = chunk.features.rows;
  kernels->project(chunk.features, x, chunk.predictions.data());
  loss->derivatives(chunk.predictions.data(), targets + first, count, chunk.slopes.data(),
                    chunk.curvatures.data());
  if (row_weights == nullptr && weight == 1) return;
  for (int i = 0; i < count; ++i) {
    const double factor = weight_of(first + i);
    chunk.slopes[i] *= factor;
    chunk.curvatures[i] *= factor;
  }
}

void Sample::gradient(const double* x, double* out) const {
  for_chunks(x, [&](const Chunk& chunk) {
    kernels->combine(chunk.features, chunk.slopes.data(), chunk.first == 0 ? nullptr : out, out);
  });
}

int Sample::hessian(const double* x, double* out, double* magnitude, double least) const {
  const Matrix result{out, hessian_rows(features.rows, features.dimension), features.dimension};
  std::fill_n(out, result.rows * result.stride(), 0.0);
  if (magnitude != nullptr) std::fill_n(magnitude, result.stride(), 0.0);
  int left_out = 0;
  for_chunks(x, [&](Chunk& chunk) {
    if (magnitude != nullptr) add_magnitudes(chunk, targets + chunk.first, magnitude);
    for (int i = 0; i < chunk.features.rows; ++i) {
      if (chunk.curvatures[i] > least) continue;
      chunk.curvatures[i] = 0;
      ++left_out;
    }
    if (!is_root(result)) return kernels->add_gram(chunk.features, chunk.curvatures.data(), out);
    for (int i = 0; i < chunk.features.rows; ++i) {
      kernels->add_scaled(std::sqrt(chunk.curvatures[i]), chunk.features.row(i), nullptr,
                          out + (chunk.first + i) * result.stride());
    }
  });
  return left_out;
}

Sample pooled_sample(const Data& data, const RowLoss& loss, const Kernels& kernels) {
  Sample sample = sample_of(data, loss, kernels, 0);
  sample.features = data.rows.dense().all();
  if (!data.row_weights.empty()) sample.row_weights = data.row_weights.data();
  return sample;
}

WorkByNode::WorkByNode(const Data& data, const RowLoss& loss) : mask_(~NodeId{0}) {
  work_.reserve(data.nodes());
  for (NodeId node = 0; node < data.nodes(); ++node) work_.push_back(work_of(data, loss, node));
  if (std::ranges::count(work_, work_.front()) < std::ssize(work_)) return;
  work_ = std::vector{work_.front()};
  mask_ = 0;
}

}  // namespace consensim::problems
