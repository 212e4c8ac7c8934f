#include <fmt/format.h>

#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/data/formats/number_array.hpp>
#include <consensim/core/data/formats/other_json.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table_text.hpp>

namespace consensim {
namespace {

using DataReader = Phrases (*)(InputFile&, DatasetBuilder&, Notes&);

DataReader reader_of(InputFile& file) {
  const Settings& data = file.keys();
  if (file.is_array() || file.is_sparse()) {
    refuse_keys(data, "format", file.path() + " is an array of numbers");
    return file.is_array() ? read_data_array : read_data_matrix_market;
  }
  const std::string_view text = file.text();
  const auto is = [&](std::string_view format, bool looks_so) {
    return data.has("format") ? data["format"].text() == format : looks_so;
  };
  if (is("mtx", looks_like_matrix_market(text))) return read_data_matrix_market;
  if (is("arff", looks_like_arff(text))) return read_arff;
  // The reader of tables says what a text in JSON is.
  const bool libsvm = !data.has("separator") && !looks_like_json(text) && looks_like_libsvm(text);
  return is("libsvm", libsvm) ? read_libsvm : read_data_table;
}

// The last column passes for the targets only in what may be a whole table: in text, or in a dense
// array of two axes that is alone in its file.
void require_whole_table(const InputFile& file, bool is_test) {
  if (!file.is_array() && !file.is_sparse()) return;
  const std::vector<std::string>& others = file.other_variables();
  std::string what = "a sparse matrix";
  if (file.is_array()) {
    const NumberArray array(file.bytes(), file.path());
    if (array.axes() == 2 && others.empty()) return;
    what = file.describe(array);
  }
  const std::string elsewhere = others.empty()
                                    ? R"(file, with "labels")"
                                    : fmt::format(R"(variable, as in "labels": {{"variable": {}}})",
                                                  in_quotes(others.back()));
  throw InputError(file.path(),
                   fmt::format(R"(it is {}; say where the targets are: in another {}{}, or in a )"
                               R"(column of this one, with "target")",
                               what, elsewhere, is_test ? R"( under "test")" : ""));
}

}  // namespace

Dataset read_data_file(const Settings& data, Targets targets, Notes& notes,
                       const Dataset* training) {
  std::optional<LabelFile> labels;
  if (data.has("labels")) {
    if (targets == Targets::none) data["labels"].refuse("this problem has no target");
    labels = read_label_file(data, targets, notes);
  }
  InputFile file(data);
  DatasetBuilder builder(data, targets, std::move(labels), training);
  if (builder.wants_targets() && !data.has("target"))
    require_whole_table(file, training != nullptr);
  Phrases understood = reader_of(file)(file, builder, notes);
  Dataset dataset = std::move(builder).finish(notes);
  understood.push_back(count_of(dataset.features.count(), "row") + ", " +
                       count_of(dataset.features.dimension(), "feature") +
                       (dataset.word_cells.empty() ? "" : " before one-hot encoding"));
  file.note_reading(understood, notes);
  return dataset;
}

}  // namespace consensim
