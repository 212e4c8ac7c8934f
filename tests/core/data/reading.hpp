// Data sets from the bytes of a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/dataset/dataset.hpp>
#include <consensim/core/data/input_file.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>

#include "support/files.hpp"

namespace consensim::testing {

using Grid = std::vector<std::vector<double>>;

struct Understood {
  Grid rows;  // features, then the target
  std::string warnings;
  std::string readings;
};

inline Understood data_in(std::string_view bytes, const std::string& keys = "",
                          std::string_view labels = "", Targets targets = Targets::numbers) {
  const ScratchFolder folder;
  Value data = parse_json("{" + keys + "}");
  data.set("path", folder.write("rows", bytes));
  if (!labels.empty()) {
    const std::string path = folder.write("labels", labels);
    data.find("labels") != nullptr ? data.find("labels")->set("path", path)
                                   : data.set("labels", path);
  }
  data = resolve(data, types::object(data_file_declaration().parameters), "data");
  Notes notes;
  const Dataset dataset = read_dataset(Settings(data, "data"), targets, 1, notes).training;
  Understood understood;
  for (std::size_t row = 0; row < dataset.features.count(); ++row) {
    understood.rows.push_back(dataset.features.dense(row));
    understood.rows.back().push_back(dataset.targets.at(row));
  }
  for (const std::string& reading : take_readings(notes)) understood.readings += reading + "\n";
  for (const std::string& note : notes) understood.warnings += note + "\n";
  return understood;
}

}  // namespace consensim::testing
