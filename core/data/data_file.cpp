#include <consensim/core/data/data_file.hpp>
#include <consensim/core/data/text.hpp>

namespace consensim {

Dataset read_data_file(const Settings& data, Targets targets, Notes& notes,
                       std::optional<IndexRange> indexes) {
  const std::string text = read_text(data["path"].text());
  DatasetBuilder builder(data, targets);
  builder.indexes() = indexes;
  if (data.has("format") ? data["format"].text() == "libsvm" : looks_like_libsvm(text)) {
    read_libsvm(text, data, builder, notes);
  } else {
    read_data_table(text, data, builder, notes);
  }
  return std::move(builder).finish(notes);
}

}  // namespace consensim
