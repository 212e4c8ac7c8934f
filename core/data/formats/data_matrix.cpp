// Data sets that are a matrix of numbers: NumPy and IDX arrays, and Matrix Market.
#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/data_columns.hpp>
#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/data/variables/variables.hpp>
#include <consensim/core/limits.hpp>

namespace consensim {
namespace {

// Hands a matrix to the builder, row by row. NaN is a missing value.
class MatrixRows {
 public:
  MatrixRows(const InputFile& file, std::size_t width, DatasetBuilder& builder, Notes& notes)
      : builder_(&builder),
        columns_({file.path(), checked(width, file)}, file.keys(), builder, notes) {
    // Test rows come with the keys of the training rows, which may be a table.
    if (builder.training() == nullptr) {
      refuse_keys(file.keys(), "separator header skip", file.path() + " is a matrix, not a table");
    }
  }

  void set(std::size_t column, double value) {
    if (!columns_.is_used(column)) return;
    if (column == columns_.owner) owner_ = value;
    if (std::isinf(value)) {
      throw InputError(
          columns_.all.source,
          fmt::format("row {} of the data is not finite in column {}", rows_ + 1, column));
    }
    if (std::isnan(value)) {
      missing_ = column;
    } else if (column == columns_.target) {
      target_ = value;
    } else if (const std::optional<std::size_t> feature = columns_.feature_in(column)) {
      builder_->set(*feature, value);
    }
  }

  void end_row() {
    ++rows_;
    if (columns_.owner) builder_->set_owner(fmt::to_string(std::exchange(owner_, 0)));
    if (missing_) {
      builder_->drop_row("the value of " + columns_.all.describe(*missing_), 0);
    } else {
      builder_->add_row(columns_.target ? fmt::to_string(target_) : "", target_, 0);
    }
    missing_.reset();
    target_ = 0;
  }

  const Phrases& understood() const { return columns_.understood; }

 private:
  static std::size_t checked(std::size_t width, const InputFile& file) {
    if (width == 0) throw InputError(file.path(), "it has no columns");
    if (width - 1 > limits::dimension) {
      throw InputError(file.path(),
                       fmt::format("it has {} columns; the limit on the dimension is {}", width,
                                   limits::dimension));
    }
    return width;
  }

  DatasetBuilder* builder_;
  DataColumns columns_;
  std::size_t rows_ = 0;
  double target_ = 0;
  double owner_ = 0;
  std::optional<std::size_t> missing_;
};

// Row by row.
std::vector<SparseEntry> entries_of(MatrixMarket& matrix, const std::string& path) {
  limits::require_memory(4.0 * sizeof(SparseEntry) * static_cast<double>(matrix.entries()), path,
                         "reading it");
  std::vector<SparseEntry> entries;
  while (matrix.next()) {
    const std::string_view text = matrix.value().empty() ? "1" : matrix.value();
    const std::optional<double> number = plain_number(text);
    if (!number && !is_missing(text)) matrix.refuse(not_a_number(text));
    const double value = number.value_or(std::nan(""));
    entries.push_back({{matrix.row(), matrix.column()}, value});
    if (matrix.symmetric() && matrix.row() != matrix.column()) {
      entries.push_back({{matrix.column(), matrix.row()}, value});
    }
  }
  std::ranges::sort(entries, {}, &SparseEntry::place);
  const auto twice = std::ranges::adjacent_find(entries, {}, &SparseEntry::place);
  if (twice != entries.end()) {
    throw InputError(path, fmt::format("the entry at row {}, column {} is given twice",
                                       twice->place.first + 1, twice->place.second + 1));
  }
  return entries;
}

}  // namespace

Phrases read_data_array(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  const NumberArray array(file.bytes(), file.path());
  MatrixRows rows(file, array.columns(), builder, notes);
  for (std::size_t row = 0; row < array.rows(); ++row) {
    for (std::size_t column = 0; column < array.columns(); ++column) {
      if (const double value = array(row, column); value != 0) rows.set(column, value);
    }
    rows.end_row();
  }
  return Phrases{file.describe(array)} + rows.understood();
}

Phrases read_data_matrix_market(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  MatrixMarket matrix(file.text(), file.path());
  if (matrix.lacks_size_line()) matrix.refuse("the size line is missing");
  if (matrix.rows() > 10 * matrix.entries() + 100'000) {
    matrix.refuse(fmt::format("it has {} rows but only {}", matrix.rows(),
                              count_of(matrix.entries(), "value")));
  }
  MatrixRows rows(file, matrix.columns(), builder, notes);
  const std::vector<SparseEntry> entries = entries_of(matrix, file.path());
  auto entry = entries.begin();
  for (std::uint64_t row = 0; row < matrix.rows(); ++row) {
    for (; entry != entries.end() && entry->place.first == row; ++entry) {
      rows.set(entry->place.second, entry->value);
    }
    rows.end_row();
  }
  return Phrases{file.is_sparse() ? "a sparse matrix" : "Matrix Market"} + rows.understood();
}

}  // namespace consensim
