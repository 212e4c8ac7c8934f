// A square matrix whose entries are links, and whose rows are the nodes.
#include <fmt/format.h>

#include <consensim/core/data/formats/matrix_market.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

void declare_matrix_nodes(const MatrixMarket& matrix, int first_node, GraphBuilder& graph) {
  const std::uint64_t nodes = matrix.rows();
  if (nodes != matrix.columns()) {
    matrix.refuse(
        fmt::format("the size line gives {} rows and {} columns; a graph's matrix is square", nodes,
                    matrix.columns()));
  }
  graph.expect(static_cast<double>(nodes), static_cast<double>(matrix.entries()));
  if (nodes > 10 * matrix.entries() + 100'000) {
    matrix.refuse(
        fmt::format("it has {} nodes but only {}", nodes, count_of(matrix.entries(), "link")));
  }
  for (std::uint64_t i = 0; i < nodes; ++i) graph.declare_node(std::to_string(first_node + i));
  if (matrix.lacks_size_line()) {
    graph.note("the size line is missing; read every line as a link, among " +
               count_of(nodes, "node"));
  }
}

}  // namespace

void read_matrix_market(std::string_view text, GraphBuilder& graph) {
  if (!looks_like_matrix_market(text)) {
    graph.refuse(R"(it does not start with %%MatrixMarket; for a list of links set "format": )"
                 R"("edgelist")");
  }
  read_sparse_matrix(text, 1, graph);
}

void read_sparse_matrix(std::string_view text, int first_node, GraphBuilder& graph) {
  MatrixMarket matrix(text, graph.path());
  declare_matrix_nodes(matrix, first_node, graph);
  graph.set_way(matrix.symmetric() ? Way::both : Way::marked);
  if (!matrix.symmetric()) graph.expect_reverse_links();
  std::int64_t zeros = 0;
  while (matrix.next()) {
    graph.at(matrix.line());
    const Attribute weight{"weight", matrix.value()};
    if (!weight.value.empty() && !is_number(weight.value)) graph.refuse(not_a_number(weight.value));
    if (plain_number(weight.value) == 0.0) {
      ++zeros;
      continue;
    }
    graph.add_link(matrix.row(), matrix.column(), {&weight, weight.value.empty() ? 0U : 1U});
  }
  if (zeros > 0 && !matrix.dense()) graph.note("made no link of " + count_of(zeros, "stored zero"));
}

}  // namespace consensim
