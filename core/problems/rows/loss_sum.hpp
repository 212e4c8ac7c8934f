// The weighted loss of a linear model over some nodes' rows, however they are held and however many
// outputs it has. It holds no matrix of its own.
#pragma once

#include <cstdint>
#include <vector>

#include <consensim/core/problems/rows/data.hpp>
#include <consensim/core/problems/rows/row_loss.hpp>

namespace consensim::problems {

// Room for `size` numbers, in a buffer that only grows.
inline double* room_in(AlignedVector<double>& buffer, std::size_t size) {
  if (buffer.size() < size) buffer.resize(size);
  return buffer.data();
}

// x as Features::project wants it, which for several outputs is a transposed copy in `buffer`.
const double* by_feature(const Data& data, const double* x, AlignedVector<double>& buffer);

// Calls visit(Part, predictions) for all rows.
template <class Visit>
void for_predictions(const Data& data, const double* x, Visit visit) {
  thread_local AlignedVector<double> model, predictions;
  x = by_feature(data, x, model);
  data.rows.for_parts(0, data.nodes(), [&](const Part& part) {
    double* out = room_in(predictions, std::size_t{1} * part.rows * data.width());
    data.rows.project(part, x, data.width(), out);
    visit(part, out);
  });
}

// Sums over the rows for each feature, alike for all outputs.
struct ColumnSizes {
  std::vector<double> squares;    // of the weighted entries
  std::vector<double> diagonal;   // of the Hessian
  std::vector<double> magnitude;  // of the terms whose rounding goes into the gradient
  double mean_curvature = 0;      // of a row, unweighted
};

class LossSum {
 public:
  // At first it is over all nodes. The data and the loss must outlive it.
  LossSum(const Data& data, const RowLoss& loss);

  void choose(NodeId node);
  const Data& data() const { return data_; }
  const RowLoss& loss() const { return loss_; }
  std::size_t rows() const { return data_.rows.groups().first(last_) - first_row(); }

  double value(const double* x);
  // out += the gradient at x.
  void add_gradient(const double* x, double* out);
  // out = the square Hessian at x, for one node and one output.
  void hessian(const double* x, double* out);
  // As add_gradient, and x becomes the point of the functions below.
  void linearise(const double* x, double* out);
  // out += the Hessian times `direction`.
  void add_product(const double* direction, double* out);
  void survey(const double* x, ColumnSizes& sizes);
  // Gives no curvature to the rows whose weighted one is at most `least`, and counts them.
  std::size_t flatten_rows(double least);
  // Gives every row the curvature 1, which makes the Hessian the weighted A'A. For one output.
  void ignore_loss();

  // How many passes over the rows it has made, by kind. The owner may clear them.
  struct Passes {
    std::int64_t gradients = 0;
    std::int64_t products = 0;
  } passes;

 private:
  std::size_t first_row() const { return data_.rows.groups().first(first_); }
  double* at_part(AlignedVector<double>& by_row, const Part& part);
  // out += A' (the weight times what `respond` makes of A x), a part at a time.
  template <class Respond>
  void through_rows(const double* x, double* out, Respond respond);

  const Data& data_;
  const RowLoss& loss_;
  std::size_t width_;
  NodeId first_ = 0;
  NodeId last_;
  AlignedVector<double> model_, sums_;                    // by feature
  AlignedVector<double> predictions_, factors_, unused_;  // by row of a part
  AlignedVector<double> slopes_, curvatures_;             // by row, unweighted
};

}  // namespace consensim::problems
