// A table with a cell for each pair of nodes: square, triangular, or with rows and columns that
// are matched by name.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/tables/table_text.hpp>
#include <consensim/core/ids.hpp>

namespace consensim {

enum class MatrixOf { links, latencies };

struct MatrixCell {
  NodeId from;
  NodeId to;
  std::string_view text;
  std::int64_t line;
  NumberReader* numbers;
};

// Thrown for a table that has a matrix's shape in no reading.
struct NotAMatrix : InputError {
  using InputError::InputError;
};

class MatrixTable {
 public:
  MatrixTable(const TableText& text, const Settings& keys, MatrixOf kind);
  MatrixTable(const MatrixTable&) = delete;
  MatrixTable& operator=(const MatrixTable&) = delete;

  NodeId nodes() const { return nodes_; }
  // Empty if the file has none.
  const std::vector<std::string>& names() const { return names_; }
  // Whether it is written as a triangle, or the same words stand above and beside it.
  bool is_unmistakable() const { return is_triangle_ || words_match_; }
  bool has_both_names() const { return !row_names_.empty() && !column_names_.empty(); }
  bool is_square() const { return rows_ == nodes_ && column_nodes_.size() == nodes_; }
  // Whether the first row and column, taken as values, are the same distinct numbers.
  bool margins_agree() const { return margins_agree_; }
  // Whether those are also 0 or 1 and onwards, and so could well be the nodes' numbers.
  bool may_have_numbered_margins() const { return may_be_numbered_; }

  // Visits each cell, and gives its place to an InputError that `visit` throws. Returns what was
  // understood.
  Phrases read(Notes& notes, const std::function<void(const MatrixCell&)>& visit) const;

 private:
  struct Margins;

  void drop_size_line();
  Margins margins(const Settings& keys);
  void find_names(const Margins& margins);
  void match_names(const Margins& margins, MatrixOf kind);

  TableText text_;
  Phrases understood_;
  Notes notes_;
  std::string filled_;  // a triangle as a square
  bool is_triangle_ = false;
  bool words_match_ = false;
  bool margins_agree_ = false;
  bool may_be_numbered_ = false;
  std::vector<std::size_t> columns_;  // of the table, those that are read
  std::vector<std::size_t> unused_;
  bool first_row_is_names_ = false;  // and the table takes it for data
  std::vector<std::string> row_names_;
  std::vector<std::string> column_names_;
  NodeId rows_ = 0;  // which are the first nodes, in order
  std::vector<NodeId> column_nodes_;
  std::vector<std::string> names_;
  NodeId nodes_ = 0;
};

// The key that says whether the rows of a triangle include the diagonal.
Parameter diagonal_parameter();

// If the rows grow or shrink by a cell each: the square that they stand for, between tabs, with NA
// for what is left out. `text` then describes it, but for its own `text`.
std::optional<std::string> fill_triangle(TableText& text, const Settings& keys);

}  // namespace consensim
