// The gradient of a linear model's row is the row times its slopes, so those are all that SAGA has
// to remember.
#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <consensim/core/numbers/wide.hpp>
#include <consensim/core/problems/sampling/estimators.hpp>

namespace consensim::problems {
namespace {

// The ways to read a row, for so many outputs at a time. The weights of each are not padded,
// and lie `apart` from those of the last.
template <bool Valued>
struct ListedEntries {
  // These share the reading of an entry, and their sums do not wait for each other.
  static constexpr int most_outputs = 4;

  template <int Outputs>
  [[gnu::always_inline]] static void project(const SparseRow& row, const double* x,
                                             std::size_t apart, double* out) {
    std::array<double, Outputs> sums{};
#pragma GCC unroll 4
    for (int k = 0; k < row.size; ++k) {
      const double* weights = x + row.columns[k];
      const double value = Valued ? row.values[k] : 1;
#pragma GCC unroll 4
      for (int o = 0; o < Outputs; ++o) sums[o] += value * weights[o * apart];
    }
#pragma GCC unroll 4
    for (int o = 0; o < Outputs; ++o) out[o] += sums[o];
  }
  template <int Outputs>
  [[gnu::always_inline]] static void combine(const SparseRow& row, const double* factors,
                                             std::size_t apart, double* out) {
    std::array<double, Outputs> own;
    std::copy_n(factors, Outputs, own.begin());
#pragma GCC unroll 4
    for (int k = 0; k < row.size; ++k) {
      double* sums = out + row.columns[k];
      const double value = Valued ? row.values[k] : 1;
#pragma GCC unroll 4
      for (int o = 0; o < Outputs; ++o) sums[o * apart] += value * own[o];
    }
  }
};

struct AllEntries {
  [[gnu::always_inline]] static double dot(const SparseRow& row, const double* x) {
    Block sums{};
    int k = 0;
    for (; k + block_size <= row.size; k += block_size) {
      sums.lanes += Block::load(row.values + k).lanes * Block::load(x + k).lanes;
    }
    double sum = sums.sum();
    for (; k < row.size; ++k) sum += row.values[k] * x[k];
    return sum;
  }
  [[gnu::always_inline]] static void add(const SparseRow& row, double factor, double* out) {
    int k = 0;
    for (; k + block_size <= row.size; k += block_size) {
      Block{Block::load(out + k).lanes + Block::load(row.values + k).lanes * factor}.store(out + k);
    }
    for (; k < row.size; ++k) out[k] += row.values[k] * factor;
  }

  static constexpr int most_outputs = 1;

  template <int>
  [[gnu::always_inline]] static void project(const SparseRow& row, const double* x,
                                             std::size_t /*apart*/, double* out) {
    *out += dot(row, x);
  }
  template <int>
  [[gnu::always_inline]] static void combine(const SparseRow& row, const double* factors,
                                             std::size_t /*apart*/, double* out) {
    add(row, *factors, out);
  }
};

// Some rows, each with `width` numbers of which the first `outputs` count.
struct DrawnRows {
  std::span<const SparseRow> rows;
  std::size_t features;
  std::size_t outputs;
  std::size_t width;
};

// These two add to `out`, for the outputs from `k` on, as many at a time as they can.
template <class Entries, int Outputs = Entries::most_outputs>
[[gnu::always_inline]] inline void project_batch(DrawnRows batch, std::size_t k, const double* x,
                                                 double* out) {
  const auto [rows, features, outputs, width] = batch;
  for (; k + Outputs <= outputs; k += Outputs) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Entries::template project<Outputs>(rows[i], x + k * features, features, out + i * width + k);
    }
  }
  if constexpr (Outputs > 1) project_batch<Entries, Outputs / 2>(batch, k, x, out);
}

template <class Entries, int Outputs = Entries::most_outputs>
[[gnu::always_inline]] inline void combine_batch(DrawnRows batch, std::size_t k,
                                                 const double* factors, double* out) {
  const auto [rows, features, outputs, width] = batch;
  for (; k + Outputs <= outputs; k += Outputs) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Entries::template combine<Outputs>(rows[i], factors + i * width + k, features,
                                         out + k * features);
    }
  }
  if constexpr (Outputs > 1) combine_batch<Entries, Outputs / 2>(batch, k, factors, out);
}

class LinearRows final : public RowGradients {
 public:
  LinearRows(const Data& data, const RowLoss& loss)
      : data_(data),
        loss_(loss),
        features_(data.rows.dimension()),
        outputs_(data.outputs()),
        width_(data.width()),
        offset_{nullptr, data.rows.offset().data(), static_cast<int>(data.rows.offset().size())},
        reads_columns_(data.rows.sparse()),
        reads_values_(!data.rows.all_ones()),
        numbers_(3, chunk_rows * data.width()),
        starts_(outputs_),
        totals_(outputs_) {
    !reads_columns_ ? read_as<AllEntries>()
    : reads_values_ ? read_as<ListedEntries<true>>()
                    : read_as<ListedEntries<false>>();
  }

