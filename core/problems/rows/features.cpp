#include <numeric>
#include <utility>

#include <consensim/core/problems/rows/features.hpp>
#include <consensim/core/problems/rows/products.hpp>

namespace consensim::problems {
namespace {

std::vector<std::uint32_t> columns_up_to(std::size_t count) {
  std::vector<std::uint32_t> columns(count);
  std::iota(columns.begin(), columns.end(), 0);
  return columns;
}

}  // namespace

Features::Features(NodeRows dense)
    : dense_(std::move(dense)), kernels_(dimension()), every_column_(columns_up_to(dimension())) {}

Features::Features(std::shared_ptr<const Dataset> dataset, std::span<const std::uint32_t> order,
                   Groups groups)
    : sparse_(new Sparse{std::move(dataset), {}, std::move(groups)}),
      entries_(sparse_->dataset->features[0]),
      kernels_(dimension()),
      every_column_(columns_up_to(offset().size())) {
  sparse_->places.reserve(order.size());
  for (const std::uint32_t row : order) {
    const SparseRow own = sparse_->dataset->features[row];
    sparse_->places.push_back({static_cast<std::uint64_t>(own.columns - entries_.columns),
                               static_cast<std::uint64_t>(own.size)});
  }
}

std::span<const double> Features::values() const {
  if (sparse()) return sparse_->dataset->features.values();
  const Matrix all = dense_.all();
  return {all.data, all.row(all.rows)};
}

int Features::non_zeros(std::size_t row) const {
  const SparseRow entries = stored(row);
  if (sparse()) return entries.size;
  return entries.size -
         static_cast<int>(std::count(entries.values, entries.values + entries.size, 0.0));
}

const Features::BothWays& Features::slices_of(NodeId node) const {
  const auto cut_all = [&] {
    std::vector<BothWays> all;
    all.reserve(groups().count());
    for_parts(0, static_cast<NodeId>(groups().count()), [&](const Part& part) {
      SparseRows own(dimension());
      for (int i = 0; i < part.rows; ++i) own.add(stored(part.first + i));
      all.push_back({Slices(own), Slices(own.transposed())});
    });
    return all;
  };
  return sparse_->slices.get(cut_all)[node];
}

void Features::project(const Part& part, const double* x, int width, double* out) const {
  if (!sparse() && width == 1) return kernels_.project(matrix_of(part), x, out);
  const std::size_t size = std::size_t{1} * part.rows * width;
  std::fill_n(out, size, 0.0);
  if (!sparse()) return add_matrix_product(matrix_of(part), x, width, out);
  if (const std::span<const double> shift = offset(); !shift.empty()) {
    for (std::size_t j = 0; j < shift.size(); ++j) {
      for (int k = 0; k < width; ++k) out[k] -= shift[j] * x[j * width + k];
    }
    for (int i = 1; i < part.rows; ++i) std::copy_n(out, width, out + std::size_t{1} * i * width);
  }
  if (width == 1) return slices_of(part.node).rows.add_product(x, out);
  for (int i = 0; i < part.rows; ++i, out += width) {
    add_matrix_product(stored(part.first + i), x, width, out);
  }
}

void Features::combine(const Part& part, const double* factors, int width, double* out) const {
  if (!sparse()) {
    return width == 1 ? kernels_.combine(matrix_of(part), factors, out, out)
                      : add_transposed_product(matrix_of(part), factors, width, out);
  }
  if (width == 1) slices_of(part.node).columns.add_product(factors, out);
  for (std::size_t i = 0; width > 1 && std::cmp_less(i, part.rows); ++i) {
    add_transposed_product(stored(part.first + i), factors + i * width, width, out);
  }
  const std::span<const double> shift = offset();
  for (int k = 0; k < width && !shift.empty(); ++k) {
    double total = 0;
    for (std::size_t i = 0; std::cmp_less(i, part.rows); ++i) total += factors[i * width + k];
    for (std::size_t j = 0; j < shift.size(); ++j) out[j * width + k] -= shift[j] * total;
  }
}

void Features::add_gram(const Part& part, const double* factors, double* out) const {
  if (!sparse()) return kernels_.add_gram(matrix_of(part), factors, out);
  const std::size_t columns_in_all = dimension();
  const std::size_t stride = padded(dimension());
  std::vector<double> sums(columns_in_all);
  double total = 0;
  for (int i = 0; i < part.rows; ++i) {
    const auto [columns, values, size] = stored(part.first + i);
    const double factor = factors[i];
    total += factor;
    for (int k = 0; k < size; ++k) {
      const double value = values[k];
      sums[columns[k]] += factor * value;
      double* line = out + columns[k] * stride;
      for (int l = 0; l <= k; ++l) line[columns[l]] += factor * (value * values[l]);
    }
  }
  const std::span<const double> shift = offset();
  for (std::size_t j = 0; j < columns_in_all; ++j) {
    for (std::size_t l = 0; l <= j; ++l) {
      double& entry = out[j * stride + l];
      if (!shift.empty()) {
        entry += total * (shift[j] * shift[l]) - (shift[j] * sums[l] + sums[j] * shift[l]);
      }
      out[l * stride + j] = entry;
    }
  }
}

}  // namespace consensim::problems
