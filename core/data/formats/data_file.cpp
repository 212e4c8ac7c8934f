#include <consensim/core/data/formats/data_file.hpp>
#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/table_text.hpp>

namespace consensim {
namespace {

std::string data_format_of(InputFile& file) {
  const Settings& data = file.keys();
  if (file.is_array()) {
    refuse_keys(data, "format", file.path() + " is a NumPy or IDX array");
    return "array";
  }
  if (data.has("format")) return data["format"].text();
  if (looks_like_matrix_market(file.text())) return "mtx";
  if (looks_like_arff(file.text())) return "arff";
  return !data.has("separator") && looks_like_libsvm(file.text()) ? "libsvm" : "csv";
}

Phrases read_rows_of(InputFile& file, DatasetBuilder& builder, Notes& notes) {
  const std::string format = data_format_of(file);
  if (format == "array") return read_data_array(file, builder, notes);
  if (format == "mtx") return read_data_matrix_market(file, builder, notes);
  if (format == "arff") return read_arff(file, builder, notes);
  if (format != "libsvm") return read_data_table(file, builder, notes);
  refuse_keys(file.keys(), "separator columns skip", "a LIBSVM file is no table");
  read_libsvm(file.text(), file.keys(), builder, notes);
  return {"LIBSVM"};
}

}  // namespace

Dataset read_data_file(const Settings& data, Targets targets, Notes& notes,
                       std::optional<IndexRange> indexes) {
  std::optional<LabelFile> labels;
  if (data.has("labels")) {
    if (targets == Targets::none) data["labels"].refuse("this problem has no target");
    labels = read_label_file(data["labels"], notes);
  }
  InputFile file(data);
  DatasetBuilder builder(data, targets, std::move(labels));
  builder.indexes() = indexes;
  Phrases understood = read_rows_of(file, builder, notes);
  Dataset dataset = std::move(builder).finish(notes);
  understood.push_back(count_of(dataset.features.count(), "row") + ", " +
                       count_of(dataset.features.dimension(), "feature"));
  file.note_reading(understood, notes);
  return dataset;
}

}  // namespace consensim