  int memory_size() const override { return static_cast<int>(outputs_); }
  std::unique_ptr<RowGradients> twin() const override {
    return std::make_unique<LinearRows>(data_, loss_);
  }

  std::int64_t add(NodeId node, std::span<const int> rows, const double* x, double factor,
                   double* memory, double* out) override {
    for (std::size_t k = 0; k < outputs_; ++k) {
      starts_[k] = -AllEntries::dot(offset_, x + k * features_);
      totals_[k] = 0;
    }
    std::int64_t non_zeros = offset_.size;
    for (std::size_t first = 0; first < rows.size(); first += chunk_rows) {
      const auto chunk =
          rows.subspan(first, std::min<std::size_t>(chunk_rows, rows.size() - first));
      non_zeros += fetch(node, chunk);
      add_chunk(chunk, x, factor * data_.weight_of(node), memory, out);
    }
    for (std::size_t k = 0; k < outputs_; ++k)
      AllEntries::add(offset_, -totals_[k], out + k * features_);
    return 4 * non_zeros * outputs_ + std::ssize(rows) * loss_.row_flops();
  }

 private:
  template <class Entries>
  void read_as() {
    project_ = widest<&project_batch<Entries>, InstructionSet::avx2>();
    combine_ = widest<&combine_batch<Entries>, InstructionSet::avx2>();
  }

  int dense_non_zeros(std::size_t row) {
    if (counted_.empty()) counted_.resize(data_.numbers.size());
    if (counted_[row] == 0) counted_[row] = data_.rows.non_zeros(row);
    return counted_[row];
  }

  // The rows lie far apart, so all are asked for before any is read. Returns their non-zeros.
  std::int64_t fetch(NodeId node, std::span<const int> chunk) {
    const std::size_t first = data_.rows.groups().first(node);
    std::int64_t non_zeros = 0;
    for (std::size_t i = 0; i < chunk.size(); ++i) rows_[i] = data_.rows.stored(first + chunk[i]);
    for (std::size_t i = 0; i < chunk.size(); ++i) {
      const SparseRow& row = rows_[i];
      if (reads_columns_) {
        __builtin_prefetch(row.columns);
        __builtin_prefetch(row.columns + row.size);
      }
      if (reads_values_) __builtin_prefetch(row.values);
      targets_[i] = data_.numbers[first + chunk[i]];
      non_zeros += reads_columns_ ? row.size : dense_non_zeros(first + chunk[i]);
    }
    return non_zeros;
  }

  void add_chunk(std::span<const int> chunk, const double* x, double factor, double* memory,
                 double* out) {
    const DrawnRows batch{{rows_.data(), chunk.size()}, features_, outputs_, width_};
    double* predictions = numbers_.data(0);
    double* slopes = numbers_.data(1);
    for (std::size_t k = 0; k < outputs_; ++k) {
      for (std::size_t i = 0; i < chunk.size(); ++i) predictions[i * width_ + k] = starts_[k];
    }
    project_(batch, 0, x, predictions);
    loss_.derivatives(predictions, targets_.data(), static_cast<int>(chunk.size()), slopes,
                      numbers_.data(2));
    for (std::size_t k = 0; k < outputs_; ++k) {
      double total = 0;
      for (std::size_t i = 0; i < chunk.size(); ++i) {
        double slope = slopes[i * width_ + k];
        if (memory != nullptr) slope -= std::exchange(memory[chunk[i] * outputs_ + k], slope);
        total += slopes[i * width_ + k] = factor * slope;
      }
      totals_[k] += total;
    }
    combine_(batch, 0, slopes, out);
  }

  const Data& data_;
  const RowLoss& loss_;
  std::size_t features_;
  std::size_t outputs_;
  std::size_t width_;
  SparseRow offset_;  // with all its entries, or none
  bool reads_columns_;
  bool reads_values_;
  decltype(&project_batch<AllEntries>) project_ = nullptr;
  decltype(&combine_batch<AllEntries>) combine_ = nullptr;
  std::array<SparseRow, chunk_rows> rows_;
  std::array<double, chunk_rows> targets_{};
  Rows numbers_;                // a chunk's predictions, slopes and curvatures
  std::vector<double> starts_;  // by output: what the offset adds to a prediction
  std::vector<double> totals_;  // and the sum of the slopes
  std::vector<int> counted_;    // by dense row: its non-zeros, once they have been counted
};

}  // namespace

std::unique_ptr<RowGradients> linear_row_gradients(const Data& data, const RowLoss& loss) {
  return std::make_unique<LinearRows>(data, loss);
}

}  // namespace consensim::problems
