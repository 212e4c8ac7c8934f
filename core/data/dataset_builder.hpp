// What the readers of data sets share: missing cells, class labels and limits.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/dataset.hpp>

namespace consensim {

// Takes a row at a time: fill `features()`, then call `add_row`.
class DatasetBuilder {
 public:
  // Leaves room for the intercept. Refuses a size past the limits.
  DatasetBuilder(const Settings& data, Targets targets, std::size_t most_rows,
                 std::size_t features);

  // Zeros at first.
  double* features() { return dataset_.features.data(rows_); }
  // `number` is the value of `target`, if that is a number.
  void add_row(std::string_view target, std::optional<double> number, std::int64_t line);
  // Instead of add_row, for a row that lacks `what`. Refuses it unless such rows are to be dropped.
  void drop_row(const std::string& what, std::int64_t line);

  // `target` names the targets in messages.
  Dataset finish(const std::string& target, Notes& notes) &&;

 private:
  struct Label {
    std::string text;
    std::optional<double> number;
  };

  std::size_t class_of(std::string_view text, std::optional<double> number);
  void turn_classes_into_signs(const std::string& target);

  std::string path_;
  Targets targets_;
  bool drops_missing_;
  Dataset dataset_;
  std::size_t rows_ = 0;
  std::int64_t dropped_ = 0;
  std::vector<Label> classes_;  // the first few
};

// The readers. Neither standardises, nor fills in the intercept.
Dataset read_libsvm(std::string_view text, const Settings& data, Targets targets, Notes& notes);
Dataset read_data_table(std::string_view text, const Settings& data, Targets targets, Notes& notes);

// Whether the first rows have the form "label index:value".
bool looks_like_libsvm(std::string_view text);

}  // namespace consensim
