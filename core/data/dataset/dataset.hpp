// Rows of features with a target each, read from a file, made ready and split over nodes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/error.hpp>
#include <consensim/core/ids.hpp>
#include <consensim/core/numbers/random.hpp>
#include <consensim/core/numbers/sparse_rows.hpp>
#include <consensim/core/settings/parameter.hpp>
#include <consensim/core/settings/settings.hpp>

namespace consensim {

// What a problem wants from the target column. Classes are in order of number, or else of text.
enum class Targets {
  numbers,
  labels,   // +1 for the classes in `positive`, or else for the later of two; -1 for the others
  classes,  // numbered from 0
  none      // every column that is not ignored is a feature
};

// A target as a file gives it.
struct Label {
  std::string text;
  std::optional<double> number;  // its value, if it is a number
};

// The indexes that a sparse file gives to its first and last column.
struct IndexRange {
  std::uint64_t first = 1;
  std::uint64_t last = 0;
};

// A feature that is a word, until it is encoded.
struct WordCell {
  std::size_t row;
  std::uint32_t column;
  std::uint32_t word;  // its place in `words`
};

struct Dataset {
  SparseRows features;
  std::vector<double> targets;
  // Empty, or a vector to take from every row. Standardising leaves it, rather than fill in zeros.
  std::vector<double> offset;
  std::vector<Label> classes;  // in order; until the rows are prepared, targets are places in it
  std::vector<WordCell> word_cells;  // in order of row
  std::vector<std::string> words;

  // Where the file says who holds each row: a place in `owner_names`, or else a node.
  std::vector<std::uint32_t> owners;
  std::vector<std::string> owner_names;  // by node, once the rows are prepared

  // What its file says, for messages and for reading test rows alike.
  std::string path;
  std::string targets_path;
  std::string target_name = "the label";
  std::optional<IndexRange> indexes;
  std::vector<std::string> names;   // of the features, if it gives any
  std::vector<std::string> header;  // of all its columns
  std::optional<std::size_t> target_column;
};

struct PreparedData {
  Dataset training;
  std::optional<Dataset> test;  // a class that no training row has is -1 there
  bool sparse = false;          // whether the rows are worth keeping sparse; if not, no offset
};

// The "file" variant of `problem.data`.
Declaration data_file_declaration();

// Reads the files that `data` names. Then it sets test rows aside, numbers the classes, scales, and
// adds the intercept, all as `data` says. Refuses fewer training rows than `nodes`.
PreparedData read_dataset(const Settings& data, Targets targets, NodeId nodes, Notes& notes);

// Gives each word in a column a feature of its own, which is 1 in the rows that have the word.
void encode_categories(Dataset& training, std::optional<Dataset>& test, Notes& notes);

// Where rows have owners: puts those in the order of the nodes, and refuses any other number.
void seat_owners(Dataset& training, const Settings& split, NodeId nodes);

// The rows that each node holds, by data["split"]. Every node gets at least one.
std::vector<std::vector<std::size_t>> split_rows(const Dataset& dataset, const Settings& split,
                                                 NodeId nodes, Stream stream);

// Takes `count` rows out, the same in every trial, and keeps the order on both sides.
Dataset set_aside(Dataset& dataset, std::size_t count);

}  // namespace consensim
