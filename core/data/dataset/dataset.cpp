#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include <consensim/core/data/data_file.hpp>
#include <consensim/core/data/text.hpp>
#include <consensim/core/numbers/rows.hpp>

namespace consensim {
namespace {

Type split_type() {
  return types::variant(
      {{"round_robin", "Row r goes to node r mod n.", {}},
       {"shuffled", "The same after a random shuffle, drawn afresh in each trial.", {}},
       {"sorted",
        "Each node gets a run of the rows in order of target, or of the first feature where there "
        "is no target.",
        {}},
       {"dirichlet",
        "Each class is shared out in random proportions. More than 100 distinct targets count as "
        "ten classes of equal size.",
        {parameter("alpha", types::positive(),
                   "The concentration: small values give a class to few nodes.")}}});
}

// Gives each of the first `columns` mean 0 and population variance 1.
void standardize(Rows& rows, int columns, const std::string& path, Notes& notes) {
  const auto count = static_cast<double>(rows.count());
  const auto for_each_cell = [&](auto visit) {
    for (std::size_t row = 0; row < rows.count(); ++row) {
      for (int column = 0; column < columns; ++column) visit(rows.data(row)[column], column);
    }
  };
  // Measuring from the first row makes a constant column exactly 0.
  std::vector<double> origin(columns);
  std::copy_n(rows.data(), columns, origin.begin());
  std::vector<double> sum(columns);
  std::vector<double> squares(columns);
  for_each_cell([&](double& cell, int column) { sum[column] += cell -= origin[column]; });
  for_each_cell([&](double& cell, int column) {
    cell -= sum[column] / count;
    squares[column] += cell * cell;
  });
  if (!std::ranges::all_of(squares, [](double square) { return std::isfinite(square); })) {
    throw InputError(path, "its numbers are too large to standardise");
  }
  for_each_cell([&](double& cell, int column) {
    if (squares[column] > 0) cell /= std::sqrt(squares[column] / count);
  });
  if (const auto constant = std::ranges::count(squares, 0.0); constant > 0) {
    notes.push_back(fmt::format("{}: standardising turned {} into zeros", path,
                                count_of(constant, "constant feature")));
  }
}

}  // namespace

Declaration data_file_declaration() {
  using namespace types;
  const Type column = either({text(), integer(0)});
  return {
      "file",
      "Rows of a LIBSVM, CSV or TSV file, split over the nodes.",
      {parameter("path", path(), "The file."),
       parameter("format", choice({"libsvm", "csv", "tsv"}), "Told from the content if left out.")
           .optional(),
       parameter("header", flag(),
                 "Whether a table has a header; told from the content if left out.")
           .optional(),
       parameter("target", column,
                 "The column to predict, by name or index from 0; the last if left out.")
           .optional(),
       parameter("ignore", list(column, 0),
                 "Columns to leave out, by name or index from 0; in LIBSVM, by the file's indexes.")
           .or_else(Value::List{}),
       parameter("missing", choice({"refuse", "drop"}), "What to do with a row that lacks a value.")
           .or_else("refuse"),
       parameter("standardize", flag(), "Give each feature mean 0 and population variance 1.")
           .or_else(false),
       parameter("intercept", flag(), "Add a last feature that is always 1.").or_else(false),
       parameter("split", split_type(), "Which node gets which rows.").or_else("round_robin")}};
}

Dataset read_dataset(const Settings& data, Targets targets, NodeId nodes, Notes& notes) {
  const std::string& path = data["path"].text();
  Dataset dataset = read_data_file(data, targets, notes);
  const std::size_t count = dataset.features.count();
  if (count < nodes) {
    throw InputError(path, fmt::format("it has {}, fewer than the {} nodes; each node needs a row",
                                       count_of(count, "row"), nodes));
  }
  const int features = dataset.features.dimension();
  const int dimension = features + (data["intercept"].flag() ? 1 : 0);
  limits::require_memory(static_cast<double>(count) * sizeof(double) * (padded(dimension) + 1),
                         path, fmt::format("a table of {} by {}", count, dimension));
  Rows rows(count, dimension);
  for (std::size_t row = 0; row < count; ++row) dataset.features[row].write_to(rows.data(row));
  if (data["standardize"].flag()) standardize(rows, features, path, notes);
  dataset.features = SparseRows(dimension);
  for (std::size_t row = 0; row < count; ++row) {
    for (int j = 0; j < dimension; ++j) dataset.features.set(j, j < features ? rows[row][j] : 1);
    dataset.features.end_row();
  }
  return dataset;
}

}  // namespace consensim
