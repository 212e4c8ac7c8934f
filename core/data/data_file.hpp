// From a file of any format to the rows of a data set.
#pragma once

#include <string_view>

#include <consensim/core/data/dataset/builder.hpp>

namespace consensim {

// The rows of data["path"] as they stand in the file. `indexes` are those of the training rows,
// when these are test rows.
Dataset read_data_file(const Settings& data, Targets targets, Notes& notes,
                       std::optional<IndexRange> indexes = {});

// The readers of each format.
void read_libsvm(std::string_view text, const Settings& data, DatasetBuilder& builder,
                 Notes& notes);
void read_data_table(std::string_view text, const Settings& data, DatasetBuilder& builder,
                     Notes& notes);

// Whether the first rows have the form "label index:value".
bool looks_like_libsvm(std::string_view text);

}  // namespace consensim
