// A square matrix whose entries are links, and whose rows are the nodes 1 to n.
#include <algorithm>
#include <array>

#include <fmt/core.h>

#include <consensim/core/data/text.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/graph_builder.hpp>

namespace consensim {
namespace {

struct Banner {
  bool dense;
  bool has_values;
  bool symmetric;
};

Banner read_banner(std::string_view line, const GraphBuilder& graph) {
  if (!is_among(take_word(line), "%%MatrixMarket %MatrixMarket")) {
    graph.refuse(R"(it does not start with %%MatrixMarket; for a list of links set "format": )"
                 R"("edgelist")");
  }
  const auto next_of = [&](std::string_view allowed) {
    const std::string_view word = take_word(line);
    if (!is_among(word, allowed)) {
      graph.refuse(fmt::format("the first line has {} where a graph has one of: {}",
                               in_quotes(word), allowed));
    }
    return lower_case(word);
  };
  next_of("matrix");
  const bool dense = next_of("coordinate array") == "array";
  const bool has_values = next_of("pattern real double integer") != "pattern";
  return {dense, has_values, next_of("general symmetric hermitian") != "general"};
}

// The lines that are neither blank nor comments, as words.
class Lines {
 public:
  Lines(std::string_view text, GraphBuilder& graph) : rest_(text), graph_(&graph) {}

  bool next() {
    while (!rest_.empty()) {
      graph_->at(++number_);
      std::string_view line = take_line(rest_);
      for (std::string_view& word : words_) word = take_word(line);
      if (!words_[0].empty() && !words_[0].starts_with('%')) return true;
    }
    return false;
  }

  std::string_view operator[](std::size_t i) const { return words_[i]; }
  // Up to one more than any line should have.
  std::size_t size() const { return std::ranges::find(words_, "") - words_.begin(); }

  std::uint64_t whole(std::size_t i) const {
    const std::optional<std::uint64_t> number = whole_number(words_[i]);
    if (!number) graph_->refuse(in_quotes(words_[i]) + " is not a whole number");
    return *number;
  }

  std::uint64_t count_rest() const {
    std::uint64_t count = 0;
    for (Lines ahead = *this; ahead.next();) ++count;
    graph_->at(number_);
    return count;
  }

 private:
  std::string_view rest_;
  GraphBuilder* graph_;
  std::int64_t number_ = 0;
  std::array<std::string_view, 4> words_;
};

void declare_nodes(std::uint64_t nodes, std::uint64_t entries, GraphBuilder& graph) {
  graph.expect(static_cast<double>(nodes), static_cast<double>(entries));
  if (nodes > 10 * entries + 100'000) {
    graph.refuse(fmt::format("it has {} nodes but only {}", nodes, count_of(entries, "link")));
  }
  for (std::uint64_t node = 1; node <= nodes; ++node) graph.declare_node(std::to_string(node));
}

void add_entry(std::uint64_t row, std::uint64_t column, std::string_view value,
               GraphBuilder& graph) {
  if (!value.empty() && !is_number(value)) graph.refuse(not_a_number(value));
  const Attribute weight{"weight", value};
  graph.add_link(row, column, Attributes(&weight, value.empty() ? 0 : 1));
}

// Every value is listed, column by column; a zero means no link.
void read_dense(Lines lines, const Banner& banner, GraphBuilder& graph) {
  if (lines.size() != 2 || lines[0] != lines[1]) {
    graph.refuse("this should be the size line of a square matrix");
  }
  const std::uint64_t size = lines.whole(0);
  const std::uint64_t values = lines.count_rest();
  if (size > values || values != (banner.symmetric ? size * (size + 1) / 2 : size * size)) {
    graph.refuse(fmt::format("{} cannot fill a matrix of this size", count_of(values, "value")));
  }
  declare_nodes(size, values, graph);
  for (std::uint64_t column = 0; column < size; ++column) {
    for (std::uint64_t row = banner.symmetric ? column : 0; row < size; ++row) {
      lines.next();
      if (lines.size() != 1) graph.refuse("a line should hold one value");
      if (plain_number(lines[0]) != 0.0) add_entry(row, column, lines[0], graph);
    }
  }
}

// Declares the nodes, and leaves `lines` at the first entry.
void read_size(Lines& lines, const Banner& banner, GraphBuilder& graph) {
  const std::uint64_t entries = lines.count_rest();
  if (lines.size() == 2 && !banner.has_values) {
    // A size line has three numbers, so this can only be an entry.
    std::uint64_t nodes = 0;
    Lines ahead = lines;
    do {
      nodes = std::max({nodes, ahead.whole(0), ahead.whole(1)});
    } while (ahead.next());
    declare_nodes(nodes, entries + 1, graph);
    graph.note(fmt::format("the size line is missing; read every line as a link, among {}",
                           count_of(nodes, "node")));
    return;
  }
  if (lines.size() != 3 || whole_number(lines[2]) != entries) {
    graph.refuse(
        fmt::format("the size line is missing or wrong, or the file is cut short: this "
                    "line should give the rows, the columns and {}, the number of entries "
                    "after it",
                    entries));
  }
  if (lines.whole(0) != lines.whole(1)) {
    graph.refuse(
        fmt::format("the size line gives {} rows and {} columns; a graph's matrix is square",
                    lines[0], lines[1]));
  }
  declare_nodes(lines.whole(0), entries, graph);
  if (!lines.next()) graph.refuse("it has no entries");
}

void read_sparse(Lines lines, const Banner& banner, GraphBuilder& graph) {
  read_size(lines, banner, graph);
  const auto node_at = [&](std::size_t word) {
    const std::uint64_t index = lines.whole(word);
    if (index == 0 || index > graph.ids().size()) {
      graph.refuse(fmt::format("index {} is not from 1 to {}", index, graph.ids().size()));
    }
    return index - 1;
  };
  const std::size_t words = banner.has_values ? 3 : 2;
  do {
    if (lines.size() != words) graph.refuse(fmt::format("an entry should be {} numbers", words));
    const std::uint64_t row = node_at(0);
    add_entry(row, node_at(1), lines[2], graph);
  } while (lines.next());
}

}  // namespace

void read_matrix_market(std::string_view text, GraphBuilder& graph) {
  std::string_view top = trim(text);
  const Banner banner = read_banner(take_line(top), graph);
  graph.set_directed(!banner.symmetric);
  Lines lines(text, graph);
  if (!lines.next()) graph.refuse("it has no size line and no entries");
  (banner.dense ? read_dense : read_sparse)(lines, banner, graph);
}

}  // namespace consensim
