// Which columns of a list of links name its two ends.
#pragma once

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include <consensim/topologies/files/tables/edge_lists/edge_layout.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>

namespace consensim {

// The first rows of a table, by column.
struct LinkSample {
  static constexpr std::size_t most_rows = 2000;
  static constexpr std::size_t most_columns = 64;
  using Column = std::vector<std::string>;

  explicit LinkSample(const TableText& text) {
    TableReader table(text, edge_list_hints());
    names = table.columns();
    columns.resize(std::clamp<std::size_t>(table.width(), 3, most_columns));
    while (rows() < most_rows && table.next()) {
      for (std::size_t i = 0; i < columns.size(); ++i) columns[i].emplace_back(table.row()[i]);
      regular = regular && table.row().filled() >= 2 && table.row().filled() <= table.width();
    }
  }

  std::size_t rows() const { return columns[0].size(); }

  template <class Test>
  bool all(std::size_t column, Test test) const {
    return std::ranges::all_of(columns[column], test);
  }

  LinkTrial links(Ends ends) const {
    LinkTrial trial;
    if (std::max(ends[0], ends[1]) >= columns.size()) return trial;
    for (std::size_t row = 0; row < rows(); ++row) {
      trial.add(columns[ends[0]][row], columns[ends[1]][row]);
    }
    return trial;
  }

  // The start of a connected graph need not be connected.
  bool is_graph(const LinkTrial& trial) const {
    return trial.is_simple() && (trial.is_connected() || rows() == most_rows);
  }

  std::set<std::string_view> values(std::size_t column) const {
    return {columns[column].begin(), columns[column].end()};
  }

  // Whether the column is words, none of which is in the other two of the first three.
  bool stands_apart(std::size_t column) const {
    const std::set<std::string_view> own = values(column);
    const auto is_other = [&](const std::string& cell) { return !own.contains(cell); };
    return all(column, is_text) && all((column + 1) % 3, is_other) &&
           all((column + 2) % 3, is_other);
  }

  ColumnNames names;
  std::vector<Column> columns;
  bool regular = true;
};

// Two choices of columns that both give a graph.
struct RivalEnds : InputError {
  using InputError::InputError;
  RivalEnds(const LinkSample& sample, Ends other, Ends usual = {0, 1})
      : InputError(sample.names.source,
                   fmt::format(R"(it is ambiguous: the links could join {} or {}; set "columns" )"
                               R"(to [{}, {}] or [{}, {}])",
                               sample.names.describe({usual[0], usual[1]}),
                               sample.names.describe({other[0], other[1]}), usual[0], usual[1],
                               other[0], other[1])) {}
};

bool is_arrow(std::string_view cell);

// "node1 node2" is a link after all, if the rows beneath have such nodes.
bool header_is_a_link(TableReader& table);

// Sets the layout's ends, relation and weight.
void choose_ends(EdgeLayout& layout, const LinkSample& sample, const GraphBuilder& graph);

}  // namespace consensim
