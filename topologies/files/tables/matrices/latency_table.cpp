#include <fmt/format.h>

#include <consensim/core/data/quoting.hpp>
#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/builder/attributes.hpp>
#include <consensim/topologies/files/tables/edge_lists/end_names.hpp>
#include <consensim/topologies/files/tables/matrices/latency_table.hpp>
#include <consensim/topologies/files/tables/matrices/matrix_table.hpp>

namespace consensim {
namespace {

// With three links, such a table even has the shape of a matrix.
void refuse_list_of_links(const TableText& text, const std::string& path) {
  TableRow first;
  if (!text.rows().next_filled(first) || first.filled() < 3) return;
  const std::vector<std::string> names(first.cells.begin(), first.cells.end());
  const std::vector<NamedEnds> pairs = paired_columns(names);
  // "u" and "v" may be the names of nodes.
  if (pairs.empty() || pairs[0].by != Pairing::plain || names[pairs[0].ends[0]].size() == 1) return;
  std::size_t value = first.filled() - 1;
  while (value == pairs[0].ends[0] || value == pairs[0].ends[1]) --value;
  throw InputError(path, fmt::format(R"(it has a link in each row, and is no matrix; use "type": )"
                                     R"("file" with "latency": {{"attribute": {}, "unit": ...}})",
                                     in_quotes(names[value])));
}

}  // namespace

LatencyTable read_latency_table(InputFile& file, Notes& notes) {
  const AmountReader amounts(file.keys(), Quantity::duration);
  const NoLink no_link(file.keys());
  const TableText text(file);
  refuse_list_of_links(text, file.path());
  const MatrixTable table(text, file.keys(), MatrixOf::latencies);
  const std::size_t size = table.nodes();
  limits::require_memory(sizeof(double) * static_cast<double>(size * size), file.path(),
                         "the matrix");
  LatencyTable matrix{table.nodes(), table.names(),
                      std::vector<double>(size * size, LatencyTable::missing)};
  matrix.understood = table.read(notes, [&](const MatrixCell& cell) {
    if (cell.from == cell.to || is_among(cell.text, "- inf +inf infinity")) return;
    if (no_link.includes(cell.text)) return;
    matrix.nanoseconds[cell.from * size + cell.to] =
        amounts.read(cell.text, *cell.numbers, cell.line).value_or(LatencyTable::missing);
  });
  if (table.may_have_numbered_margins() && size > 3) {
    notes.push_back(file.path() + R"(: took its first row and column as latencies, but they could )"
                                  R"(be the nodes' numbers; if so, set "header": true)");
  }
  return matrix;
}

}  // namespace consensim
