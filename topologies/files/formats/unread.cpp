// Formats that we do not read. Most would pass for a list of links, and give another graph.
#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/tables/row_reader.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/topologies/files/formats/formats.hpp>

namespace consensim {
namespace {

struct Telltale {
  std::string_view start;  // of one of the first lines, in lower case
  std::string_view format;
};

constexpr auto telltales = std::to_array<Telltale>({{"*vertices", "Pajek"},
                                                    {"*network", "Pajek"},
                                                    {"topology: (", "BRITE"},
                                                    {"p edge ", "DIMACS"},
                                                    {"p col ", "DIMACS"},
                                                    {"p sp ", "DIMACS"},
                                                    {"p max ", "DIMACS"},
                                                    {"p min ", "DIMACS"},
                                                    {"leda.graph", "LEDA"},
                                                    {"dl n=", "UCINET's DL"},
                                                    {"dl n =", "UCINET's DL"},
                                                    {"nodedef>", "GDF"},
                                                    {"?sndlib", "SNDlib's native format"},
                                                    {"edge_weight_type", "TSPLIB"},
                                                    {">>graph6<<", "graph6"},
                                                    {">>sparse6<<", "sparse6"},
                                                    {"# type: sparse", "Octave's sparse format"}});

// The counts of nodes and links, a line "id x y" for each node, and one for each link.
bool is_inet(std::string_view text) {
  std::string_view counts = take_line(text);
  const std::optional<std::uint64_t> nodes = whole_number(take_word(counts));
  const std::optional<std::uint64_t> links = whole_number(take_word(counts));
  if (!nodes || !links || *nodes < 3 || !take_word(counts).empty()) return false;
  for (std::uint64_t node = 0; node < *nodes; ++node) {
    std::string_view line = take_line(text);
    if (whole_number(take_word(line)) != node) return false;
    const std::string_view x = take_word(line);
    if (!is_number(x) || !is_number(take_word(line))) return false;
  }
  return !trim(text).empty() && std::cmp_equal(std::ranges::count(trim(text), '\n') + 1, *links);
}

// A line "id label" for each node, a lone #, and the links.
bool is_tgf(std::string_view text) {
  std::string_view line = take_line(text);
  const std::uint64_t first = whole_number(take_word(line)).value_or(2);
  if (first > 1 || whole_number(trim(line))) return false;
  for (std::uint64_t node = first + 1; !text.empty(); ++node) {
    line = take_line(text);
    if (trim(line) == "#") return true;
    if (whole_number(take_word(line)) != node) return false;
  }
  return false;
}

}  // namespace

std::string_view unread_format(std::string_view text, const std::string& extension) {
  text = trim(text);
  const std::string top = lower_case(text.substr(0, 4096));
  for (std::string_view rest = top; !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    for (const Telltale& telltale : telltales) {
      if (line.starts_with(telltale.start)) return telltale.format;
    }
    if (line.find(" @") != std::string_view::npos && line.find("-> <") != std::string_view::npos) {
      return "Rocketfuel's .cch";
    }
  }
  if (is_inet(text)) return "Inet";
  if (extension == ".tgf" || is_tgf(text)) return "TGF";
  return extension == ".g6" ? "graph6" : (extension == ".s6" ? "sparse6" : "");
}

std::string cannot_read(std::string_view format) {
  return fmt::format("{} cannot be read; convert it to GraphML, GML or an edge list", format);
}

}  // namespace consensim
