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
  // Goes by "target", "columns" and "ignore", and starts the builder.
  DataColumns(const ColumnNames& all, const Settings& data, DatasetBuilder& builder, Notes& notes);

  std::vector<std::size_t> features;
  std::optional<std::size_t> target;
  Phrases understood;
};

// The complaint about these columns.
std::string text_among_features(const std::vector<std::string>& columns);

}  // namespace consensim
