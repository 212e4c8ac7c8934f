// Which columns of a data set are its features and its target, whatever its format.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <consensim/core/data/dataset/builder.hpp>
#include <consensim/core/data/input_file.hpp>
#include <consensim/core/data/tables/column_names.hpp>

namespace consensim {

struct DataColumns {
  // Goes by "names", "target", "columns", "ignore" and "split", or for test rows by the names that
  // the training rows have. Starts the builder.
  DataColumns(ColumnNames in_file, const Settings& data, DatasetBuilder& builder, Notes& notes);

  ColumnNames all;
  std::vector<std::size_t> features;
  std::optional<std::size_t> target;
  std::optional<std::size_t> owner;  // says which node holds the row
  Phrases understood;

 private:
  void choose_by_keys(const Settings& data, bool wants_target, Notes& notes);
  void match_by_name(const Settings& data, bool wants_target, const Dataset& training);
};

// Whether it is a name such as "label".
bool names_a_target(std::string_view name);

// The complaint about these columns.
std::string text_among_features(const std::vector<std::string>& columns);

}  // namespace consensim
