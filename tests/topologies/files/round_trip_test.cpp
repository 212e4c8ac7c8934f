// Random graphs, written in each form, come back the same or are refused.
#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <consensim/core/numbers/random.hpp>

#include "reading.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

using NamePairs = std::set<std::pair<std::string, std::string>>;

// Connected, with its edges in order or shuffled, and whole or fractional weights.
struct DrawnGraph {
  DrawnGraph(Random& random, bool numbered) : size(4 + static_cast<int>(random.below(9))) {
    const std::uint64_t style = random.below(numbered ? 2 : 5);
    for (int i = 0; i < size; ++i) {
      const std::array<std::string, 5> styles{
          std::to_string(i), std::to_string(i + 1), fmt::format("n{}x", i),
          fmt::format("({}, {})", i / 3, i % 3), fmt::format("Town,+AB{}", i)};
      names.push_back(styles[style]);
    }
    const bool whole = random.below(2) == 0;
    const double density = random.uniform() * random.uniform();
    for (int i = 1; i < size; ++i) {
      const auto parent = static_cast<int>(random.below(i));
      for (int j = 0; j < i; ++j) {
        if (j != parent && random.uniform() >= density) continue;
        weights[{j, i}] = 1 + static_cast<double>(random.below(9)) + (whole ? 0 : 0.5);
      }
    }
    for (const auto& [ends, weight] : weights) edges.push_back(ends);
    for (std::size_t left = random.below(2) * edges.size(); left > 1; --left) {
      std::swap(edges[left - 1], edges[random.below(left)]);
    }
  }

  double weight(int i, int j) const {
    const auto found = weights.find(std::minmax(i, j));
    return found == weights.end() ? 0 : found->second;
  }

  // `row` has the places {0} and {1} for the ends, {2} for the weight and {3} for a count from 0.
  std::string edge_list(const std::string& top, const std::string& row) const {
    std::string text = top;
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const auto [i, j] = edges[k];
      text += fmt::format(fmt::runtime(row), names[i], names[j], weight(i, j), k) + "\n";
    }
    return text;
  }

  // A row for each node, with whatever `cell` gives for each other.
  std::string rows(bool named, const std::string& gap,
                   const std::function<std::string(int, int)>& cell) const {
    std::string text;
    for (int i = 0; i < size; ++i) {
      std::vector<std::string> cells(named ? 1 : 0, names[i]);
      for (int j = 0; j < size; ++j) cells.push_back(cell(i, j));
      std::erase(cells, "");
      text += fmt::format("{}\n", fmt::join(cells, gap));
    }
    return text;
  }

  int size;
  std::vector<std::string> names;
  std::map<std::pair<int, int>, double> weights;
  std::vector<std::pair<int, int>> edges;
};

struct Form {
  std::string text;
  bool has_names = true;
};

std::map<std::string, Form> forms_of(const DrawnGraph& graph) {
  const auto entry = [&](int i, int j) { return fmt::to_string(graph.weight(i, j)); };
  const auto bit = [&](int i, int j) { return graph.weight(i, j) > 0 ? "1" : "0"; };
  const auto mixed = [&](int i, int j) {
    return i == j ? "0.1" : fmt::to_string(graph.weight(i, j) / 128);
  };
  const auto lower = [&](int i, int j) { return j <= i ? entry(i, j) : ""; };
  const auto upper = [&](int i, int j) { return j > i ? bit(i, j) : ""; };
  const auto neighbour = [&](int i, int j) { return graph.weight(i, j) > 0 ? graph.names[j] : ""; };
  const auto later = [&](int i, int j) { return j > i ? neighbour(i, j) : ""; };
  const std::string above = fmt::format("\t{}\n", fmt::join(graph.names, "\t"));
  const std::string counts = fmt::format("{} {}\n", graph.size, graph.edges.size());
  return {{"pairs", {graph.edge_list("", "{0} {1}")}},
          {"weighted", {graph.edge_list("", "{0} {1} {2}")}},
          {"dictionaries", {graph.edge_list("", "{0} {1} {{'weight': {2}, 'k': {3}}}")}},
          {"header", {graph.edge_list("id;u;v\n", "{3};{0};{1}")}},
          {"index", {graph.edge_list("", "{3}\t{0}\t{1}")}},
          {"pandas", {graph.edge_list("\t0\t1\t2\n", "{3}\t{0}\t{1}\t{2}")}},
          {"R", {graph.edge_list("\"a\" \"b\"\n", R"("{3}" "{0}" "{1}")")}},
          {"counts", {graph.edge_list(counts, "{0} {1}")}},
          {"arrows", {graph.edge_list("", "{0} -> {1}")}},
          {"dashes", {graph.edge_list("", "{0}--{1}")}},
          {"relation", {graph.edge_list("", "{0} meets {1}")}},
          {"Markdown", {graph.edge_list("| a | b |\n|---|---|\n", "| {0} | {1} |")}},
          {"DOT", {graph.edge_list("graph {\n", R"("{0}" -- "{1}")") + "}"}},
          {"neighbours", {graph.rows(true, " ", neighbour)}},
          {"later neighbours", {graph.rows(true, " ", later)}},
          {"bits", {graph.rows(false, " ", bit), false}},
          {"matrix", {graph.rows(false, ",", entry), false}},
          {"mixing", {graph.rows(false, ", ", mixed), false}},
          {"named beside", {graph.rows(true, " ", bit)}},
          {"named", {above + graph.rows(true, "\t", entry)}},
          {"lower", {graph.rows(false, " ", lower), false}},
          {"named upper", {graph.rows(true, "\t", upper)}}};
}

NamePairs pairs_in(const Blueprint& graph) {
  NamePairs pairs;
  for (const auto [from, to] : graph.edges)
    pairs.insert(std::minmax(graph.names[from], graph.names[to]));
  return pairs;
}

}  // namespace

TEST_CASE("a random graph in any form comes back the same or is refused, and is seldom refused") {
  constexpr int graphs = 60;
  Random random{Stream(15)};
  std::map<std::string, int> refusals;
  for (int trial = 0; trial < graphs; ++trial) {
    const DrawnGraph graph(random, trial % 2 == 0);
    for (const auto& [name, form] : forms_of(graph)) {
      const std::string shown = name + ":\n" + form.text;
      INFO(shown);
      const auto name_of = [&, named = form.has_names](int i) {
        return named ? graph.names[i] : std::to_string(i);
      };
      NamePairs written;
      for (const auto& [i, j] : graph.edges) written.insert(std::minmax({name_of(i), name_of(j)}));
      try {
        const Read read = graph_in(form.text);
        CHECK(read.graph.nodes == graph.size);
        CHECK(pairs_in(read.graph) == written);
      } catch (const InputError&) {
        ++refusals[name];
      }
    }
  }
  for (const auto& [name, count] : refusals) {
    INFO(std::string(name));
    CHECK(count <= graphs / 3);
  }
}
