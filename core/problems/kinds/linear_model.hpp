// `logistic`, `softmax` and custom losses: any smooth convex loss of a row's linear predictions.
// Least squares is one too, where its nodes' Hessians would be too large to keep.
#pragma once

#include <memory>
#include <vector>

#include <consensim/core/problems/instance.hpp>

namespace consensim::problems {

// Whether a node of so many dense rows solves by factorisations rather than conjugate gradients.
constexpr bool factorises(std::size_t rows, int dimension) {
  return dimension <= 1024 || rows <= 512;
}

// Whether nodes of sparse rows, with one output and smooth costs, may each keep an inverse for the
// chord method: where a product with it takes no more flops than two with the rows.
constexpr bool keeps_inverses(double nodes, int dimension, double non_zeros) {
  return dimension <= 1024 && nodes * dimension * dimension <= 4 * non_zeros;
}

class LinearModel final : public Instance {
 public:
  LinearModel(Data data, std::shared_ptr<const RowLoss> loss);

  Curvature curvature(NodeId node) const override;
  std::unique_ptr<Costs> costs() const override;
  std::unique_ptr<Costs> sampled_costs(const Sampling& sampling, Stream stream) const override;
  double test_error(ConstVector x) const override;
  const Problem* quadratic_model() const override;

  Optimum find_optimum() const override;
  double loss(ConstVector x) const override;
  double loss_gap(ConstVector offset, Vector scratch) const override;
  // The same about any point, which must be the same in every call.
  double gap_from(ConstVector point, ConstVector offset) const;

  const Data& data() const { return data_; }
  const RowLoss& row_loss() const { return *loss_; }
  const SampleWork& work(NodeId node) const { return work_[node]; }

 private:
  // Each row's loss at the optimum, unweighted.
  struct Tangents {
    std::vector<double> predictions, values, slopes;
  };

  Tangents tangents_at(ConstVector point) const;
  double most_loss_curvature(NodeId node) const;
  Curvature curvature_of_rows(NodeId node) const;

  Data data_;
  std::shared_ptr<const RowLoss> loss_;
  WorkByNode work_;
  bool factorises_;
  Lazy<Tangents> tangents_;
  Lazy<std::unique_ptr<const Problem>> model_;
  std::vector<Lazy<Curvature>> curvatures_;  // by node, where they are dear
};

// The two ways in which nodes solve. The model must outlive them.
std::unique_ptr<Costs> factorising_costs(const LinearModel& model);
std::unique_ptr<Costs> iterating_costs(const LinearModel& model);

}  // namespace consensim::problems
