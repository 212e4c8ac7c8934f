#include <cmath>

#include <consensim/core/problems/sample.hpp>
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

}  // namespace consensim::problems
