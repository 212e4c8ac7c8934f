// A matrix whose entries other than 0 are links, with the entry as the attribute "weight".
#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_layout.hpp>
#include <consensim/topologies/files/tables/graph_cells.hpp>
#include <consensim/topologies/files/tables/graph_table.hpp>
#include <consensim/topologies/files/tables/link_trial.hpp>
#include <consensim/topologies/files/tables/matrices/matrix_table.hpp>

namespace consensim {
namespace {

// Nothing for a cell that is left out. Tables of distances have infinity for no link.
std::optional<double> entry_in(const MatrixCell& cell) {
  if (const std::optional<double> number = cell.numbers->read(cell.text, cell.line)) return number;
  if (is_missing(cell.text) || cell.text == "-") return std::nullopt;
  if (is_among(cell.text, "false inf infinity")) return 0;
  if (same_name(cell.text, "true")) return 1;
  if (const std::optional<double> fraction = proper_fraction(cell.text)) return fraction;
  throw InputError("", not_a_number(cell.text));
}

// What matrices of graphs have, and lists of links have only by chance.
struct MatrixTraits {
  explicit MatrixTraits(const MatrixTable& matrix) {
    Symmetry symmetry;
    std::vector<double> row_sums(matrix.nodes());
    std::vector<double> column_sums(matrix.nodes());
    Notes unheard;
    matrix.read(unheard, [&](const MatrixCell& cell) {
      const std::optional<double> given = entry_in(cell);
      if (given && cell.from != cell.to) (cell.from < cell.to ? has_upper : has_lower) = true;
      const double entry = given.value_or(0);
      if (entry == 0) return;
      symmetry.add(cell.from, cell.to, entry);
      zero_diagonal = zero_diagonal && cell.from != cell.to;
      binary = binary && entry == 1;
      binary_inside = binary_inside && (entry == 1 || cell.from == 0 || cell.to == 0);
      row_sums[cell.from] += entry;
      column_sums[cell.to] += entry;
    });
    symmetric = symmetry.holds();
    const auto is_one = [](double sum) { return std::abs(sum - 1) < 0.02; };
    stochastic = std::ranges::all_of(row_sums, is_one) || std::ranges::all_of(column_sums, is_one);
  }

  bool any() const { return symmetric || zero_diagonal || binary || stochastic; }

  bool symmetric = false;
  bool zero_diagonal = true;
  bool binary = true;
  bool binary_inside = true;  // but for the first row and column
  bool stochastic = false;
  bool has_upper = false;
  bool has_lower = false;
};

// Ends the look at a long list within a few rows.
bool is_far_longer_than_wide(const TableText& text) {
  constexpr std::size_t room_for_titles = 25;
  RowReader reader = text.rows();
  std::size_t widest = 0;
  std::size_t rows = 0;
  for (TableRow row; reader.next_filled(row);) {
    widest = std::max(widest, row.cells.size());
    if (++rows > 2 * widest + room_for_titles) return true;
  }
  return false;
}

struct AsLinks {
  bool named = false;  // by a header, as a list of links
  bool sound = false;
  bool fractions = false;
};

AsLinks try_as_links(const TableText& text) try {
  TableReader table(text, edge_list_hints());
  const std::size_t first = table.has_header() && table.names()[0].empty() ? 1 : 0;
  LinkTrial trial;
  LinkTrial indexed;
  std::vector<std::string> left;
  while (table.next()) {
    trial.add(table.row()[first], table.row()[first + 1]);
    indexed.add(table.row()[1], table.row()[2]);
    left.emplace_back(table.row()[0]);
  }
  const auto is_sound = [](const LinkTrial& links) {
    return links.is_simple() && links.is_connected() && !links.has_reverses();
  };
  const bool alike = table.is_numeric(first) == table.is_numeric(first + 1);
  return {
      names_links(table.names()),
      (alike && is_sound(trial)) || (table.width() == 3 && counts_up(left) && is_sound(indexed)),
      trial.has_fractions()};
} catch (const InputError&) {
  return {};
}

Fit weigh_against_links(const MatrixTable& matrix, const MatrixTraits& traits, AsLinks links) {
  if (matrix.is_unmistakable()) return Fit::certain;
  // pandas' crosstab has a row for each source and a column for each target.
  const bool crossed = matrix.has_both_names() && traits.binary && matrix.nodes() > 2;
  if ((!matrix.is_square() && !crossed) || links.named) return Fit::none;
  const bool plain = traits.any() || (matrix.may_have_numbered_margins() && traits.binary_inside);
  if (matrix.nodes() == 2) return plain && links.fractions ? Fit::certain : Fit::none;
  if (traits.binary && matrix.nodes() > 3) return Fit::certain;
  if (plain) return links.sound ? Fit::possible : Fit::certain;
  // Three or four links with values are square too.
  return matrix.nodes() > 4 ? Fit::possible : Fit::none;
}

void add_entries(const MatrixTable& matrix, const MatrixTraits& traits, GraphBuilder& graph) {
  graph.expect(matrix.nodes(), 0);
  for (NodeId node = 0; node < matrix.nodes(); ++node) {
    graph.declare_node(matrix.names().empty() ? std::to_string(node) : matrix.names()[node]);
  }
  const bool one_half = traits.has_upper != traits.has_lower;
  graph.set_way(one_half && (matrix.is_square() || !graph.settings()["directed"].flag())
                    ? Way::both
                    : Way::marked);
  graph.expect_reverse_links();
  const Phrases understood = matrix.read(graph.notes(), [&](const MatrixCell& cell) {
    const double entry = entry_in(cell).value_or(0);
    if (cell.from == cell.to || entry == 0) return;
    const std::string text = fmt::to_string(entry);
    const Attribute weight{"weight", text};
    graph.at(cell.line);
    graph.add_link(cell.from, cell.to, {&weight, 1});
  });
  graph.understand(Phrases{"adjacency matrix"} + understood);
}

}  // namespace

Fit weigh_adjacency_matrix(const TableText& text, const Settings& keys) {
  if (is_far_longer_than_wide(text)) return Fit::none;
  std::optional<MatrixTable> matrix;
  std::optional<MatrixTraits> traits;
  try {
    matrix.emplace(text, keys, MatrixOf::links);
  } catch (const NotAMatrix&) {
    return Fit::none;
  }
  try {
    traits.emplace(*matrix);
  } catch (const InputError&) {
    // Reading it will name the cell.
    return matrix->is_unmistakable() && matrix->nodes() > 3 ? Fit::certain : Fit::none;
  }
  return weigh_against_links(*matrix, *traits, try_as_links(text));
}

void read_adjacency_matrix(const TableText& text, GraphBuilder& graph) {
  const MatrixTable matrix(text, graph.settings(), MatrixOf::links);
  const MatrixTraits traits(matrix);
  const bool counted = matrix.may_have_numbered_margins();
  const bool stand_out = matrix.margins_agree() && traits.binary_inside && matrix.nodes() > 3;
  if (!counted && !stand_out) return add_entries(matrix, traits, graph);
  if (!counted || !stand_out) {
    graph.refuse(R"(it is ambiguous: its first row and column could be the nodes' numbers, or )"
                 R"(entries; set "header" to true or false)");
  }
  TableText numbered = text;
  numbered.header = true;
  read_adjacency_matrix(numbered, graph);
}

}  // namespace consensim
