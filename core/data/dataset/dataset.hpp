// Rows of features with a target each, read from a LIBSVM, CSV or TSV file and split over nodes.
#pragma once

#include <cstddef>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/core/numbers/sparse_rows.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// What a problem wants from the target column.
enum class Targets {
  numbers,
  labels,  // two classes: the greater, by number or else by text, becomes +1 and the other -1
  none     // every column that is not ignored is a feature
};

struct Dataset {
  SparseRows features;  // standardised and with the intercept, if the settings ask for them
  std::vector<double> targets;
};

// The "file" variant of `problem.data`.
Declaration data_file_declaration();

// Reads the file that `data` names. Refuses one with fewer rows than `nodes`.
Dataset read_dataset(const Settings& data, Targets targets, NodeId nodes, Notes& notes);

// The rows that each node holds, by data["split"]. Every node gets at least one.
std::vector<std::vector<std::size_t>> split_rows(const Dataset& dataset, const Settings& split,
                                                 NodeId nodes, Stream stream);

}  // namespace consensim
