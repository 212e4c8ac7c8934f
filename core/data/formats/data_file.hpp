// From a file of any format to the rows of a data set.
#pragma once

#include <string_view>

#include <consensim/core/data/dataset/builder.hpp>
#include <consensim/core/data/input_file.hpp>
#include <consensim/core/data/tables/table_text.hpp>

namespace consensim {

// The rows of data["path"] as they stand in the file. With `training`, they are test rows.
Dataset read_data_file(const Settings& data, Targets targets, Notes& notes,
                       const Dataset* training = nullptr);

// The key "labels", and the file that it names.
Parameter labels_parameter();
LabelFile read_label_file(const Settings& data, Targets targets, Notes& notes);
// Whether the first row ends with a word that no later row ends with.
bool has_header_of_words(const TableText& text);

// The readers of each format, which return what they understood.
Phrases read_libsvm(InputFile& file, DatasetBuilder& builder, Notes& notes);
Phrases read_data_table(InputFile& file, DatasetBuilder& builder, Notes& notes);
Phrases read_arff(InputFile& file, DatasetBuilder& builder, Notes& notes);
Phrases read_data_array(InputFile& file, DatasetBuilder& builder, Notes& notes);
Phrases read_data_matrix_market(InputFile& file, DatasetBuilder& builder, Notes& notes);

bool looks_like_arff(std::string_view text);
// Whether the first rows have the form "label index:value".
bool looks_like_libsvm(std::string_view text);

}  // namespace consensim
