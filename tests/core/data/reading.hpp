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

// The bytes of the files that go with the rows, where there are any, and who shares the rows.
struct Beside {
  std::string_view labels;
  std::string_view test;
  NodeId nodes = 1;
};

struct Understood : PreparedData {
  Grid rows;  // for training
  std::vector<std::vector<std::size_t>> held;
  std::string warnings;
  std::string readings;
};

// Each row's features, and then any target.
inline Grid grid_of(const Dataset& dataset) {
  Grid grid;
  for (std::size_t row = 0; row < dataset.features.count(); ++row) {
    grid.push_back(dataset.features.dense(row));
    if (!dataset.targets.empty()) grid.back().push_back(dataset.targets.at(row));
  }
  return grid;
}

inline Value resolved_data(const Value& keys) {
  return resolve(keys, types::object(data_file_declaration().parameters), "data");
}

inline Understood data_in(std::string_view bytes, const std::string& keys = "",
                          Targets targets = Targets::numbers, const Beside& beside = {}) {
  const ScratchFolder folder;
  Value given = parse_json("{" + keys + "}");
  const auto add_file = [&](const char* key, const char* name, std::string_view contents) {
    if (contents.empty()) return;
    Value file = given[key];
    file.set("path", folder.write(name, contents));
    given.set(key, file);
  };
  given.set("path", folder.write("rows", bytes));
  add_file("labels", "labels", beside.labels);
  add_file("test", "test.txt", beside.test);
  const Value resolved = resolved_data(given);
  const Settings data(resolved, "data");
  Notes notes;
  Understood understood{read_dataset(data, targets, beside.nodes, notes)};
  understood.rows = grid_of(understood.training);
  understood.held = split_rows(understood.training, data["split"], beside.nodes, Stream());
  for (const std::string& reading : take_readings(notes)) understood.readings += reading + "\n";
  for (const std::string& note : notes) understood.warnings += note + "\n";
  return understood;
}

}  // namespace consensim::testing
