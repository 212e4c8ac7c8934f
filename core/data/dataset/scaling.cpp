#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/dataset/scaling.hpp>
#include <consensim/core/data/quoting.hpp>

namespace consensim {
namespace {

void scale_rows(SparseRows& rows, const Settings& scale) {
  for (std::size_t row = 0; row < rows.count(); ++row) {
    const std::span<double> values = rows.values_of(row);
    if (scale.value().is_number()) {
      for (double& value : values) value *= scale.real();
      continue;
    }
    // In units of the largest, so that the squares neither overflow nor vanish.
    double largest = 0;
    double squares = 0;
    for (const double value : values) largest = std::max(largest, std::abs(value));
    for (const double value : values) squares += (value / largest) * (value / largest);
    for (double& value : values) value = value / largest / std::sqrt(squares);
  }
}

// Gives each column mean 0 and population variance 1. A column that is mostly zeros keeps them, and
// its mean goes into the offset. That mean is below its deviation, so nothing cancels later.
class Standardiser {
 public:
  Standardiser(const SparseRows& rows, bool keeps_zeros)
      : columns_(rows.dimension()), count_(static_cast<double>(rows.count())) {
    for (std::size_t row = 0; row < rows.count(); ++row) {
      for (int k = 0; k < rows[row].size; ++k) ++columns_[rows[row].columns[k]].stored;
    }
    const std::vector<double> first = rows.dense(0);
    for (std::uint32_t j = 0; j < columns_.size(); ++j) {
      if (keeps_zeros && 2 * columns_[j].stored <= count_) continue;
      filled_.push_back(j);
      columns_[j] = {.filled = true, .stored = count_, .origin = first[j]};
    }
    for_cells(rows, [](Column& column, double value) { column.mean += value - column.origin; });
    for (Column& column : columns_) column.mean /= count_;
    for_cells(rows, [](Column& column, double value) {
      column.squares += column.centred(value) * column.centred(value);
    });
    for (Column& column : columns_) {
      column.squares += (count_ - column.stored) * column.mean * column.mean;
      if (column.squares > 0) column.deviation = std::sqrt(column.squares / count_);
    }
  }

  bool overflows() const {
    return !std::ranges::all_of(columns_,
                                [](const Column& one) { return std::isfinite(one.squares); });
  }
  std::int64_t constants() const { return std::ranges::count(columns_, 0.0, &Column::squares); }

  void apply(Dataset& dataset) const {
    SparseRows changed(dataset.features.dimension());
    for (std::size_t row = 0; row < dataset.features.count(); ++row) {
      for_entries(dataset.features[row], [&](std::uint32_t j, double value) {
        const Column& column = columns_[j];
        changed.set(j, (column.filled ? column.centred(value) : value) / column.deviation);
      });
      changed.end_row();
    }
    dataset.features = std::move(changed);
    if (filled_.size() == columns_.size()) return;
    for (const Column& column : columns_) {
      dataset.offset.push_back(column.filled ? 0 : column.mean / column.deviation);
    }
  }

 private:
  struct Column {
    bool filled = false;
    double stored = 0;
    double origin = 0;  // measuring from the first row makes a constant column exactly 0
    double mean = 0;    // from there
    double squares = 0;
    double deviation = 1;

    double centred(double value) const { return value - origin - mean; }
  };

  // What the row stores, and the zeros of the filled columns.
  template <class Visit>
  void for_entries(SparseRow row, Visit visit) const {
    int k = 0;
    for (const std::uint32_t j : filled_) {
      for (; k < row.size && row.columns[k] < j; ++k) visit(row.columns[k], row.values[k]);
      visit(j, k < row.size && row.columns[k] == j ? row.values[k++] : 0);
    }
    for (; k < row.size; ++k) visit(row.columns[k], row.values[k]);
  }

  void for_cells(const SparseRows& rows, void (*visit)(Column&, double)) {
    for (std::size_t row = 0; row < rows.count(); ++row) {
      for_entries(rows[row], [&](std::uint32_t j, double value) { visit(columns_[j], value); });
    }
  }

  std::vector<Column> columns_;
  std::vector<std::uint32_t> filled_;
  double count_;
};

void add_intercept(Dataset& dataset) {
  const SparseRows& rows = dataset.features;
  SparseRows longer(rows.dimension() + 1);
  longer.reserve(rows.count(), rows.non_zeros() + rows.count());
  for (std::size_t row = 0; row < rows.count(); ++row) {
    for (int k = 0; k < rows[row].size; ++k) longer.set(rows[row].columns[k], rows[row].values[k]);
    longer.set(rows.dimension(), 1);
    longer.end_row();
  }
  dataset.features = std::move(longer);
  if (!dataset.offset.empty()) dataset.offset.push_back(0);
}

}  // namespace

void scale_features(PreparedData& rows, const Settings& data, Notes& notes) {
  std::vector<Dataset*> both{&rows.training};
  if (rows.test) both.push_back(&*rows.test);
  for (Dataset* dataset : both) {
    if (data.has("scale")) scale_rows(dataset->features, data["scale"]);
  }
  if (data["standardize"].flag()) {
    const std::string& path = rows.training.path;
    const Standardiser standardiser(rows.training.features, rows.sparse);
    if (standardiser.overflows())
      throw InputError(path, "its numbers are too large to standardise");
    for (Dataset* dataset : both) standardiser.apply(*dataset);
    if (const std::int64_t constants = standardiser.constants(); constants > 0) {
      notes.push_back(fmt::format("{}: standardising turned {} into zeros", path,
                                  count_of(constants, "constant feature")));
    }
    if (data.value()["scale"].is_number()) {
      notes.push_back(data["scale"].place() +
                      ": \"standardize\" comes after this factor, and undoes it");
    }
  }
  for (Dataset* dataset : both) {
    if (data["intercept"].flag()) add_intercept(*dataset);
  }
}

}  // namespace consensim
