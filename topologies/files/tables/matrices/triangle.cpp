// A symmetric matrix of which only one half is written.
#include <algorithm>
#include <array>

#include <consensim/core/data/tables/table.hpp>
#include <consensim/core/limits.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/matrices/matrix_table.hpp>

namespace consensim {
namespace {

struct Triangle {
  std::vector<std::string> header;
  TableText body;
  std::vector<std::string> left;  // each row's first cell
  bool named = false;             // by those cells
  bool lower = false;
  std::size_t shortest = 0;  // the values in its shortest row
  bool zero_diagonal = true;
};

bool is_blank_entry(std::string_view cell) {
  return plain_number(cell) == 0.0 || is_missing(cell) || cell == "-";
}

bool are_place_names(const std::vector<std::string>& cells) {
  return std::ranges::all_of(cells, is_text) && std::ranges::any_of(cells, is_place_name);
}

// Stops at the first row that is not one cell longer, or shorter, than the last.
std::optional<Triangle> triangle_in(const TableText& body) {
  Triangle triangle{.body = body};
  std::vector<std::size_t> sizes;
  std::array<bool, 3> zeros{true, true, true};  // in each row's first, second and last cell
  bool padded = true;
  RowReader reader = body.rows();
  TableRow row;
  for (std::size_t cells = 0; reader.next_filled(row); cells = row.cells.size()) {
    if (sizes.size() == 1) triangle.lower = row.filled() > sizes[0];
    if (!sizes.empty() && row.filled() != (triangle.lower ? sizes.back() + 1 : sizes.back() - 1)) {
      return std::nullopt;
    }
    padded = padded && (sizes.empty() || row.cells.size() == cells);
    sizes.push_back(row.filled());
    triangle.left.emplace_back(row[0]);
    zeros = {zeros[0] && is_blank_entry(row[0]), zeros[1] && is_blank_entry(row[1]),
             zeros[2] && is_blank_entry(row[row.filled() - 1])};
  }
  if (sizes.size() < 3 || padded) return std::nullopt;
  const std::size_t shortest = std::ranges::min(sizes);
  triangle.named = are_place_names(triangle.left) ||
                   (counts_up(triangle.left) && (shortest == 2 || !zeros[2] || !triangle.lower));
  triangle.shortest = shortest - (triangle.named ? 1 : 0);
  if (triangle.shortest > 1) return std::nullopt;
  triangle.zero_diagonal = zeros[triangle.lower ? 2 : (triangle.named ? 1 : 0)];
  return triangle;
}

std::optional<Triangle> triangle_with_any_header(const TableText& text) {
  RowReader reader = text.rows();
  TableRow top;
  if (!reader.next_filled(top)) return std::nullopt;
  std::vector<std::string> header(top.cells.begin() + (top[0].empty() ? 1 : 0),
                                  top.cells.begin() + static_cast<std::ptrdiff_t>(top.filled()));
  const bool words = header.size() > 1 && are_place_names(header);
  if (!text.header.value_or(words || top[0].empty())) return triangle_in(text);
  std::optional<Triangle> triangle = triangle_in(text.from(reader));
  if (triangle) triangle->header = std::move(header);
  return triangle;
}

bool has_diagonal(const Triangle& triangle, const Settings& keys) {
  if (triangle.shortest == 0) return false;
  if (keys.has("diagonal")) return keys["diagonal"].flag();
  if (triangle.zero_diagonal) return true;
  if (triangle.header.size() == triangle.left.size()) return true;  // their names place the cells
  throw InputError(*triangle.body.source,
                   R"(it is ambiguous: a triangle whose rows may or may not include the diagonal; )"
                   R"(set "diagonal" to true or false)");
}

void append_cell(std::string& text, std::string_view cell) {
  text += '"';
  for (const char letter : cell) text.append(letter == '"' ? 2 : 1, letter == '\n' ? ' ' : letter);
  text += "\"\t";
}

void append_gaps(std::string& text, std::size_t count) {
  while (count-- > 0) text += "NA\t";
}

}  // namespace

std::optional<std::string> fill_triangle(TableText& text, const Settings& keys) {
  std::optional<Triangle> triangle = triangle_with_any_header(text);
  if (!triangle) return std::nullopt;
  // Without the diagonal, one node's row is empty, and may have been left out.
  const bool lacks_row = triangle->shortest == 1 && !has_diagonal(*triangle, keys);
  const std::size_t size = triangle->left.size() + (lacks_row ? 1 : 0);
  std::vector<std::string>& header = triangle->header;
  if (header.size() == size + 1) header.erase(header.begin());  // the corner
  if (!header.empty() && header.size() != size) return std::nullopt;
  limits::require_memory(8.0 * static_cast<double>(size * size), *text.source, "the matrix");

  std::string square = triangle->named && !header.empty() ? "\t" : "";
  for (const std::string& name : header) append_cell(square, name);
  const auto add_empty_row = [&](std::size_t node) {
    square += '\n';
    if (triangle->named) append_cell(square, header.empty() ? "unnamed" : header[node]);
    append_gaps(square, size);
  };
  const bool adds_first = lacks_row && triangle->lower;
  if (adds_first) add_empty_row(0);
  RowReader reader = triangle->body.rows();
  std::int64_t line = triangle->body.lines_above;
  for (TableRow row; reader.next_filled(row); line = row.line) {
    square.append(row.line - line, '\n');  // so that messages name the right line
    const std::size_t first = triangle->named ? 1 : 0;
    const std::size_t gaps = size - (row.filled() - first);
    if (triangle->named) append_cell(square, row[0]);
    append_gaps(square, triangle->lower ? 0 : gaps);
    for (std::size_t i = first; i < row.filled(); ++i) append_cell(square, row[i]);
    append_gaps(square, triangle->lower ? gaps : 0);
  }
  if (lacks_row && !triangle->lower) add_empty_row(size - 1);
  text.lines_above = triangle->body.lines_above - (adds_first ? 2 : 1);
  text.separator = '\t';
  text.separator_is_known = true;
  text.header = !header.empty();
  return square;
}

}  // namespace consensim
