#include <algorithm>
#include <cmath>

#include <consensim/core/problems/rows/loss_sum.hpp>

namespace consensim::problems {
namespace {

void weigh_rows(const Data& data, const Part& part, std::size_t width, double* factors) {
  if (data.row_weights.empty()) {
    const double weight = data.weight_of(0);
    if (weight == 1) return;
    for (std::size_t i = 0; i < part.rows * width; ++i) factors[i] *= weight;
    return;
  }
  for (int i = 0; i < part.rows; ++i, factors += width) {
    for (std::size_t k = 0; k < width; ++k) factors[k] *= data.row_weights[part.first + i];
  }
}

}  // namespace

const double* by_feature(const Data& data, const double* x, AlignedVector<double>& buffer) {
  if (data.width() == 1) return x;
  const std::size_t features = data.rows.dimension();
  const int width = data.width();
  double* line = room_in(buffer, features * width);
  for (std::size_t j = 0; j < features; ++j, line += width) {
    Block{}.store(line + width - block_size);
    for (int k = 0; k < data.classes; ++k) line[k] = x[k * features + j];
  }
  return buffer.data();
}

LossSum::LossSum(const Data& data, const RowLoss& loss)
    : data_(data), loss_(loss), width_(data.width()), last_(data.nodes()) {}

void LossSum::choose(NodeId node) {
  first_ = node;
  last_ = node + 1;
}

double* LossSum::at_part(AlignedVector<double>& by_row, const Part& part) {
  return room_in(by_row, rows() * width_) + (part.first - first_row()) * width_;
}

template <class Respond>
void LossSum::through_rows(const double* x, double* out, Respond respond) {
  const std::size_t features = data_.rows.dimension();
  const auto width = static_cast<int>(width_);
  x = by_feature(data_, x, model_);
  if (width > 1) sums_.assign(features * width_, 0.0);
  data_.rows.for_parts(first_, last_, [&](const Part& part) {
    double* predictions = room_in(predictions_, part.rows * width_);
    data_.rows.project(part, x, width, predictions);
    double* factors = respond(part, predictions);
    weigh_rows(data_, part, width_, factors);
    data_.rows.combine(part, factors, width, width > 1 ? sums_.data() : out);
  });
  for (std::size_t j = 0; width > 1 && j < features; ++j) {
    for (int k = 0; k < data_.classes; ++k) out[k * features + j] += sums_[j * width_ + k];
  }
}

double LossSum::value(const double* x) {
  ++passes.gradients;
  x = by_feature(data_, x, model_);
  long double sum = 0;
  data_.rows.for_parts(first_, last_, [&](const Part& part) {
    double* predictions = room_in(predictions_, part.rows * width_);
    double* values = room_in(factors_, part.rows);
    data_.rows.project(part, x, static_cast<int>(width_), predictions);
    loss_.values(predictions, &data_.numbers[part.first], part.rows, values);
    weigh_rows(data_, part, 1, values);
    for (int i = 0; i < part.rows; ++i) sum += values[i];
  });
  return static_cast<double>(sum);
}

void LossSum::add_gradient(const double* x, double* out) {
  ++passes.gradients;
  through_rows(x, out, [&](const Part& part, const double* predictions) {
    double* slopes = room_in(factors_, part.rows * width_);
    loss_.derivatives(predictions, &data_.numbers[part.first], part.rows, slopes,
                      room_in(unused_, part.rows * width_));
    return slopes;
  });
}

void LossSum::hessian(const double* x, double* out) {
  std::fill_n(out, std::size_t{1} * data_.dimension() * padded(data_.dimension()), 0.0);
  data_.rows.for_parts(first_, last_, [&](const Part& part) {
    double* predictions = room_in(predictions_, part.rows);
    double* curvatures = room_in(factors_, part.rows);
    data_.rows.project(part, x, 1, predictions);
    loss_.derivatives(predictions, &data_.numbers[part.first], part.rows,
                      room_in(unused_, part.rows), curvatures);
    weigh_rows(data_, part, 1, curvatures);
    data_.rows.add_gram(part, curvatures, out);
  });
}

void LossSum::linearise(const double* x, double* out) {
  ++passes.gradients;
  through_rows(x, out, [&](const Part& part, double* predictions) {
    double* slopes = at_part(slopes_, part);
    loss_.derivatives(predictions, &data_.numbers[part.first], part.rows, slopes,
                      at_part(curvatures_, part));
    std::copy_n(slopes, part.rows * width_, predictions);
    return predictions;
  });
}

void LossSum::add_product(const double* direction, double* out) {
  ++passes.products;
  through_rows(direction, out, [&](const Part& part, double* moves) {
    loss_.bend(at_part(curvatures_, part), part.rows, moves);
    return moves;
  });
}

// A slope is rounded like the terms of its prediction, and like a target that is taken from it.
void LossSum::survey(const double* x, ColumnSizes& sizes) {
  passes.products += 2;
  const std::size_t features = data_.rows.dimension();
  const int outputs = data_.outputs();
  const std::span<const double> offset = data_.rows.offset();
  for (auto* sums : {&sizes.squares, &sizes.diagonal, &sizes.magnitude}) sums->assign(features, 0);
  double* largest = room_in(sums_, features);
  std::fill_n(largest, features, 0.0);
  for (int k = 0; k < outputs; ++k) {
    for (std::size_t j = 0; j < features; ++j) largest[j] = std::max(largest[j], std::abs(*x++));
  }
  double offset_reach = 0;
  for (std::size_t j = 0; j < offset.size(); ++j) offset_reach += std::abs(offset[j]) * largest[j];

  double weights = 0, curvatures = 0, magnitudes = 0;
  for (std::size_t i = 0; i < rows(); ++i) {
    const std::size_t row = first_row() + i;
    const auto [columns, values, size] = data_.rows.stored(row);
    double reach = offset_reach + (outputs == 1 ? std::abs(data_.numbers[row]) : 1);
    for (int k = 0; k < size; ++k) reach += std::abs(values[k]) * largest[columns[k]];
    double slope = 0;
    for (int k = 0; k < outputs; ++k) slope += std::abs(slopes_[i * width_ + k]);
    const double weight = data_.weight_of_row(row);
    const double curvature = weight * loss_.mean_curvature(&curvatures_[i * width_]);
    const double magnitude = weight * slope / outputs + curvature * reach;
    for (int k = 0; k < size; ++k) {
      const std::uint32_t j = columns[k];
      const double square = values[k] * (offset.empty() ? values[k] : values[k] - 2 * offset[j]);
      sizes.squares[j] += weight * square;
      sizes.diagonal[j] += curvature * square;
      sizes.magnitude[j] += magnitude * std::abs(values[k]);
    }
    weights += weight;
    curvatures += curvature;
    magnitudes += magnitude;
  }
  for (std::size_t j = 0; j < offset.size(); ++j) {
    const double square = offset[j] * offset[j];
    sizes.squares[j] = std::max(sizes.squares[j] + weights * square, 0.0);
    sizes.diagonal[j] = std::max(sizes.diagonal[j] + curvatures * square, 0.0);
    sizes.magnitude[j] += magnitudes * std::abs(offset[j]);
  }
  sizes.mean_curvature = curvatures / weights;
}

std::size_t LossSum::flatten_rows(double least) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < rows(); ++i) {
    double* own = &curvatures_[i * width_];
    if (data_.weight_of_row(first_row() + i) * loss_.mean_curvature(own) > least) continue;
    std::fill_n(own, width_, 0.0);
    ++count;
  }
  return count;
}

void LossSum::ignore_loss() { std::fill_n(room_in(curvatures_, rows()), rows(), 1.0); }

}  // namespace consensim::problems
