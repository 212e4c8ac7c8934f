#include <fmt/format.h>

#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/data/formats/other_json.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table_text.hpp>

namespace consensim {
namespace {

std::string data_format_of(InputFile& file) {
  const Settings& data = file.keys();
  if (file.is_array() || file.is_sparse()) {
    refuse_keys(data, "format", file.path() + " is an array of numbers");
    return file.is_array() ? "array" : "mtx";
  }
  if (data.has("format")) return data["format"].text();
  if (looks_like_matrix_market(file.text())) return "mtx";
  if (looks_like_json(file.text())) return "csv";  // whose reader says what it is
  if (looks_like_arff(file.text())) return "arff";
  return !data.has("separator") && looks_like_libsvm(file.text()) ? "libsvm" : "csv";
}

Phrases read_rows_of(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  const std::string format = data_format_of(file);
  if (format == "array") return read_data_array(file, builder, notes);
  if (format == "mtx") return read_data_matrix_market(file, builder, notes);
  if (format == "arff") return read_arff(file, builder, notes);
  if (format != "libsvm") return read_data_table(file, builder, notes);
  refuse_keys(file.keys(), "separator columns skip names", "a LIBSVM file is no table");
  if (const Settings split = file.keys()["split"]; split.type() == "column") {
    split["column"].refuse(R"(a LIBSVM file has no such columns; use "type": "given")");
  }
  read_libsvm(file.text(), file.keys(), builder, notes);
  return {"LIBSVM"};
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
  if (builder.wants_targets() && !data.has("target") && !file.other_variables().empty()) {
    throw InputError(
        file.path(),
        fmt::format(R"(say where the targets are: in another variable, as in "labels": )"
                    R"({{"variable": {}}}, or in a column of this one, with "target")",
                    in_quotes(file.other_variables().back())));
  }
  if (builder.wants_targets() && !data.has("target") && file.is_sparse()) {
    throw InputError(file.path(), R"(it is a sparse matrix; name the file that has the targets )"
                                  R"(under "labels", or their column under "target")");
  }
  Phrases understood = read_rows_of(file, builder, notes);
  Dataset dataset = std::move(builder).finish(notes);
  understood.push_back(count_of(dataset.features.count(), "row") + ", " +
                       count_of(dataset.features.dimension(), "feature") +
                       (dataset.word_cells.empty() ? "" : " before one-hot encoding"));
  file.note_reading(understood, notes);
  return dataset;
}

}  // namespace consensim
