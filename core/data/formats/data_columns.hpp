// Which columns of a data set are its features and its target, whatever its format.
#pragma once

#include <cstdint>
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

  // The column's place among the features, if it is one.
  std::optional<std::size_t> feature_in(std::size_t column) const {
    if (feature_of_[column] == no_feature) return std::nullopt;
    return feature_of_[column];
  }
  bool is_used(std::size_t column) const {
    return feature_in(column) || column == target || column == owner;
  }

  ColumnNames all;
  std::vector<std::size_t> features;
  std::optional<std::size_t> target;
  std::optional<std::size_t> owner;  // says which node holds the row
  Phrases understood;

 private:
  static constexpr std::uint32_t no_feature = UINT32_MAX;

  void choose_by_keys(const Settings& data, bool wants_target, Notes& notes);
  void match_by_name(const Settings& data, bool wants_target, const Dataset& training);

  std::vector<std::uint32_t> feature_of_;
};

// Whether it is a name such as "label".
bool names_a_target(std::string_view name);

// Whether the cell is text other than "True" or "False".
bool is_category(std::string_view cell);

// The complaint about these columns.
std::string text_among_features(const std::vector<std::string>& columns);

}  // namespace consensim
