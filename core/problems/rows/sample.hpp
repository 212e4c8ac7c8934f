// A weighted sum of losses over dense rows with one output: one node's, or all of them together.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <consensim/core/ids.hpp>
#include <consensim/core/problems/rows/data.hpp>
#include <consensim/core/problems/rows/row_loss.hpp>

namespace consensim::problems {

// What a pass over a node's rows counts as. It goes by the non-zeros, however the rows are held.
struct SampleWork {
  std::int64_t rows = 0;
  std::int64_t gradient_flops = 0;
  std::int64_t hessian_flops = 0;

  bool operator==(const SampleWork&) const = default;
};

struct Sample {
  // Some consecutive rows, with the loss's weighted derivatives at a point.
  struct Chunk {
    int first;
    Matrix features;
    std::array<double, chunk_rows> predictions;
    std::array<double, chunk_rows> slopes;
    std::array<double, chunk_rows> curvatures;
  };

  const RowLoss* loss = nullptr;
  const Kernels* kernels = nullptr;
  Matrix features;
  const double* targets = nullptr;
  double weight = 1;
  const double* row_weights = nullptr;  // replace `weight` where rows differ

  double weight_of(int row) const { return row_weights == nullptr ? weight : row_weights[row]; }

  Sample with(const RowLoss& other) const {
    Sample changed = *this;
    changed.loss = &other;
    return changed;
  }

  template <class Visit>
  void for_chunks(const double* x, Visit visit) const {
    Chunk chunk;
    for (int first = 0; first < features.rows; first += chunk_rows) {
      evaluate(first, x, chunk);
      visit(chunk);
    }
  }
  void evaluate(int first, const double* x, Chunk& chunk) const;

  void gradient(const double* x, double* out) const;
  // Writes the Hessian in the form that hessian_rows gives, leaving out rows whose weighted
  // curvature is at most `least`, and returns how many those are. Unless it is null, magnitude[j]
  // becomes the size of the terms that make up entry j of the gradient.
  int hessian(const double* x, double* out, double* magnitude, double least = 0) const;
};

// Of dense rows. The data must outlive the sample.
inline Sample sample_of(const Data& data, const RowLoss& loss, const Kernels& kernels,
                        NodeId node) {
  const NodeRows& rows = data.rows.dense();
  return {&loss, &kernels, rows[node], &data.numbers[rows.groups().first(node)],
          data.weight_of(node)};
}
Sample pooled_sample(const Data& data, const RowLoss& loss, const Kernels& kernels);

// The SampleWork of each node. Where all are alike one is kept, which saves a cache miss a call.
class WorkByNode {
 public:
  WorkByNode() = default;
  WorkByNode(const Data& data, const RowLoss& loss);

  const SampleWork& operator[](NodeId node) const { return work_[node & mask_]; }

 private:
  std::vector<SampleWork> work_;
  NodeId mask_ = 0;
};

}  // namespace consensim::problems
