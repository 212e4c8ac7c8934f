#include <algorithm>
#include <cmath>
#include <utility>

#include <consensim/core/numbers/lanczos.hpp>
#include <consensim/core/problems/kinds/linear_model.hpp>
#include <consensim/core/problems/optimum/fit.hpp>
#include <consensim/core/problems/optimum/flaw.hpp>
#include <consensim/core/problems/rows/loss_sum.hpp>
#include <consensim/core/problems/sampling/estimators.hpp>
#include <consensim/core/problems/solvers/linear_system.hpp>

namespace consensim::problems {
namespace {

bool nodes_factorise(const Data& data) {
  if (data.rows.sparse() || data.classes > 0) return false;
  const std::size_t rows = data.rows.groups().rows() / data.nodes();
  return factorises(rows, data.dimension());
}

// The largest eigenvalue of shift + sign A'A, for one node's unweighted rows.
Eigenvalue largest_of_gram(const Features& rows, NodeId node, double shift, double sign) {
  const int dimension = rows.dimension();
  Rows vectors(2, dimension);
  AlignedVector<double> buffer;
  const auto apply = [&](const spectrum::Values& in, spectrum::Values& out) {
    std::ranges::copy(in, vectors.data(0));
    vectors[1].set_zero();
    rows.for_parts(node, node + 1, [&](const Part& part) {
      double* products = room_in(buffer, part.rows);
      rows.project(part, vectors.data(0), 1, products);
      rows.combine(part, products, 1, vectors.data(1));
    });
    for (int j = 0; j < dimension; ++j) out[j] = shift * in[j] + sign * vectors[1][j];
  };
  spectrum::Values start(dimension);
  for (int j = 0; j < dimension; ++j) start[j] = Stream().uniform(j) - 0.25;
  return spectrum::lanczos(apply, std::move(start), {.steps = 1000, .tolerance = 1e-10});
}

}  // namespace

LinearModel::LinearModel(Data data, std::shared_ptr<const RowLoss> loss)
    : Instance(data, data.dimension()),
      data_(std::move(data)),
      loss_(std::move(loss)),
      work_(data_, *loss_),
      factorises_(nodes_factorise(data_)),
      curvatures_(factorises_ ? 0 : nodes()) {
  set_evident_flaw(evident_flaw(data_, *loss_));
}

std::unique_ptr<Costs> LinearModel::costs() const {
  return factorises_ ? factorising_costs(*this) : iterating_costs(*this);
}

std::unique_ptr<Costs> LinearModel::sampled_costs(const Sampling& sampling, Stream stream) const {
  return with_estimates(*this, data_.rows.groups(), linear_row_gradients(data_, *loss_), sampling,
                        stream);
}

Curvature LinearModel::curvature(NodeId node) const {
  const Curvature rows = factorises_
                             ? curvature_of_rows(node)
                             : curvatures_[node].get([&] { return curvature_of_rows(node); });
  const double least = loss_ == squared_loss() ? rows.least : 0;
  return {least + terms().l2, most_loss_curvature(node) * rows.most + terms().l2};
}

// Of the weighted A'A. Lanczos's values are widened by their errors, so that they are bounds.
Curvature LinearModel::curvature_of_rows(NodeId node) const {
  const int rows = data_.rows.groups().size(node);
  if (factorises_) {
    const Rows zero(1, dimension());
    Rows gram(hessian_rows(rows, dimension()), dimension());
    sample_of(data_, *squared_loss(), kernels(), node).hessian(zero.data(), gram.data(), nullptr);
    return curvature_of(view_of(gram));
  }
  const Eigenvalue top = largest_of_gram(data_.rows, node, 0, 1);
  const double most = top.value + top.error;
  double least = 0;
  if (loss_ == squared_loss() && rows >= dimension()) {
    const Eigenvalue turned = largest_of_gram(data_.rows, node, most, -1);
    least = most - turned.value - turned.error;
  }
  const double weight = data_.weight_of(node);
  return {least > 1e-9 * most ? weight * least : 0, weight * most};
}

double LinearModel::most_loss_curvature(NodeId node) const {
  if (const std::optional<double> most = loss_->most_curvature()) return *most;
  const Rows zero(1, dimension());
  double most = 0;
  for (const double* x : {zero.data(), optimum().data()}) {
    data_.rows.for_parts(node, node + 1, [&](const Part& part) {
      Rows numbers(3, part.rows);
      data_.rows.project(part, x, 1, numbers.data(0));
      loss_->derivatives(numbers.data(0), &data_.numbers[part.first], part.rows, numbers.data(1),
                         numbers.data(2));
      most = std::max(most, *std::max_element(numbers.data(2), numbers.data(2) + part.rows));
    });
  }
  return most;
}

Optimum LinearModel::find_optimum() const {
  return (fits_directly(data_) ? fit_directly : fit_iteratively)(data_, *loss_);
}

double LinearModel::loss(ConstVector x) const {
  thread_local AlignedVector<double> buffer;
  long double sum = 0;
  for_predictions(data_, x.data(), [&](const Part& part, const double* predictions) {
    double* values = room_in(buffer, part.rows);
    loss_->values(predictions, &data_.numbers[part.first], part.rows, values);
    for (int i = 0; i < part.rows; ++i) sum += data_.weight_of_row(part.first + i) * values[i];
  });
  return static_cast<double>(sum);
}

double LinearModel::test_error(ConstVector x) const {
  const Data& test = *data_.test;
  double sum = 0;
  for_predictions(test, x.data(), [&](const Part& part, const double* row) {
    for (int i = 0; i < part.rows; ++i, row += test.width()) {
      const double predicted =
          test.classes > 0 ? static_cast<double>(std::max_element(row, row + test.classes) - row)
                           : *row;
      sum += miss_of(test.shape, predicted, test.numbers[part.first + i]);
    }
  });
  return sum / static_cast<double>(test.numbers.size());
}

LinearModel::Tangents LinearModel::tangents_at(ConstVector point) const {
  const std::size_t rows = data_.numbers.size();
  const std::size_t width = data_.width();
  Tangents all{std::vector<double>(rows * width), std::vector<double>(rows),
               std::vector<double>(rows * width)};
  AlignedVector<double> curvatures;
  for_predictions(data_, point.data(), [&](const Part& part, const double* predictions) {
    const double* targets = &data_.numbers[part.first];
    std::copy_n(predictions, part.rows * width, &all.predictions[part.first * width]);
    loss_->values(predictions, targets, part.rows, &all.values[part.first]);
    loss_->derivatives(predictions, targets, part.rows, &all.slopes[part.first * width],
                       room_in(curvatures, part.rows * width));
  });
  return all;
}

double LinearModel::loss_gap(ConstVector offset, Vector /*scratch*/) const {
  return gap_from(optimum(), offset);
}

double LinearModel::gap_from(ConstVector point, ConstVector offset) const {
  const Tangents& tangents = tangents_.get([&] { return tangents_at(point); });
  thread_local AlignedVector<double> buffer;
  const std::size_t width = data_.width();
  double gap = 0;
  for_predictions(data_, offset.data(), [&](const Part& part, const double* moves) {
    const std::size_t size = part.rows * width;
    double* at = room_in(buffer, 4 * size);
    double *values = at + size, *bent = values + size, *curvatures = bent + size;
    const double* from = &tangents.predictions[part.first * width];
    const double* slopes = &tangents.slopes[part.first * width];
    const double* targets = &data_.numbers[part.first];
    for (std::size_t i = 0; i < size; ++i) at[i] = from[i] + moves[i];
    loss_->values(at, targets, part.rows, values);
    for (std::size_t i = 0; i < size; ++i) at[i] = from[i] + moves[i] / 3;
    loss_->derivatives(at, targets, part.rows, bent, curvatures);
    std::copy_n(moves, size, bent);
    loss_->bend(curvatures, part.rows, bent);
    for (int i = 0; i < part.rows; ++i) {
      const double base = tangents.values[part.first + i];
      double rise = values[i] - base;
      double square = 0;
      for (std::size_t k = i * width; k < (i + 1) * width; ++k) {
        rise -= slopes[k] * moves[k];
        square += bent[k] * moves[k];
      }
      // Where that difference cancels, the curvature a third of the way is exact to third order.
      const bool cancels = rise < 1e-8 * std::abs(base) || loss_ == squared_loss();
      gap += data_.weight_of_row(part.first + i) * (cancels ? square / 2 : rise);
    }
  });
  return gap;
}

}  // namespace consensim::problems
