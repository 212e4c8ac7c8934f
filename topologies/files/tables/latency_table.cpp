#include <consensim/core/data/tables/amounts.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/topologies/files/tables/latency_table.hpp>
#include <consensim/topologies/files/tables/matrix_table.hpp>

namespace consensim {

LatencyTable read_latency_table(InputFile& file, Notes& notes) {
  const AmountReader amounts(file.keys(), Quantity::duration);
  const MatrixTable table(TableText(file), file.keys(), MatrixOf::latencies);
  const std::size_t size = table.nodes();
  limits::require_memory(sizeof(double) * static_cast<double>(size * size), file.path(),
                         "the matrix");
  LatencyTable matrix{table.nodes(), table.names(),
                      std::vector<double>(size * size, LatencyTable::missing)};
  matrix.understood = table.read(notes, [&](const MatrixCell& cell) {
    if (cell.from == cell.to || cell.text == "-") return;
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
